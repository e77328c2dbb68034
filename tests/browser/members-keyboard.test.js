// Tokens, owners and the activity, by keyboard alone.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { button, dialog, expectTexts, link, see, tabOf } from '../support/browser.js';
import { startClub } from '../support/club.js';
import { laserImage } from '../support/disks.js';
import { KeyboardUser } from '../support/users.js';

test('an admin manages a token and a disk, and reads the activity, by keyboard', async (t) => {
  const { admin, alice } = await startClub(t);
  await alice.import('work', laserImage());
  const page = await tabOf(t, admin, '#/tokens');
  const user = new KeyboardUser(page);
  const carol = page.getByRole('listitem', { name: 'carol', exact: true });
  await user.button('Add a token');
  await user.press(dialog(page).getByRole('radio', { name: /^read/ }));
  await user.submit('Add', { Name: 'carol' });
  await user.answer('Done');
  await see(carol, /^read$/);
  await user.press(button(carol, 'Expiry…'));
  await user.select(dialog(page).getByLabel('Expires'), 'In a week');
  await user.answer('Save');
  await user.press(button(carol, 'Renew…'));
  await user.submit('Renew');
  await user.answer('Done');

  await user.press(link(page, 'Library'));
  await user.press(link(page, 'work'));
  await user.menu('More actions', 'Access…');
  await user.press(dialog(page).getByRole('radio', { name: /^Read-only/ }));
  await user.answer('Set access');
  await user.menu('More actions', 'Give away…');
  await user.answer('Give away', { 'New owner': 'carol' });
  const { owner, access } = await admin.api('GET', '/disks/1');
  assert.deepEqual([owner, access], ['carol', 'read-only']);

  await user.press(link(page, 'Admin'));
  await user.press(link(page, 'Tokens'));
  await user.press(button(carol, 'Revoke…'));
  await user.answer('Revoke');
  await carol.waitFor({ state: 'detached' });

  await user.press(link(page, 'Activity'));
  await page.locator('.kind-import').waitFor();
  await user.select(page.getByLabel('Member', { exact: true }).first(), 'alice');
  await expectTexts(page.locator('.activity .member'), ['alice']);
  await user.press(page.locator('.kind-import .subject a').last());
  await see(page.locator('.episode-head'), 'alice');
});
