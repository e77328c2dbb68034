// The upkeep page where it has work to do: on a damaged library, and on an old one.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { hubringd, sha256, withFlippedBit } from '../support/backups.js';
import {
  answer,
  audit,
  button,
  dialog,
  downloaded,
  link,
  openTab,
  see,
  tabOf,
} from '../support/browser.js';
import { Daemon } from '../support/daemon.js';
import { dice, vzImage } from '../support/disks.js';
import { startOldClub } from '../support/old-history.js';
import { MODE, Wire } from '../support/wire.js';

test('a damaged library lists its flaws, and is backed up only by force', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.import('work', vzImage(Buffer.alloc(640 * 128)));
  const noise = Buffer.from(dice(1).bytes(128)); // which is stored as it is
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  await wire.write(39, 0, noise);
  await daemon.stop();
  writeFileSync(
    daemon.database,
    withFlippedBit(readFileSync(daemon.database), noise.subarray(8, 40)),
  );
  await daemon.start();

  const page = await openTab(t, { viewport: { width: 340, height: 700 } });
  await page.goto(`${daemon.url}/#/upkeep`);
  await button(page, 'Verify now').click();
  const flaws = page.getByRole('list', { name: 'Flaws' });
  await see(flaws, 'revision 2');
  assert.equal(await link(flaws, 'work').getAttribute('href'), '#/disks/1');

  await button(page, 'Download a backup').click();
  const force = button(page, 'Copy the damaged library anyway');
  await see(page, 'The first: work, revision 2: it fails its checksum');
  const { bytes } = await downloaded(page, () => force.click());
  await see(page, sha256(bytes));
  await see(page, 'with the damage. Keep your older backups.');
  await see(page, 'A restore refuses it.');
  writeFileSync(daemon.path('copy.db'), bytes);
  await daemon.stop();
  await hubringd(daemon, 1, '--restore', 'copy.db');
  await audit(page, 'the upkeep of a damaged library');
});

test('a prune counts what would go, asks, and discards it', async (t) => {
  const { admin } = await startOldClub(t);
  const revisions = async () => (await admin.api('POST', '/verify')).revisions;
  const page = await tabOf(t, admin, '#/upkeep');
  await button(page, 'Prune…').click();
  await button(page, 'Count what would go').click();
  await see(dialog(page), 'This discards 8 revisions of 1 disk.');
  assert.equal(await revisions(), 11);
  await answer(page, 'Prune');
  await see(page, 'Discarded 8 revisions of 1 disk.');
  assert.equal(await revisions(), 3);
});
