import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import {
  answer,
  button,
  dialog,
  downloaded,
  drop,
  expectDisks,
  expectFiles,
  expectTexts,
  link,
  see,
  visit,
  writer,
} from '../support/browser.js';
import { until } from '../support/daemon.js';
import { laserImage, laserSectors } from '../support/disks.js';

const SAMPLE = ['ALPHA', 'BETA', 'GAMMA'];

test('dropped images, archives and folders each get a result, and a catalogue', async (t) => {
  const world = await visit(t);
  const { page } = world;
  await see(page, 'Your library is empty');
  await drop(world, {
    'work.dsk': laserImage(),
    'packed.dsk.gz': gzipSync(laserImage({ ONE: '1' })),
    'notes.txt': 'This is no disk.',
    'box/again.dsk': laserImage(),
    'box/deep/games.dsk': laserImage({ TWO: '2' }),
    'box/readme': 'Nor is this.',
  });
  const uploads = page.getByRole('region', { name: 'Uploads' });
  await see(uploads, '1 failed, 3 imported, 1 already here, 1 skipped');
  const result = (path) => uploads.getByRole('listitem').filter({ hasText: path });
  await see(result('box/again.dsk'), 'Already here as work');
  await see(result('box/deep/games.dsk'), 'Imported as games (Laser, vz)');
  await see(result('notes.txt'), /disk image/);
  await expectDisks(page, ['games', 'packed', 'work']);
  await link(result('work.dsk'), 'work').click();
  await expectFiles(page, SAMPLE);
});

test('an image that cannot be told by its content imports with options', async (t) => {
  const { page, daemon } = await visit(t);
  const chooser = page.waitForEvent('filechooser');
  await button(page, 'Import').click();
  const buffer = Buffer.alloc(3 * 5 * 256, 'odd');
  await (await chooser).setFiles({ name: 'odd.img', mimeType: 'application/octet-stream', buffer });
  await button(page, 'Options…').click();
  await dialog(page).getByLabel('Container').selectOption('raw');
  await answer(page, 'Import', { Geometry: '3x1x5x256' });
  await see(page, '1 imported');
  await expectDisks(page, ['odd']);
  assert.deepEqual(await daemon.api('GET', '/disks/1/image'), buffer);
});

test("the write-protect switch refuses a wire client's write", async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() } });
  const wire = await writer(daemon, 'work');
  await see(page, 'vz200 writing');
  const tab = (checked) => page.getByRole('switch', { name: 'Write-protect work', checked });
  await tab(false).click();
  await tab(true).waitFor();
  await assert.rejects(wire.write(39, 0, Buffer.alloc(128, 1)), { status: 'WRITE_PROTECTED' });
  await page.keyboard.press('Space'); // the live update has left the focus where it was
  await tab(false).waitFor();
  assert.equal(await wire.write(39, 0, Buffer.alloc(128, 1)), 2);
});

test('after an INIT a banner appears, and Restore asks about the writer and gives the identical image', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() } });
  await expectDisks(page, ['work']);
  await (await writer(daemon, 'work')).init();
  const banner = page.getByRole('alert');
  await see(banner, 'vz200 wiped work');
  await see(banner, '3 files were lost');
  await link(banner, 'work').click();
  await see(page, 'No files');
  await button(banner, 'Restore').click();
  await see(dialog(page), /vz200 has the disk open .* will fork/);
  assert.notEqual((await daemon.api('GET', '/disks/1')).wipe, null);
  await answer(page, 'Restore');
  await see(page, /before the wipe. vz200 has the disk open .* will fork to a new disk/);
  await banner.waitFor({ state: 'detached' });
  await expectFiles(page, SAMPLE);
  await button(page, 'Download').click();
  await dialog(page).getByRole('radio', { checked: true }).waitFor();
  const image = await downloaded(page, () => answer(page, 'Download'));
  assert.deepEqual(image, { name: 'work.dsk', bytes: laserImage() });
});

test('files saved since a wipe are kept: it restores as a new disk', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() } });
  const wire = await writer(daemon, 'work');
  await wire.init();
  const saved = laserSectors({ LATER: 'new' });
  for (const n of [16, 15, 0])
    await wire.write(n >> 4, n & 15, saved.subarray(n * 128, n * 128 + 128));
  await wire.close();
  await see(page.getByRole('alert'), '1 file has been saved since');
  await button(page, 'Restore as a new disk').click();
  await page.getByRole('heading', { name: 'work (before the wipe)' }).waitFor();
  await expectFiles(page, SAMPLE);
  assert.equal((await daemon.api('GET', '/disks/1/catalogue')).files[0].name, 'LATER');
  await until(async () => (await daemon.api('GET', '/disks/1')).wipe === null);
});

test('Restore asks first about a file that the banner has not heard of', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() } });
  const wire = await writer(daemon, 'work');
  await wire.init();
  await page.route('**/events', () => {}); // no news reaches the page
  await page.reload();
  await see(page.getByRole('alert'), '3 files were lost');
  const saved = laserSectors({ LATER: 'new' });
  for (const n of [16, 15, 0])
    await wire.write(n >> 4, n & 15, saved.subarray(n * 128, n * 128 + 128));
  await button(page, 'Restore').click();
  await see(dialog(page), 'the 1 file saved since');

  // Another wipe, while the question is open, does not change what it restores.
  await wire.close();
  await until(async () => (await daemon.api('GET', '/disks/1')).users.length === 0);
  await (await writer(daemon, 'work', 'other')).init();
  await answer(page, 'Restore');
  assert.deepEqual(await daemon.api('GET', '/disks/1/image'), laserImage());
});

test('Evict spares a writer that came after the question was put', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() }, address: '#/drives' });
  const first = await writer(daemon, 'work', 'first');
  await button(page, 'Evict').click();
  await first.close();
  await until(async () => (await daemon.api('GET', '/disks/1')).users.length === 0);
  const second = await writer(daemon, 'work', 'second');
  await button(dialog(page), 'Evict').click();
  await see(dialog(page).getByRole('alert'), 'no longer');
  await second.write(39, 5, Buffer.alloc(128, 'Z'));
});

test('search and filter have addresses, so reload and Back keep them', async (t) => {
  const disks = { games: laserImage({ INVADERS: 'x' }), work: laserImage() };
  const { page } = await visit(t, { disks });
  await button(page, 'New disk').click();
  await dialog(page).getByLabel('System').selectOption('ti99');
  await dialog(page).getByLabel('Name').fill('games');
  await button(page, 'Make disk').click();
  await see(dialog(page).getByRole('alert'), /games/);
  await answer(page, 'Make disk', { Name: 'texas' });
  await see(page, 'No files');
  await page.goBack();
  await button(page, 'TI-99/4').click();
  await expectDisks(page, ['texas']);
  await button(page, 'All').click();

  await page.keyboard.press('/');
  await page.keyboard.type('vade');
  await expectDisks(page, ['games']);
  await page.reload();
  await link(page, 'INVADERS').click();
  await dialog(page).getByRole('heading', { name: 'INVADERS' }).waitFor();
  await page.goBack();
  await expectDisks(page, ['games']);
  assert.equal(await page.getByRole('searchbox').inputValue(), 'vade');
  await page.getByRole('searchbox').fill('100% _none_');
  await see(page, 'No disk matches');
});

test('a long library comes in parts, and shows a wipe that is beyond the first', async (t) => {
  const { page, daemon } = await visit(t, { disks: { zulu: laserImage() } });
  const names = Array.from({ length: 104 }, (_, i) => `disk ${100 + i}`);
  for (const name of names) await daemon.api('POST', '/disks/1/fork', { name });
  await (await writer(daemon, 'zulu')).init();
  await see(page, 'vz200 wiped zulu');
  await expectDisks(page, names.slice(0, 100));
  await button(page, 'Show more').click();
  await expectDisks(page, [...names, 'zulu']);
});

test('a disk is renamed, binned, restored and purged', async (t) => {
  const disks = { work: laserImage() };
  const { page, daemon } = await visit(t, { disks, address: '#/disks/1' });
  const choose = async (item) => {
    await page.getByLabel('More actions').click();
    await button(page, item).click();
  };
  await choose('Rename…');
  await answer(page, 'Rename', { Name: 'play' });
  await expectTexts(page.locator('h1'), ['play']);
  await choose('Move to the bin…');
  await answer(page, 'Move to the bin');
  await see(page, 'Your library is empty');
  await link(page, 'Bin').click();
  await button(page, 'Restore').click();
  await answer(page, 'Restore');
  await see(page, 'The bin is empty');
  await daemon.api('DELETE', '/disks/1');
  await button(page, 'Purge').click();
  await answer(page, 'Purge for good');
  assert.equal((await daemon.fetch('GET', '/disks/1')).status, 404);
});

test("a drive's disk is swapped, evicted and ejected", async (t) => {
  const disks = { games: laserImage({ INVADERS: 'x' }), work: laserImage() };
  const { page, daemon } = await visit(t, { disks, address: '#/drives' });
  await see(page, 'Nothing has connected yet');
  await button(page, 'Add a drive').click();
  await dialog(page).getByRole('radio', { name: 'work' }).check();
  await answer(page, 'Insert', { Client: 'bridge' });
  const card = page.getByRole('region', { name: 'bridge' });
  await see(card, 'Not connected');

  const wire = await writer(daemon, '', 'bridge', { unit: 1 });
  const heard = (kind) => until(() => wire.events.splice(0).some((event) => event.kind === kind));
  await see(card, /^Connected/);
  await button(card, 'Evict').click();
  await answer(page, 'Evict');
  await heard('REPLACED');

  await button(card, 'Swap…').click();
  await dialog(page).getByLabel('Search').fill('invad');
  await dialog(page).getByRole('radio', { name: 'work' }).waitFor({ state: 'detached' });
  await dialog(page).getByRole('radio', { name: 'games' }).check();
  await answer(page, 'Insert');
  await heard('DRIVE');
  await link(card, 'games').waitFor();
  assert.equal((await wire.open('', 0, { unit: 1 })).name, 'games');

  await button(card, 'Eject').click();
  await see(card, 'Empty');
  await assert.rejects(wire.open('', 0, { unit: 1 }), { status: 'NO_DISK' });
  await wire.close();
  await button(card, 'Forget').click();
  await see(page, 'Nothing has connected yet');
});
