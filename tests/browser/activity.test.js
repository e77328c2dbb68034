// The Activity page.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { audit, button, expectTexts, link, see, visit, writer, tabOf } from '../support/browser.js';
import { startClub } from '../support/club.js';
import { ROOT, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

const EVE = '<i>eve&amp;';
const PHONE = { colorScheme: 'dark', viewport: { width: 340, height: 700 } };

test('the activity is live, by member and paged, and leads to episodes', async (t) => {
  const { admin: daemon, alice } = await startClub(t);
  const { secret } = await daemon.api('POST', '/tokens', { name: EVE, role: 'write' });
  const eve = Object.assign(Object.create(daemon), { token: secret });
  await alice.import('games', laserImage());
  const page = await tabOf(t, daemon, '#/activity', PHONE);
  await link(page, 'games').waitFor();

  await (await writer(eve, 'games', '<b>alice')).init();
  await see(page.locator('.kind-wipe'), `${EVE} via <b>alice`);
  assert.equal((await eve.fetch('PATCH', '/disks/1', { name: 'mine' })).status, 403);
  await see(page.locator('.kind-refusal'), 'refused');
  assert.equal(await page.locator('i, b').count(), 0);
  await audit(page, 'the activity');

  await page.getByLabel('Member', { exact: true }).first().selectOption(EVE);
  await page.reload();
  await expectTexts(page.locator('.activity .member'), [EVE, EVE]);
  await page.locator('.kind-wipe .subject a').last().click();
  await see(page.locator('.episode-head'), `${EVE} via <b>alice`);

  await Promise.all(
    Array.from({ length: 100 }, (_, n) =>
      alice.api('POST', '/disks/1/snapshots', { name: `s${n}x` }),
    ),
  );
  await page.goto(`${daemon.url}/#/activity?member=alice`);
  await until(async () => (await page.locator('.activity li').count()) === 100);
  await button(page, 'Show more').click();
  await page.locator('.kind-import').waitFor();
});

test("each of the server's kinds has an icon, and a backup's hash fits a phone", async (t) => {
  const { daemon, page } = await visit(t, { address: '#/activity', ...PHONE });
  await daemon.api('PATCH', `/disks/${(await daemon.import('work', laserImage())).id}?folder=Old`);
  await daemon.api('PATCH', '/folders?folder=Old&to=New');
  await daemon.api('GET', '/backup');
  await page.reload();
  await see(page.locator('.kind-folder'), /Old.*New/);
  await see(page.locator('.kind-backup'), 'SHA-256');
  await audit(page, 'a backup in the activity');

  const header = readFileSync(join(ROOT, 'server/base/include/activity_entry.h'), 'utf8');
  const kinds = [...header.matchAll(/X\(\w+, "(.+?)"\)/g)].map(([, kind]) => kind);
  assert.ok(kinds.includes('restore-backup'));
  const withoutIcon = await page.evaluate(async (kinds) => {
    const { kindIcon } = await import('/parts/icons.js');
    const drawn = (kind) => JSON.stringify(kindIcon(kind));
    return [...kinds, 'new'].filter((kind) => drawn(kind) === drawn('unknown'));
  }, kinds);
  assert.deepEqual(withoutIcon, ['new']);
});
