// What every page and dialog does alike: roles, signing out, waiting, the focus and small screens.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  answer,
  button,
  dialog,
  drop,
  expectDisks,
  expectFiles,
  link,
  see,
  visit,
} from '../support/browser.js';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { job, jobAlone } from '../support/users.js';

const disks = { work: laserImage() };
const gone = (locator) => locator.waitFor({ state: 'detached' });
const hasFocus = (control) =>
  until(() => control.evaluate((e) => e.matches(':focus')), `${control}`);

async function signIn(page, token) {
  await page.getByLabel('Token').fill(token);
  await button(page, 'Sign in').click();
}

/** Runs `work` while the daemon is suspended. */
async function suspended(daemon, work) {
  daemon.process.kill('SIGSTOP');
  try {
    await work();
  } finally {
    daemon.process.kill('SIGCONT');
  }
}

jobAlone(
  'a reader sees the role, and why a control is disabled',
  ['--require-token'],
  async ({ user, page, daemon, open }) => {
    await daemon.import('work', laserImage());
    const { secret } = await daemon.api('POST', '/tokens', { name: 'guest', role: 'read' });
    await open();
    await user.type(page.getByLabel('Token'), secret);
    await user.button('Sign in');
    await see(page.getByRole('banner'), 'read role');
    await user.button('New disk');
    await see(page.getByRole('alert'), 'This needs a token with the write role.');
    await user.press(page.getByRole('switch'));
    await see(page.getByRole('alert'), 'This needs a token with the admin role.');
    assert.equal(await page.getByRole('dialog').count(), 0);
  },
);

test('signing out ends every tab, with its dialogs and import results', async (t) => {
  const world = await visit(t, { disks, args: ['--require-token'] });
  const { page, daemon } = world;
  const [other, away] = [await page.context().newPage(), await page.context().newPage()];
  for (const tab of [page, other, away]) {
    await tab.goto(daemon.url);
    await signIn(tab, daemon.token);
    await expectDisks(tab, ['work']);
  }
  await away.goto('about:blank');
  await drop(world, { 'notes.txt': 'This is no disk.' });
  await see(page, 'notes.txt');
  await button(page, 'New disk').click();

  await button(other, 'Sign out').click();
  await page.getByLabel('Token').waitFor();
  await away.goBack();
  await away.getByLabel('Token').waitFor();
  await signIn(page, daemon.token);
  await expectDisks(page, ['work']);
  assert.equal(await page.getByRole('dialog').or(page.getByText('notes.txt')).count(), 0);
});

job(
  'names lose the spaces around them, and a unit in use is asked about',
  async ({ user, page, daemon, open }) => {
    await daemon.import('games', laserImage());
    await open();
    await user.button('New disk');
    await user.answer('Make disk', { Name: ' work ' });
    await see(page, 'No files');
    await user.press(link(page, 'Drives'));
    const addDrive = async (disk) => {
      await user.button('Add a drive');
      await user.pickDisk(disk);
      await user.submit('Insert', { Client: 'bridge ' });
    };
    const held = async () =>
      (await daemon.api('GET', '/drives')).drives.map((drive) => [drive.client, drive.disk_name]);
    await addDrive('games');
    await gone(dialog(page));
    await addDrive('work');
    await see(dialog(page), 'It holds games');
    assert.deepEqual(await held(), [['bridge', 'games']]);
    await user.answer('Swap');
    assert.deepEqual(await held(), [['bridge', 'work']]);
  },
);

test('the disk picker shows its list on a phone held sideways', async (t) => {
  const screen = { viewport: { width: 740, height: 320 }, hasTouch: true, isMobile: true };
  const { page } = await visit(t, { disks, address: '#/drives', ...screen });
  await button(page, 'Add a drive').tap();
  await dialog(page).getByRole('radio', { name: 'work' }).tap();
  assert.ok((await page.locator('.picker').boundingBox()).height > 40);
  await answer(page, 'Insert', { Client: 'bridge' });
  await link(page, 'work').waitFor();
});

test('a slow server shows as waiting, and what has been sent has no Cancel', async (t) => {
  const { page, daemon } = await visit(t, { disks });
  await expectDisks(page, ['work']);
  await suspended(daemon, async () => {
    await page.getByRole('switch').click();
    await see(page, 'Waiting for the server…');
  });
  await gone(page.getByText('Waiting for the server…'));

  await button(page, 'New disk').click();
  await see(dialog(page), 'Geometry');
  await dialog(page).getByLabel('Name').fill('work');
  await suspended(daemon, async () => {
    await button(page, 'Make disk').click();
    assert.equal(await button(page, 'Cancel').count(), 0);
    await button(page, 'Finish in the background').click();
  });
  await see(page.getByRole('alert'), /work/); // the refusal is still told
});

test('word that the server cannot be reached goes when it is back', async (t) => {
  const { page, daemon } = await visit(t, { disks, address: '#/disks/1' });
  const unreachable = page.getByText('The server cannot be reached.');
  for (const fail of [
    () => page.getByRole('switch').click(),
    async () => {
      await button(page, 'Delete ALPHA').click();
      await button(dialog(page), 'Delete').click();
    },
  ]) {
    await expectFiles(page, ['ALPHA', 'BETA', 'GAMMA']);
    await daemon.kill();
    await fail();
    await unreachable.waitFor();
    await daemon.start();
    await gone(unreachable);
  }
});

test('the focus stays near what was done', async (t) => {
  const { page, daemon } = await visit(t, { disks, address: '#/disks/1?file=ALPHA' });
  await button(dialog(page), 'Rename').press('Enter');
  await page.keyboard.press('Escape');
  await hasFocus(button(dialog(page), 'Rename'));
  await page.keyboard.press('Escape');
  await hasFocus(page.getByRole('main'));

  await button(page, 'Delete BETA').press('Enter');
  await button(dialog(page), 'Delete').press('Enter');
  await hasFocus(link(page, 'GAMMA'));

  await daemon.api('PUT', '/drives', { client: 'bridge', unit: 1, disk: 1 });
  await link(page, 'Drives').press('Enter');
  await button(page, 'Eject').press('Enter');
  await see(page, 'Empty');
  await hasFocus(button(page, 'Eject'));
});
