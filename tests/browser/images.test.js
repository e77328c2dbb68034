// The pages take systems, containers and emulators from the server's tables.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answer, audit, button, dialog, downloaded, drop } from '../support/browser.js';
import { expectDisks, expectFiles, link, openTab, see, visit } from '../support/browser.js';
import { laserImage } from '../support/disks.js';
import { startToy, toyImage } from '../support/toy.js';

test('a system and a container that the pages never heard of are shown', async (t) => {
  const daemon = await startToy(t);
  const page = await openTab(t);
  await page.goto(daemon.url);
  await button(page, 'Toy').or(button(page, 'New disk')).first().waitFor();
  await drop({ daemon, page }, { 'one.toy': toyImage('AB') });
  await expectDisks(page, ['one']);
  await page.locator('.disks .badge', { hasText: /^Toy$/ }).waitFor();
  await link(page.locator('.disks'), 'one').click();
  await expectFiles(page, ['A', 'B']);
  await button(page, 'Download').click();
  await see(dialog(page), "the tests' own sector data");
  const file = await downloaded(page, () => answer(page, 'Download'));
  assert.deepEqual(file, { name: 'one.toy', bytes: toyImage('AB') });
});

test('the download dialog offers emulators, and says why one is missing', async (t) => {
  const { page } = await visit(t, {
    disks: { work: laserImage() },
    address: '#/disks/1',
    viewport: { width: 375, height: 700 },
  });
  await button(page, 'Download').click();
  await dialog(page).getByText('Not offered').click();
  await see(dialog(page), 'Gotek takes no Laser disks');
  await see(dialog(page), 'jv1 is for genie disks');
  await audit(page, 'the download dialog');
  await dialog(page).getByRole('combobox').selectOption('MAME');
  await see(dialog(page), '.mfi');
  const { name, bytes } = await downloaded(page, () => answer(page, 'Download'));
  assert.deepEqual([name, bytes.toString('latin1', 0, 15)], ['work.mfi', 'MAMEFLOPPYIMAGE']);
});
