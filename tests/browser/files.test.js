// Copying, adding and deleting files on a disk's page, and its faults.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  answer,
  audit,
  button,
  dialog,
  drop,
  expectFiles,
  link,
  see,
  visit,
} from '../support/browser.js';
import { laserImage } from '../support/disks.js';
import { job } from '../support/users.js';

const onDisk = (t, image = laserImage()) =>
  visit(t, { disks: { work: image }, address: '#/disks/1' });
const filesOf = async (daemon, id) => (await daemon.api('GET', `/disks/${id}/catalogue`)).files;
const namesOn = async (daemon, id) => (await filesOf(daemon, id)).map(({ name }) => name);

job(
  'files are copied to another disk, and deleted by pattern',
  async ({ user, page, daemon, open }) => {
    const { id } = await daemon.import('work', laserImage());
    const other = await daemon.api('POST', '/disks', { name: 'other', system: 'laser' });
    await open(`#/disks/${id}?file=BETA`);
    await user.button('Copy to…');
    await user.pickDisk('other');
    await user.answer('Copy', { Name: 'second' });
    await see(page, 'Copied SECOND.');
    await user.button('Close');

    await user.menu('More for the files', 'Copy files to…');
    await user.pickDisk('other');
    await user.answer('Copy', { Files: '?????' });
    await see(page, 'Copied 2 files.');
    assert.deepEqual(await namesOn(daemon, other.id), ['SECOND', 'ALPHA', 'GAMMA']);

    await user.menu('More for the files', 'Delete files…');
    await user.type(dialog(page).getByLabel('Files', { exact: true }), '?????');
    await see(dialog(page), '2 files: ALPHA, GAMMA');
    await user.answer('Delete');
    await expectFiles(page, ['BETA']);
  },
);

test('Bring back gives the file as it was, and tells of a replacement', async (t) => {
  const { page, daemon } = await onDisk(t);
  const put = (type) =>
    daemon.api(
      'PUT',
      `/disks/1/file?name=DATA&form=raw&replace&type=${type}`,
      Buffer.from('A\n\0B'),
    );
  await put('D');
  const before = await filesOf(daemon, 1);
  await put('B');
  await page.goto(`${daemon.url}/#/disks/1/history?at=2`);
  await button(page, 'Bring back DATA').last().click();
  await dialog(page).getByLabel('Replace a file of that name').check();
  await answer(page, 'Bring back');
  await see(page, 'Replaced DATA.');
  assert.deepEqual(await filesOf(daemon, 1), before);
});

test('Replace is never ticked for the user, and a replacement is told as one', async (t) => {
  const world = await onDisk(t);
  const { page } = world;
  await drop(world, { 'alpha.bin': Buffer.from([0xc9, 1]) });
  await button(page, 'Options…').click();
  const replace = dialog(page).getByLabel('Replace a file of that name');
  assert.equal(await replace.isChecked(), false);
  await replace.check();
  await answer(page, 'Add', { 'Load address': '9000' });
  await see(page, /Replaced ALPHA.*9000 is decimal/);
});

test('files that are added together are one revision, unless one is refused', async (t) => {
  const world = await onDisk(t);
  const { page, daemon } = world;
  const revision = async () => (await daemon.api('GET', '/disks/1')).revision;
  const code = Buffer.from([0xc9, 1]);
  await drop(world, { 'one.bin': code, 't"wo.bin': code, 'three.bin': code });
  await see(page, 'On the disk as THREE');
  assert.equal(await revision(), 2);

  await drop(world, { 'alpha.bin': code, 'four.bin': code });
  await see(page, 'ALPHA is already on the disk');
  await see(page, 'On the disk as FOUR');
  assert.equal(await revision(), 3);
});

test('a disk image that is added as a file asks whether to import it', async (t) => {
  const world = await onDisk(t);
  const { page, daemon } = world;
  const roomy = { name: 'roomy', system: 'ti99', geometry: 'dsdd' };
  const { id } = await daemon.api('POST', '/disks', roomy);
  await page.goto(`${daemon.url}/#/disks/${id}`);
  await see(page, 'No files');
  await drop(world, { 'inner.dsk': laserImage({ ONE: '1' }) });
  await see(dialog(page), 'inner.dsk is a disk image');
  await audit(page, 'the question');
  await dialog(page).getByLabel('Store it as a file on this disk').check();
  await answer(page, 'Continue');
  await expectFiles(page, ['INNER']);

  await drop(world, { 'games.dsk': laserImage({ TWO: '2' }) });
  await answer(page, 'Continue');
  await link(page, 'games').first().waitFor();
  assert.deepEqual(await namesOn(daemon, id), ['INNER']);
});

test('a fault shows its severity, and links to its file and sector', async (t) => {
  const image = laserImage();
  image[image.indexOf('a1a1')] ^= 1;
  const { page } = await onDisk(t, image);
  await page.getByText(/The check finds 2 faults/).click();
  const faults = page.getByRole('list', { name: 'Faults' });
  await see(faults, 'data lost');
  await audit(page, 'the faults');
  await link(faults, 'Show the sector').first().click();
  await see(dialog(page), 'Track 1, sector 0');
  await button(dialog(page), 'Close').click();
  await link(faults, 'ALPHA').first().click();
  await dialog(page).getByRole('heading', { name: 'ALPHA' }).waitFor();
});

test("a Genie's AUTO command is set on its page", async (t) => {
  const { page, daemon } = await visit(t);
  const { id } = await daemon.api('POST', '/disks', { name: 'boot', system: 'genie' });
  await page.goto(`${daemon.url}/#/disks/${id}`);
  await page.getByLabel('More for the files').click();
  await button(page, 'AUTO command…').click();
  await answer(page, 'Save', { Command: 'MENU' });
  await see(page.getByRole('region', { name: 'About the disk' }), 'MENU');
});
