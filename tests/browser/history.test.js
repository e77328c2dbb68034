// A disk's history: episodes, their revisions, snapshots, and going back.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { audit, button, dialog, expectFiles, see, visit, writer } from '../support/browser.js';
import { until } from '../support/daemon.js';
import { laserImage, laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { job } from '../support/users.js';

const SAMPLE = Object.keys(SAMPLE_FILES);

/** A disk with the sample files, and requests about it. */
async function work(daemon, name = 'work') {
  const { id } = await daemon.import(name, laserImage());
  const api = (method, path = '', body = undefined) =>
    daemon.api(method, `/disks/${id}${path}`, body);
  const files = async () => (await api('GET', '/catalogue')).files.map((file) => file.name);
  const wipe = () => api('PUT', '/image', laserImage({}));
  return { id, api, files, wipe, history: `#/disks/${id}/history` };
}

job('lost files come back from their episode, and then the banner goes', async (world) => {
  const { user, page, daemon, open } = world;
  const disk = await work(daemon);
  await disk.api('DELETE', '/file?name=GAMMA');
  await disk.wipe();
  await open(`${disk.history}?at=3`);
  await see(page.getByRole('alert'), '2 files were lost');
  await user.button('Bring back BETA');
  await user.answer('Bring back');
  await see(page.getByRole('alert'), '1 file was lost');
  await user.button('Bring back ALPHA');
  await user.answer('Bring back');
  await page.getByRole('alert').waitFor({ state: 'detached' });

  await open(`${disk.history}?at=2`);
  await user.button('Bring back GAMMA');
  await user.answer('Bring back');
  assert.deepEqual((await disk.files()).sort(), SAMPLE);
});

job('a wipe forks from before it, or from after', async ({ user, page, daemon, open }) => {
  const disk = await work(daemon);
  await disk.wipe();
  await open(`${disk.history}?at=2`);
  await user.button('Fork');
  await user.answer('Fork');
  await page.getByRole('heading', { name: 'work (before the wipe)' }).waitFor();
  await expectFiles(page, SAMPLE);

  await open(`${disk.history}?at=2`);
  await user.button('Fork');
  await user.press(dialog(page).getByRole('radio', { name: 'After the wipe' }));
  await until(async () => /after/.test(await dialog(page).getByLabel('Name').inputValue()));
  await user.answer('Fork');
  await page.getByRole('heading', { name: 'work (after the wipe)' }).waitFor();
  await see(page, 'No files');
});

job('each revision of an episode opens', async ({ user, page, daemon, open }) => {
  const disk = await work(daemon);
  const wire = await writer(daemon, 'work');
  const directory = (files) => laserSectors({ ...SAMPLE_FILES, ...files }).subarray(0, 128);
  const steps = [{ A: 'a' }, { A: 'a', B: 'b' }, { A: 'a', B: 'b', C: 'c' }];
  await Promise.all(steps.map((files) => wire.write(0, 0, directory(files))));
  await wire.close();
  await open(`${disk.history}?at=2`);
  await expectFiles(page, [...SAMPLE, 'A', 'B', 'C']);
  await user.button('Later revision');
  await expectFiles(page, [...SAMPLE, 'A']);
  await user.type(page.getByLabel('Revision', { exact: true }), '4');
  await page.keyboard.press('Enter');
  await see(page, 'Files at revision 4');
  await user.button('Earlier revision');
  await page.reload();
  await expectFiles(page, [...SAMPLE, 'A', 'B']);
  await see(page.getByRole('list', { name: '1 file changed' }), 'B');
  await user.button('Whole episode');
  await see(page, '3 files changed');
  await user.button('Earlier revision');
  await see(page, 'Files at revision 3');
  await user.button('Roll back to this');
  await user.answer('Roll back');
  assert.deepEqual(await disk.files(), [...SAMPLE, 'A', 'B']);
});

job('a snapshot is renamed and removed', async ({ user, page, daemon, open }) => {
  const disk = await work(daemon);
  const names = async () => (await disk.api('GET', '/snapshots')).snapshots.map((s) => s.name);
  for (const name of ['found', 'taken']) await disk.api('POST', '/snapshots', { name });
  await open(`${disk.history}?at=1`);
  await user.button('Rename the snapshot found');
  await user.submit('Rename', { Name: 'Taken' });
  await see(dialog(page).getByRole('alert'), 'already has a snapshot');
  await user.answer('Rename', { Name: '<b>1984</b> & more' });
  assert.deepEqual(await names(), ['<b>1984</b> & more', 'taken']);
  await user.button('Remove the snapshot <b>1984</b> & more');
  await user.answer('Remove');
  assert.deepEqual(await names(), ['taken']);
});

test('a link opens an episode that is older than those listed', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() } });
  await daemon.api('DELETE', '/disks/1/file?name=BETA');
  for (let i = 0; i < 101; i++) await daemon.api('POST', '/disks/1/undo');
  await page.goto(`${daemon.url}/#/disks/1/history`);
  await see(page, 'Files at revision 103');
  await page.goto(`${daemon.url}/#/disks/1/history?at=2`);
  await page.getByRole('heading', { name: 'Removed BETA', exact: true }).waitFor();
  await page.goto(`${daemon.url}/#/disks/1/history?at=104`);
  await see(page.getByRole('alert'), 'There is no revision 104');
});

test('an episode with every control fits a phone, and axe-core finds nothing', async (t) => {
  const viewport = { width: 320, height: 640 };
  const { page, daemon } = await visit(t, { disks: { work: laserImage() }, viewport });
  await (await writer(daemon, 'work')).init();
  await daemon.api('POST', '/disks/1/snapshots', {
    name: 'a rather long name for a snapshot'.repeat(2),
  });
  await page.goto(`${daemon.url}/#/disks/1/history?at=2&revision=2`);
  await button(page, 'Bring back BETA').waitFor();
  await audit(page, 'a revision of a wipe');
});

test('a rollback is refused if the disk changes while its question is open', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() } });
  await daemon.api('DELETE', '/disks/1/file?name=BETA');
  await page.goto(`${daemon.url}/#/disks/1/history?at=1`);
  await see(page, 'Revision 2, changed');
  await button(page, 'Roll back to this').click();
  await daemon.api('DELETE', '/disks/1/file?name=ALPHA');
  await button(dialog(page), 'Roll back').click();
  await see(dialog(page).getByRole('alert'), 'is at revision 3, not 2');
  assert.equal((await daemon.api('GET', '/disks/1')).revision, 3);
});

test('Restore is refused if a file is saved while its question is open', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() } });
  await daemon.api('PUT', '/disks/1/image', laserImage({ ONE: 'one' }));
  await button(page, 'Restore anyway…').click();
  await daemon.api('PUT', '/disks/1/image', laserImage({ ONE: 'one', TWO: 'two' }));
  await button(dialog(page), 'Restore').click();
  await see(dialog(page).getByRole('alert'), 'has changed meanwhile');
  assert.equal((await daemon.api('GET', '/disks/1')).revision, 3);
});

test('a double tap on Restore restores one disk, with no question if nobody has it open', async (t) => {
  const { page, daemon } = await visit(t, { disks: { a: laserImage(), b: laserImage() } });
  for (const id of [1, 2]) await daemon.api('PUT', `/disks/${id}/image`, laserImage({}));
  const buttons = button(page, 'Restore');
  await until(async () => (await buttons.count()) === 2);
  const sent = [];
  page.on('request', (request) => request.method() === 'POST' && sent.push(request.postDataJSON()));
  await page.evaluate('performance.now = () => 0'); // however slow this machine is
  await buttons.first().click();
  await see(page, 'a is as it was before the wipe.');
  await until(async () => (await buttons.count()) === 1);
  await buttons.click();
  await button(page.locator('.wipe'), 'Dismiss').click();

  await page.evaluate('performance.now = () => 1000');
  await button(page.locator('.wipe'), 'Dismiss').click();
  await buttons.waitFor({ state: 'detached' });
  assert.deepEqual(sent, [{ to: 1, if_revision: 2 }]);
  assert.equal((await daemon.api('GET', '/disks/2')).revision, 2);
});

test('Eject names its disk, and a second click does not forget the drive', async (t) => {
  const disks = { work: laserImage(), games: laserImage({}) };
  const { page, daemon } = await visit(t, { disks });
  const held = async () => (await daemon.api('GET', '/drives')).drives.map(({ disk }) => disk);
  await daemon.api('PUT', '/drives', { client: 'laser', unit: 1, disk: 1 });
  await page.route('**/events', () => {}); // no events reach the page
  await page.goto(`${daemon.url}/#/drives`);
  await page.reload();
  await see(page, 'work');
  await daemon.api('PUT', '/drives', { client: 'laser', unit: 1, disk: 2 });
  await button(page, 'Eject').click();
  await see(page.getByRole('alert'), 'has games in it by now');
  await page.getByRole('link', { name: 'games' }).waitFor();

  const { x, y, width, height } = await button(page, 'Eject').boundingBox();
  for (const words of ['Empty', 'The drive is empty']) {
    await page.mouse.click(x + width / 2, y + height / 2);
    await see(page, words);
  }
  assert.deepEqual(await held(), [null]);
});
