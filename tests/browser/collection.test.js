// Keeping a collection: folders, tags, notes, sorting, searching, and many disks at once.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import {
  answer,
  button,
  dialog,
  downloaded,
  expectDisks,
  expectTexts,
  link,
  see,
  visit,
} from '../support/browser.js';
import { diskOf, importTree } from '../support/trees.js';
import { execute, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { job } from '../support/users.js';

const TREE = {
  'games/disk10.dsk': diskOf('airwolf'),
  'games/arcade/disk2.dsk': diskOf('invaders'),
  'work/letters.dsk': diskOf('letter'),
};

const tick = (page, name) => page.getByRole('checkbox', { name: `Select ${name}`, exact: true });
const folder = (page, name) =>
  page.getByRole('list', { name: 'Folders' }).getByRole('link', { name });
const listed = async (daemon, field, query = '') =>
  (await daemon.api('GET', `/disks?sort=name${query}`)).disks.map((disk) => disk[field]);

/** Unpacks a downloaded ZIP, checks its manifest, and gives the paths that this lists. */
async function unpack(daemon, { bytes }) {
  const name = createHash('sha256')
    .update(bytes)
    .update(String(process.hrtime.bigint()))
    .digest('hex');
  writeFileSync(daemon.path(`${name}.zip`), bytes);
  const script = 'mkdir "$0" && cd "$0" && cmake -E tar xf "../$0.zip" && sha256sum -c SHA256SUMS';
  const { status, stdout, stderr } = await execute('sh', ['-c', script, name], {
    cwd: daemon.folder,
  });
  assert.equal(status, 0, stderr);
  return stdout
    .trim()
    .split('\n')
    .map((line) => line.replace(': OK', ''))
    .sort();
}

job(
  'folders are browsed, disks sorted and moved, and a folder renamed',
  async ({ user, page, daemon, open }) => {
    await importTree(daemon, TREE);
    await open();
    await expectDisks(page, ['disk2', 'disk10', 'letters']);
    await user.select(page.getByLabel('Sort', { exact: true }), 'Sort by added');
    await expectDisks(page, ['letters', 'disk2', 'disk10']);
    await user.button('Reverse the order');
    await expectDisks(page, ['disk10', 'disk2', 'letters']);

    await user.press(folder(page, 'games'));
    await see(page, '2 disks');
    await user.press(page.getByLabel('Include the disks of these folders'));
    await expectDisks(page, ['disk10']);
    await user.press(tick(page, 'disk10'));
    await user.button('Move');
    await user.type(dialog(page).getByLabel('Folder'), 'arc');
    await user.button('games/arcade');
    await user.answer('Move');
    await user.press(folder(page, 'arcade'));
    await expectDisks(page, ['disk10', 'disk2']);

    await user.menu('More actions', 'Rename or move the folder…');
    await user.answer('Move', { Folder: 'fun/old' });
    await expectTexts(page.locator('h1'), ['old']);
    await user.press(link(page, 'All disks'));
    await folder(page, 'fun').waitFor();
    assert.deepEqual(await listed(daemon, 'folder'), ['fun/old', 'fun/old', 'work']);
  },
);

job(
  'a disk gets tags and a note, and shows its origins and hashes',
  async ({ user, page, daemon, open }) => {
    const { letters } = await importTree(daemon, { ...TREE, 'spare/copy.dsk': diskOf('letter') });
    await open(`#/disks/${letters.id}`);
    await user.menu('More actions', 'Tags…');
    await user.answer('Save tags', { 'Add tags': 'family, <b>old' });
    await user.press(link(page, 'Details'));
    await expectTexts(page.getByRole('region', { name: 'Origins' }).locator('.subject'), [
      'work/letters.dsk',
      'spare/copy.dsk',
    ]);
    await see(page, createHash('sha256').update(diskOf('letter')).digest('hex'));
    await user.button('Edit note');
    await user.answer('Save note', { Note: 'From the attic.\nSide B is blank.' });
    await see(page, 'Side B is blank.');
    await user.button('Edit tags');
    await user.press(dialog(page).getByLabel('<b>old'));
    await user.answer('Save tags');
    await expectTexts(page.locator('.summary .tag'), ['family']);
    await user.press(link(page.locator('.summary'), 'family'));
    await expectDisks(page, ['letters']);
    await see(page, 'From the attic.');
    await user.select(page.getByLabel('Tag', { exact: true }), 'Any tag');
    await see(page, '3 disks');
  },
);

job(
  'a search takes wildcards and origins, looks inside files, and finds copies',
  async ({ user, page, daemon, open }) => {
    const renamed = laserImage({ OTHER: 'the text of airwolf', MORE: 'x' });
    await importTree(daemon, { ...TREE, 'spare/blank.dsk': diskOf('letter'), 'mix.dsk': renamed });
    await open();
    const box = page.getByRole('searchbox');
    await user.type(box, 'air*');
    await expectDisks(page, ['disk10']);
    await user.type(box, 'blank.dsk');
    await see(page, 'From spare/blank.dsk');
    await user.press(page.getByLabel('Inside files'));
    await user.type(box, 'of');
    await see(page, 'Keep typing');
    await user.type(box, 'of airwolf');
    await see(page, 'the text of airwolf');
    await user.press(link(page, 'AIRWOLF'));
    await user.press(link(dialog(page), 'Find copies'));
    await see(page, 'Copies of AIRWOLF');
    await expectDisks(page, ['disk10', 'mix']);
    await link(page, 'OTHER').waitFor();
  },
);

job(
  'several disks are tagged, protected, downloaded and deleted',
  async ({ user, page, daemon, open }) => {
    await importTree(daemon, TREE);
    await open();
    await user.press(tick(page, 'disk2'));
    await user.press(tick(page, 'disk10'));
    await user.button('Tag');
    await user.answer('Save tags', { 'Add tags': 'fun' });
    assert.deepEqual(await listed(daemon, 'tags'), [['fun'], ['fun'], []]);
    await user.button('Protect');
    await see(page, 'Protected 2 disks.');
    await user.button('Download');
    const zip = await downloaded(page, () => user.answer('Download'));
    assert.deepEqual(await unpack(daemon, zip), ['disk10.dsk', 'disk2.dsk']);

    await user.press(tick(page, 'all shown'));
    await user.button('Delete');
    await user.answer('Move to the bin');
    await see(page.getByRole('alert'), /1 done, 2 not\..*protected/);
    await see(page, '2 selected');
    await user.button('Unprotect');
    await see(page, 'Unprotected 2 disks.');
    await user.button('Delete');
    await user.answer('Move to the bin');
    await see(page, 'Your library is empty');
  },
);

job('the bin is searched, restored from and emptied', async ({ user, page, daemon, open }) => {
  for (const { id } of Object.values(await importTree(daemon, TREE)))
    await daemon.api('DELETE', `/disks/${id}`);
  await open('#/bin');
  await user.type(page.getByRole('searchbox'), 'invad');
  await expectTexts(page.locator('.rows .title a'), ['disk2']);
  await user.press(tick(page, 'disk2'));
  await user.button('Restore selected');
  await see(page, 'No disk matches');
  await user.type(page.getByRole('searchbox'), '');
  await user.button('Empty the bin');
  await see(dialog(page), 'This discards 2 disks');
  const late = await daemon.import('late', diskOf('late'));
  await daemon.api('DELETE', `/disks/${late.id}`);
  await user.answer('Purge for good');
  assert.deepEqual(await listed(daemon, 'name', '&binned=true'), ['late']);
  assert.deepEqual(await listed(daemon, 'name'), ['disk2']);
});

job(
  'the whole library is exported under its original paths',
  async ({ user, page, daemon, open }) => {
    await importTree(daemon, TREE);
    await open();
    await user.menu('More actions', 'Export the library…');
    await see(dialog(page), '3 disks');
    const zip = await downloaded(page, () => user.answer('Export'));
    assert.deepEqual(await unpack(daemon, zip), Object.keys(TREE).sort());
  },
);

test('a folder is exported where a token is needed', async (t) => {
  const { page, daemon } = await visit(t, {
    args: ['--require-token'],
    address: '#/?folder=games',
  });
  await importTree(daemon, TREE);
  await page.getByLabel('Token').fill(daemon.token);
  await button(page, 'Sign in').click();
  await page.getByLabel('More actions').click();
  await button(page, 'Export the folder…').click();
  const zip = await downloaded(page, () => answer(page, 'Export'));
  assert.deepEqual(await unpack(daemon, zip), ['games/arcade/disk2.dsk', 'games/disk10.dsk']);
});

test('a selection takes a range, or more disks than are shown', async (t) => {
  const { page, daemon } = await visit(t, { disks: { zulu: laserImage() } });
  for (let n = 1; n <= 104; n++) await daemon.api('POST', '/disks/1/fork', { name: `disk ${n}` });
  await see(page, '105 disks');
  await tick(page, 'disk 2').click();
  await tick(page, 'disk 11').click({ modifiers: ['Shift'] });
  await see(page, '10 selected');
  await tick(page, 'all shown').click();
  await button(page, 'Select all 105').click();
  await see(page, '105 selected, 5 not shown');
  await page.keyboard.press('.');
  await page.keyboard.press('Enter');
  await answer(page, 'Save tags', { 'Add tags': 'all' });
  assert.deepEqual((await daemon.api('GET', '/tags')).tags, [{ name: 'all', disks: 105 }]);
  await page.keyboard.press('Escape');
  await until(
    async () => (await page.getByRole('checkbox', { name: 'Select', checked: true }).count()) === 0,
  );
});
