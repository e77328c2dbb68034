// The admins' pages: tokens, backup, verify and prune.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import {
  answer,
  audit,
  button,
  dialog,
  downloaded,
  link,
  see,
  visit,
  signIn,
  tabOf,
} from '../support/browser.js';
import { startClub } from '../support/club.js';
import { laserImage } from '../support/disks.js';

const rowOf = (page, name) => page.getByRole('listitem', { name, exact: true });

test('an admin adds, limits, renews and revokes tokens', async (t) => {
  const { admin: daemon } = await startClub(t);
  const options = { permissions: ['clipboard-read'], viewport: { width: 340, height: 700 } };
  const page = await tabOf(t, daemon, '#/tokens', { ...options, timezoneId: 'Europe/Berlin' });
  const name = '<b>alice';
  const whoami = (secret) =>
    daemon.fetch('GET', '/whoami', undefined, { authorization: `Bearer ${secret}` });
  await button(page, 'Add a token').click();
  await page.getByLabel('Name', { exact: true }).fill(name);
  await button(page, 'Add').click();
  await button(page, 'Copy: Secret').click();
  const secret = await page.evaluate('navigator.clipboard.readText()');
  await answer(page, 'Done');
  const me = await (await whoami(secret)).json();
  assert.deepEqual([me.token, me.role], [name, 'write']);
  assert.ok(!(await page.content()).includes(secret));

  await button(rowOf(page, name), 'Expiry…').click();
  await page.getByLabel('Expires').selectOption('On a date…');
  await answer(page, 'Save', { Date: '2099-02-01' });
  await see(rowOf(page, name), '1 Feb 2099, 00:00');
  await audit(page, 'the tokens');
  await button(rowOf(page, name), 'Revoke…').click();
  await answer(page, 'Revoke');
  await rowOf(page, name).waitFor({ state: 'detached' });
  assert.equal((await whoami(secret)).status, 401);

  await button(rowOf(page, 'admin'), 'Renew…').click();
  await button(page, 'Renew').click();
  const renewed = await page.getByLabel('Secret', { exact: true }).inputValue();
  await answer(page, 'Done');
  assert.deepEqual(
    [(await whoami(daemon.token)).status, (await whoami(renewed)).status],
    [401, 200],
  );
  await button(rowOf(page, 'admin'), 'Revoke…').click();
  await see(dialog(page), 'This is your own token');
  await see(dialog(page), 'This is the last admin token');
});

test('a member has no admin pages, and is told when their token expires', async (t) => {
  const { admin: daemon, alice } = await startClub(t);
  const page = await tabOf(t, alice, '#/tokens');
  await see(page, 'This page is for admins');
  assert.equal(await link(page, 'Admin').count(), 0);
  await daemon.api('PATCH', '/tokens', { name: 'alice', expires: '1s' });
  await see(page.getByRole('alert'), /"alice" expired at/);
  await signIn(page, daemon.token);
  await see(rowOf(page, 'alice'), /^expired$/);
});

test('a backup comes with its SHA-256 and counts, and the library is verified', async (t) => {
  const { page } = await visit(t, { disks: { work: laserImage(), blank: laserImage({}) } });
  await link(page, 'Admin').click();
  const { bytes } = await downloaded(page, () => button(page, 'Download a backup').click());
  await see(page, createHash('sha256').update(bytes).digest('hex'));
  await see(page, /^Disks2$/);
  await button(page, 'Verify now').click();
  await see(page, 'No flaws in 2 disks and 2 revisions');
  await button(page, 'Prune…').click();
  await answer(page, 'Count what would go');
  await see(page, 'There is nothing to prune.');
  await audit(page, 'the upkeep');
});
