import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answer, button, expectFiles, see, visit } from '../support/browser.js';
import { laserImage } from '../support/disks.js';

async function choose(page, buffer) {
  await page.getByLabel('More actions').click();
  const chooser = page.waitForEvent('filechooser');
  await button(page, 'Replace with an image…').click();
  await (await chooser).setFiles({ name: '<b>.dsk', mimeType: 'application/octet-stream', buffer });
  await see(page, '<b>.dsk');
}

test('an image replaces the disk, unless it is short or the disk has moved on', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() }, address: '#/disks/1' });
  await choose(page, laserImage({ ONE: '1' }).subarray(0, 30 * 2480));
  await button(page, 'Replace').click();
  await see(page, 'lost sectors');
  await page.getByLabel('fewer sectors').check();
  await answer(page, 'Replace');
  await see(page, 'It lacks or overwrites ALPHA, BETA, GAMMA');
  await expectFiles(page, ['ONE']);

  await choose(page, laserImage({ TWO: '2' }));
  await daemon.run('undo', 'work');
  await answer(page, 'Replace');
  await see(page, 'could not take it');
  await expectFiles(page, ['TWO']);
  assert.equal((await daemon.api('GET', '/disks/1')).revision, 3);
});
