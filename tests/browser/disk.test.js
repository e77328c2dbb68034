import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  answer,
  button,
  dialog,
  downloaded,
  drop,
  expectFiles,
  expectTexts,
  link,
  see,
  visit,
  writer,
} from '../support/browser.js';
import { laserImage, laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { bytes, le } from '../support/wire.js';

const SAMPLE = ['ALPHA', 'BETA', 'GAMMA'];
const onDisk = (t, tab = '') =>
  visit(t, { disks: { work: laserImage() }, address: `#/disks/1${tab}` });

/** A .vz file of the program `10 PRINT "HI"`. */
const PROGRAM = bytes(
  ...['VZF0', Buffer.from('HELLO'.padEnd(17, '\0')), 0xf0, le(0x7ae9, 2)],
  ...[le(0x7ae9 + 11, 2), le(10, 2), 0xb2, ' "HI"', 0, 0, 0],
);

test('files are dropped in, viewed, downloaded, renamed and deleted', async (t) => {
  const world = await onDisk(t);
  const { page } = world;
  await expectFiles(page, SAMPLE);
  await drop(world, { 'hello.vz': PROGRAM });
  await see(page, 'On the disk as HELLO');
  await drop(world, { 'hello.vz': PROGRAM });
  await see(page, '1 failed');
  await button(page, 'Options…').click();
  await answer(page, 'Add', { 'Name on the disk': 'SECOND' });
  await expectFiles(page, [...SAMPLE, 'HELLO', 'SECOND']);

  await link(page, 'HELLO').click();
  await button(page, 'Listing').waitFor();
  await see(dialog(page), '10 PRINT "HI"');
  await button(page, 'Hex').click();
  await page.reload();
  await see(dialog(page), '7AE9 F4 7A 0A 00 B2');
  const file = await downloaded(page, () => button(dialog(page), 'Download').click());
  assert.deepEqual(file, { name: 'HELLO.vz', bytes: PROGRAM });
  await page.keyboard.press('Escape');

  await button(page, 'Rename HELLO').click();
  await dialog(page).getByLabel('Name').fill('MUCH TOO LONG');
  await page.keyboard.press('Enter');
  await see(dialog(page).getByRole('alert'), /8|eight/);
  await answer(page, 'Rename', { Name: 'HI' });
  await button(page, 'Delete BETA').click();
  await answer(page, 'Delete');
  await expectFiles(page, ['ALPHA', 'GAMMA', 'HI', 'SECOND']);
});

test('a text file comes back as text, and is not deleted while it is protected', async (t) => {
  const world = await visit(t);
  const { page, daemon } = world;
  await daemon.api('POST', '/disks', { name: 'texas', system: 'ti99' });
  await link(page, 'texas').click();
  await see(page, 'No files');
  await drop(world, { 'notes.txt': '\ufeffONE\r\nTWO\r\n' });
  await see(page, 'DIS/VAR 80');
  await link(page, 'NOTES').click();
  await expectTexts(page.locator('pre'), ['ONE\nTWO\n']);
  await button(page, 'Protect').click();
  await button(page, 'Unprotect').waitFor();
  await button(page, 'Delete').click();
  await button(dialog(page), 'Delete').click();
  await see(dialog(page).getByRole('alert'), /protected/);
  await button(page, 'Cancel').click();
  await button(page, 'Unprotect').click();
  await button(page, 'Protect').waitFor();
  await button(page, 'Delete').click();
  await answer(page, 'Delete');
  await dialog(page).waitFor({ state: 'detached' });
  await see(page, 'No files');
});

test('the image downloads in another container, and a protected disk takes no files', async (t) => {
  const world = await onDisk(t);
  const { page } = world;
  await button(page, 'Download').click();
  await dialog(page).getByRole('radio', { name: /^raw/ }).check();
  assert.deepEqual(
    (await downloaded(page, () => answer(page, 'Download'))).bytes,
    laserSectors(SAMPLE_FILES),
  );
  await page.getByRole('switch').click();
  await page.getByRole('button', { name: 'Add files', disabled: true }).waitFor();
  await drop(world, { 'hello.vz': PROGRAM });
  await see(page.getByRole('alert'), 'The disk is write-protected.');
});

test('a click on the picture opens that sector, which follows writes', async (t) => {
  const { page, daemon } = await onDisk(t);
  const picture = page.getByRole('img', { name: 'The sectors of the disk' });
  await expectFiles(page, SAMPLE);
  const { width } = await picture.boundingBox();
  const colours = await picture
    .locator('path.file')
    .evaluateAll((paths) => paths.map((path) => getComputedStyle(path).stroke));
  assert.equal(new Set(colours).size, SAMPLE.length);
  // The second ring from the rim, just after twelve o'clock.
  const [radius, angle] = [(width / 2) * 0.9449, Math.PI / 16];
  const position = {
    x: width / 2 + radius * Math.sin(angle),
    y: width / 2 - radius * Math.cos(angle),
  };
  await picture.hover({ position });
  await see(page, 'Track 1, sector 0: ALPHA');
  await picture.click({ position });
  await see(dialog(page), '0000 61 31 61 31');
  await (await writer(daemon, 'work')).write(1, 0, Buffer.alloc(128, 'live'));
  await see(dialog(page), 'livelivelivelive');
  await button(page, 'Next sector').click();
  await see(dialog(page), 'Track 1, sector 1');
  await page.goBack();
  await dialog(page).waitFor({ state: 'detached' });
});

test('a bad sector is marked and listed, and its file can be salvaged', async (t) => {
  const image = laserImage();
  image[image.indexOf('c3')] ^= 1;
  const { page } = await visit(t, { disks: { worn: image }, address: '#/disks/1' });
  await page.locator('.disk-map path.bad').waitFor({ state: 'attached' });
  await see(page.getByRole('row', { name: /GAMMA/ }), 'damaged');
  await page.getByText(/The check finds \d+ fault/).click();
  await see(page.getByRole('list', { name: 'Faults' }), /checksum/);
  await button(page, 'Download GAMMA').click();
  const { bytes } = await downloaded(page, () => answer(page, 'Salvage'));
  assert.equal(bytes.subarray(-2).toString(), 'b3');
});

test('the history tells episodes live, and shows what each changed', async (t) => {
  const { page, daemon } = await onDisk(t, '/history');
  const episodes = page.getByRole('navigation', { name: 'Episodes' });
  await see(episodes, /imported/i);
  const wire = await writer(daemon, 'work');
  await wire.write(39, 5, Buffer.alloc(128, 'Z'));
  await wire.close();
  await see(episodes, 'vz200 · just now');
  await daemon.api('DELETE', '/disks/1/file?name=BETA');
  await see(page.getByRole('list', { name: '1 file changed' }), 'BETA');
  await expectFiles(page, ['ALPHA', 'GAMMA']);

  await episodes.getByRole('link', { name: /vz200/ }).click();
  await expectFiles(page, SAMPLE);
  await expectTexts(page.getByRole('list', { name: '1 sector changed' }).locator('li > *'), [
    'Track 39',
    'sector 5',
  ]);
  await link(page, 'Track 39').click();
  await dialog(page).getByRole('heading', { name: 'Before' }).waitFor();
  await expectTexts(
    dialog(page).locator('pre mark:first-of-type').filter({ hasText: '00' }),
    Array(8).fill('00'),
  );
});

test('an old revision is named, forked, rolled back to, and gives up one file', async (t) => {
  const { page, daemon } = await onDisk(t, '/history?at=1');
  for (const name of SAMPLE) await daemon.api('DELETE', `/disks/1/file?name=${name}`);
  await button(page, 'Name').click();
  await answer(page, 'Save name', { Name: 'as found' });
  await see(page, 'as found');
  assert.equal((await daemon.api('GET', '/disks/1/catalogue?at=as+found')).revision, 1);

  const file = await downloaded(page, () => button(page, 'Download ALPHA').click());
  assert.ok(file.bytes.toString('latin1').endsWith(SAMPLE_FILES.ALPHA));
  await button(page, 'Bring back BETA').click();
  await answer(page, 'Bring back');
  await link(page, 'Files').click();
  await expectFiles(page, ['BETA']);
  assert.equal(
    String(await daemon.api('GET', '/disks/1/file?name=BETA&form=raw')),
    SAMPLE_FILES.BETA,
  );

  await page.goBack();
  await button(page, 'Fork').click();
  await answer(page, 'Fork', { Name: 'old' });
  await expectTexts(page.locator('h1'), ['old']);
  assert.deepEqual(await daemon.api('GET', '/disks/2/image'), laserImage());

  await page.goBack();
  await button(page, 'Roll back to this').click();
  await answer(page, 'Roll back');
  assert.deepEqual(await daemon.api('GET', '/disks/1/image'), laserImage());
});

test('the keyboard alone opens a disk and renames a file, and keeps its place', async (t) => {
  const { page } = await visit(t, { disks: { work: laserImage() } });
  const focused = () =>
    page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const tabTo = async (name) => {
    for (let i = 0; i < 30 && (await focused()) !== name; i++) await page.keyboard.press('Tab');
    assert.equal(await focused(), name);
  };
  await link(page, 'work').waitFor();
  await tabTo('work');
  await page.keyboard.press('Enter');
  await expectFiles(page, SAMPLE);
  await tabTo('BETA');
  await page.keyboard.press('Enter');
  await dialog(page).waitFor();
  await page.keyboard.press('Escape');
  await dialog(page).waitFor({ state: 'detached' });
  assert.equal(await focused(), 'BETA');
  await tabTo('Rename BETA');
  await page.keyboard.press('Enter');
  await page.keyboard.type('DELTA\n');
  await expectFiles(page, ['ALPHA', 'DELTA', 'GAMMA']);
  await tabTo('Browse the sectors');
  await page.keyboard.press('Enter');
  await see(dialog(page), 'B:DELTA');
});
