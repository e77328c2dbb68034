// Duplicates, damaged disks, comparing two disks, and merging dumps.
import assert from 'node:assert/strict';
import { dialog, expectDisks, expectFiles, expectTexts, link, see } from '../support/browser.js';
import { diskOf, importTree, spoiled } from '../support/trees.js';
import { laserImage, laserSectors, vzImage } from '../support/disks.js';
import { job } from '../support/users.js';

job(
  'duplicates are grouped whatever their files, and the spare one deleted',
  async ({ user, page, daemon, open }) => {
    const sectors = laserSectors({ ONE: '1' });
    await importTree(daemon, {
      'a/first.dsk': vzImage(sectors),
      'b/second.dsk': vzImage(sectors, Buffer.alloc(0)),
      'b/other.dsk': diskOf('other'),
    });
    await open();
    await user.press(link(page, 'Duplicates'));
    await see(page, '2 disks with the same sectors');
    await see(page, 'b/second.dsk');
    await user.button('Select all but the first');
    await user.button('Delete');
    await user.answer('Move to the bin');
    await see(page, 'No duplicates');
    await user.press(link(page, 'Disks'));
    await expectDisks(page, ['first', 'other']);
  },
);

job(
  'all disks are checked, and two damaged dumps merge into a sound disk',
  async ({ user, page, daemon, open }) => {
    await importTree(daemon, {
      'dump1.dsk': spoiled(laserImage(), 'a1a1'),
      'dump2.dsk': spoiled(laserImage(), 'b2b2'),
      'sound.dsk': diskOf('sound'),
    });
    await open();
    await see(page.getByRole('row', { name: 'dump1' }), 'data lost');
    await user.press(link(page, 'Damaged 2'));
    await see(page, 'Checked 3 disks: 2 have faults.');
    await expectDisks(page, ['dump1', 'dump2']);
    await user.press(page.getByLabel('Select all shown'));
    await user.button('Merge');
    await user.press(dialog(page).getByText('taken from another dump'));
    await see(dialog(page), 'Track 1, sector 0 from dump2');
    await user.answer('Merge', { Name: 'best' });
    await expectFiles(page, ['ALPHA', 'BETA', 'GAMMA']);
    await see(page, 'The check finds no faults');
    const { id } = await daemon.api('GET', '/lookup?name=best');
    assert.deepEqual(await daemon.api('GET', `/disks/${id}/image`), laserImage());
  },
);

job('two disks are compared by file and by sector', async ({ user, page, daemon, open }) => {
  const { old } = await importTree(daemon, {
    'old.dsk': laserImage({ BOTH: 'early', GONE: 'gone' }),
    'new.dsk': laserImage({ BOTH: 'later', FRESH: 'fresh' }),
  });
  await open(`#/disks/${old.id}`);
  await user.menu('More actions', 'Compare with…');
  await user.pickDisk('new');
  await user.answer('Compare');
  const files = (name) => page.getByRole('list', { name }).getByRole('link');
  await expectTexts(files('Only on old'), ['GONE']);
  await expectTexts(files('Only on new'), ['FRESH']);
  await expectTexts(files('On both'), ['BOTH']);
  await user.press(link(page, 'Track 1'));
  await expectTexts(dialog(page).locator('h3'), ['new', 'old']);
  await see(dialog(page).locator('pre').first(), 'later');
  await see(dialog(page).locator('pre').last(), 'early');
});
