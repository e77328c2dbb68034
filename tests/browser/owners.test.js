// Owners and access: what the pages offer each member, and what they hide.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  answer,
  audit,
  button,
  expectDisks,
  expectFiles,
  expectTexts,
  link,
  see,
  visit,
  writer,
  tabOf,
} from '../support/browser.js';
import { startClub } from '../support/club.js';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

test('an owner manages their own disks, and gives them away', async (t) => {
  const { admin: daemon, alice, bob } = await startClub(t);
  await alice.import('games', laserImage());
  await alice.import('letters', laserImage({ DEAR: 'sir' }));
  await bob.import('tools', laserImage({ ASM: '1' }));
  const page = await tabOf(t, alice);
  await expectTexts(page.locator('.owned'), ['alice', 'alice', 'bob']);
  assert.equal(await page.getByLabel('Write-protect tools').isEnabled(), false);
  await page.getByLabel('Write-protect games').click();
  await page.getByRole('switch', { checked: true }).waitFor();

  await page.getByLabel('Select all shown').check();
  await button(page, 'Access').click();
  await page.getByLabel('Read-only').check();
  await audit(page, 'the question of access');
  await answer(page, 'Set access');
  await see(page, '2 done, 1 not.');
  const { disks } = await daemon.api('GET', '/disks');
  assert.deepEqual(
    disks.map(({ access }) => access),
    ['read-only', 'read-only', 'open'],
  );

  await page.getByLabel('Owner').selectOption('Mine');
  await expectDisks(page, ['games', 'letters']);
  assert.match(page.url(), /owner=alice/);
  await link(page, 'letters').click();
  await link(page, 'Details').click();
  await button(page, 'Give away').click();
  await page.getByLabel('New owner').fill('nobody');
  await button(page.getByRole('dialog'), 'Give away').click();
  await see(page.getByRole('dialog').getByRole('alert'), 'nobody');
  await answer(page, 'Give away', { 'New owner': 'bob' });
  await see(page, 'Owned by bob');
  assert.equal(await button(page, 'Set access').isEnabled(), false);
});

test("a writer undoes their own work on another's disk, until it is closed to them", async (t) => {
  const { alice, bob } = await startClub(t);
  await alice.import('games', laserImage());
  const page = await tabOf(t, bob, '#/disks/1');
  const wire = await writer(bob, 'games', 'alice');
  await wire.init();
  await wire.close();
  await until(async () => (await bob.api('GET', '/disks/1')).users.length === 0);
  await see(page, 'bob via alice wiped games');
  await expectTexts(page.locator('.wipe .member'), ['bob']);
  assert.equal(await button(page, 'Dismiss').isEnabled(), false);
  await button(page, 'Restore').click();
  await expectFiles(page, ['ALPHA', 'BETA', 'GAMMA']);

  await alice.api('DELETE', '/disks/1/file?name=ALPHA');
  await link(page, 'History').click();
  await see(page, 'revision');
  await expectTexts(page.locator('.episode-head .member'), ['alice']);
  assert.equal(await button(page, 'Roll back to before this').isEnabled(), false);
  await bob.api('DELETE', '/disks/1/file?name=BETA');
  await button(page, 'Undo').click();
  await answer(page, 'Undo');
  await expectFiles(page, ['BETA', 'GAMMA']);

  await alice.api('PATCH', '/disks/1', { access: 'read-only' });
  await see(page, 'read-only');
  assert.equal(await button(page, 'Add files').isEnabled(), false);
  await alice.api('PATCH', '/disks/1', { access: 'hidden' });
  await see(page.getByRole('main').getByRole('alert'), /no disk/i);
  await link(page, 'Library').click();
  await see(page, 'Your library is empty');
  await alice.api('PATCH', '/disks/1', { access: 'open' });
  await expectDisks(page, ['games']);
  await alice.api('PATCH', '/disks/1', { access: 'hidden' });
  await expectDisks(page, []);
});

test('a server without tokens shows no members, owners or tokens, but its activity', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() } });
  const pages = {
    '#/': 'work',
    '#/disks/1/details': 'In the library',
    '#/activity': /imported/i,
    '#/upkeep': 'Verify now',
    '#/tokens': 'No such page',
  };
  for (const [address, words] of Object.entries(pages)) {
    await page.goto(`${daemon.url}/${address}`);
    await see(page, words);
    assert.doesNotMatch(
      await page.locator('main').textContent(),
      /owner|member|access|token/i,
      address,
    );
  }
});
