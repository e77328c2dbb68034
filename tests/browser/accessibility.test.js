import { test } from 'node:test';
import { audit, button, drop, see, visit, writer } from '../support/browser.js';
import { laserImage } from '../support/disks.js';

const SCREENS = {
  'a light desktop': { colorScheme: 'light', viewport: { width: 1280, height: 800 } },
  'a dark phone': { colorScheme: 'dark', viewport: { width: 340, height: 700 }, hasTouch: true },
};

/** Each address, and words that show once it has loaded. */
const PAGES = {
  '#/': 'vz200 wiped',
  '#/disks/1': 'Browse the sectors',
  '#/disks/1?file=ALPHA': '61 31',
  '#/disks/1?sector=0.0.0': 'B:ALPHA',
  '#/disks/2/history?at=2': 'sectors changed',
  '#/disks/1/details': 'the same in every container',
  '#/disks/1/copies?name=BETA': 'These disks hold',
  '#/compare/1/2': 'Only on',
  '#/duplicates': 'with the same sectors',
  '#/damaged': 'Checked',
  '#/?q=a1a1&content=true': 'ALPHA',
  '#/drives': 'Unit 1',
  '#/bin': /deleted (just now|\d+ min ago)/,
};

for (const [screen, options] of Object.entries(SCREENS)) {
  test(`axe-core finds nothing on ${screen}, and nothing overflows it`, async (t) => {
    const worn = laserImage();
    worn[worn.indexOf('c3')] ^= 1;
    const disks = { ['long'.repeat(30)]: worn, work: laserImage(), old: laserImage({}) };
    const world = await visit(t, { disks, args: ['--require-token'], ...options });
    const { page, daemon } = world;
    await daemon.api('DELETE', '/disks/3');
    await daemon.api('PATCH', '/disks/1', { folder: 'old/worn', tag: 'rare', note: 'It squeaks.' });
    await daemon.api('POST', '/disks/1/fork', { name: 'spare' });
    await daemon.api('PUT', '/drives', { client: 'vz200', unit: 1, disk: 2 });
    await (await writer(daemon, 'work')).init();

    await page.getByLabel('Token').fill(daemon.token);
    await audit(page, 'the sign-in page');
    await button(page, 'Sign in').click();
    await button(page, 'New disk').click();
    await see(page, 'Geometry');
    await audit(page, 'a question');
    await button(page, 'Cancel').click();
    await page.getByLabel('Select work').check();
    await drop(world, { 'notes.txt': 'This is no disk.' });
    await see(page, '1 failed');
    for (const [address, words] of Object.entries(PAGES)) {
      await page.goto(`${daemon.url}/${address}`);
      await see(page, words);
      await audit(page, address);
    }
  });
}
