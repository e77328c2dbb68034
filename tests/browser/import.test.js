// Importing a collection: progress, results by reason, and what can be done about each.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { zip } from '../support/archives.js';
import { button, dialog, drop, expectDisks, link, see, visit, writer } from '../support/browser.js';
import { diskOf, vzProgram, writeTree } from '../support/trees.js';
import { laserImage } from '../support/disks.js';
import { job } from '../support/users.js';

/** 40 tracks of a DAI or a TI-99/4, or 36 of a Genie: nothing in it tells which. */
const blank = (filler) => Buffer.alloc(40 * 18 * 128, filler);

const file = (name, buffer) => ({ name, buffer, mimeType: 'application/octet-stream' });
const uploads = (page) => page.getByRole('region', { name: 'Uploads' });
const tally = (page, name) => uploads(page).getByRole('heading', { name, exact: true }).waitFor();
const result = (page, path) => uploads(page).getByRole('listitem').filter({ hasText: path });

job(
  'a picked folder keeps its tree, and its loose programs go on a disk',
  async ({ user, page, daemon, open }) => {
    const folder = writeTree(daemon, 'old', {
      'games/work.dsk': laserImage(),
      'games/cut.dsk': diskOf('cut').subarray(0, 50_000),
      'tapes/invaders.vz': vzProgram('INVADERS'),
      'tapes/größe.vz': vzProgram('TANK'),
      '.git/hidden.dsk': diskOf('hidden'),
      'readme.txt': 'No disk.',
    });
    await open();
    await user.pickFiles(() => user.button('Import folder'), folder);
    await tally(page, '2 imported, 3 skipped');
    await see(result(page, 'old/games/cut.dsk').locator('.warn'), /track|sector/);
    await user.button('Put on new disks');
    await tally(page, '4 imported, 1 skipped');
    await see(result(page, 'old/tapes/invaders.vz'), 'as INVADERS');
    const { disks } = await daemon.api('GET', '/disks?sort=name');
    assert.deepEqual(
      disks.map(({ folder }) => folder),
      ['old/games', 'old/tapes', 'old/games'],
    );
    assert.equal(disks[1].files, 2);
  },
);

job(
  'an ambiguous image in an archive gets a chooser, and counts once',
  async ({ user, page, daemon, open }) => {
    const archive = zip([
      ['a/one.img', blank(0xe5)],
      ['a/two.img', blank(0)],
      ['work.dsk', laserImage()],
    ]);
    await open();
    await user.pickFiles(() => user.button('Import'), file('box.zip', archive));
    await tally(page, '2 failed, 1 imported');
    assert.doesNotMatch(await uploads(page).textContent(), /--\w/);
    await user.press(button(result(page, 'one.img'), 'Choose…'));
    await user.press(dialog(page).getByRole('radio', { name: 'DAI' }).first());
    await user.press(dialog(page).getByLabel('Do the same for 1 other file like it'));
    await user.answer('Import');
    await tally(page, '3 imported');
    const { disks } = await daemon.api('GET', '/disks?system=dai&sort=name');
    assert.deepEqual(
      disks.map(({ origin }) => origin),
      ['box.zip/a/one.img', 'box.zip/a/two.img'],
    );
  },
);

job(
  'a file picked twice is already here, and its original is offered once it has changed',
  async ({ user, page, daemon, open }) => {
    const pick = () => user.pickFiles(() => user.button('Import'), file('work.dsk', laserImage()));
    await open('#/?folder=mine');
    await pick();
    await tally(page, '1 imported');
    await pick();
    await tally(page, '1 already here');
    await expectDisks(page, ['work']);
    const wire = await writer(daemon, 'work');
    await wire.write(39, 0, Buffer.alloc(128, 1));
    await wire.close();
    await pick();
    await see(result(page, 'mine/work.dsk'), /changed/);
    await user.button('Import the original');
    await tally(page, '1 imported');
    const { disks } = await daemon.api('GET', '/disks?folder=mine&sort=added');
    assert.equal(disks.length, 2);
    assert.deepEqual(await daemon.api('GET', `/disks/${disks[0].id}/image`), laserImage());
  },
);

test('every result stays reachable through Stop, Resume and another import', async (t) => {
  const world = await visit(t);
  const { page } = world;
  const notes = Array.from({ length: 130 }, (_, n) => [`note${n}.txt`, `Note ${n}`]);
  await page.route(/filename=slow/, () => {}, { times: 1 }); // its first upload never ends
  await drop(world, {
    'box/a.zip': zip([...notes, ['bad.dsk', diskOf('bad'), { crc: Buffer.alloc(4) }]]),
    'box/slow.dsk': diskOf('slow'),
    'box/z.dsk': diskOf('z'),
  });
  await tally(page, 'Sending 2 of 3');
  await uploads(page).getByRole('progressbar').waitFor();
  await button(page, 'Stop').click();
  await tally(page, '1 failed, 2 not sent, 130 skipped');
  await drop(world, { 'later.dsk': diskOf('later') });
  await tally(page, '1 failed, 2 not sent, 1 imported, 130 skipped');
  await button(page, 'Resume').click();
  await tally(page, '1 failed, 3 imported, 130 skipped');

  await link(page, 'Drives').click();
  await link(page, 'Library').click();
  await uploads(page)
    .getByRole('button', { name: /: 130$/ })
    .click();
  await button(page, 'Show 30 more').click();
  await result(page, 'note129.txt').waitFor();
  await uploads(page).getByRole('searchbox').fill('bad.');
  await result(page, 'box/a.zip/bad.dsk').waitFor();
  assert.equal(await uploads(page).getByRole('listitem').count(), 1);
});

test('files that did not reach the server are tried again, and count once', async (t) => {
  const world = await visit(t);
  const { page, daemon } = world;
  await see(page, 'Your library is empty');
  await daemon.kill();
  await drop(world, { 'one.dsk': diskOf('one'), 'two.zip': zip([['two.dsk', diskOf('two')]]) });
  await tally(page, '2 failed');
  await daemon.start();
  await button(page, 'Try again').click();
  await tally(page, '2 imported');
  await expectDisks(page, ['one', 'two']);
});
