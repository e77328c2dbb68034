// A change to a disk that somebody has open asks first.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  answer,
  button,
  dialog,
  drop,
  expectFiles,
  link,
  see,
  writer,
  tabOf,
} from '../support/browser.js';
import { startClub } from '../support/club.js';
import { laserImage } from '../support/disks.js';
import { Emulator } from '../support/emulator.js';

test('adding, editing, deleting and replacing say who has the disk open', async (t) => {
  const { admin: daemon, alice, bob } = await startClub(t);
  await alice.run('new', 'work', '--system', 'laser');
  await alice.api('PUT', '/disks/1/file?name=P&form=basic', Buffer.from('10 END\n'));
  const page = await tabOf(t, alice, '#/disks/1');
  const emulator = await Emulator.run(Object.assign(bob, { children: [] }));
  t.after(() => emulator.process.kill());
  const warned = () => see(dialog(page), /bob .*next save will fork/);
  const revision = async () => (await daemon.api('GET', '/disks/1')).revision;
  await expectFiles(page, ['P']);

  await drop({ daemon, page }, { 'new.bas': '10 STOP\n' });
  await warned();
  await answer(page, 'Cancel');

  await button(page, 'Delete P').click();
  await warned();
  await answer(page, 'Cancel');

  await page.getByLabel('More actions').click();
  const chooser = page.waitForEvent('filechooser');
  await button(page, 'Replace with an image…').click();
  await (await chooser).setFiles({ name: 'x.dsk', mimeType: 'image/x', buffer: laserImage() });
  await warned();
  await answer(page, 'Cancel');

  await link(page, 'P').click();
  await button(page, 'Edit').click();
  await page.locator('textarea').fill('10 RUN\n');
  await button(page, 'Save').click();
  await warned();
  assert.equal(await revision(), 2);
  await answer(page, 'Save anyway');
  await see(page, 'Saved P as revision 3.');
  await emulator.quit();

  await page.keyboard.press('Escape');
  await writer(bob, 'work');
  await drop({ daemon, page }, { 'new.bas': '10 STOP\n' });
  await answer(page, 'Add anyway');
  await expectFiles(page, ['P', 'NEW']);
});
