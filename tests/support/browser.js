// Chromium, looking at the pages of a real daemon.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { after } from 'node:test';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { Daemon, until } from './daemon.js';
import { MODE, Wire } from './wire.js';

// The headless shell is the same engine without the browser's own pages, at half the cost.
const PROGRAMS = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
const PLACES = PROGRAMS.map((name) => `/usr/bin/${name}`);
const executablePath = process.env.HUBRING_CHROMIUM ?? PLACES.find(existsSync);
const ARGS = ['--disable-gpu', '--no-proxy-server', '--disable-background-networking'];

let launched;
after(async () => (await launched)?.close());

/** A new tab for test `t`, which fails on any script error or breach of the security policy. */
export async function openTab(t, options = {}) {
  launched ??= chromium.launch({ executablePath, args: ARGS });
  const context = await (await launched).newContext({ locale: 'en-GB', ...options });
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('dialog', (dialog) => (faults.push(dialog.message()), dialog.dismiss()));
  page.on('console', (message) => {
    // Refusals and lost connections are logged too, and tests cause those on purpose.
    if (message.type() === 'error' && !message.text().startsWith('Failed to load resource'))
      faults.push(message.text());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  return page;
}

/** A daemon that has `disks`, { name: image }, numbered from 1, and a tab at `address`. */
export async function visit(t, { disks = {}, address = '', args = [], ...options } = {}) {
  const daemon = await Daemon.start(t, { args });
  if (args.includes('--require-token')) daemon.token = daemon.adminToken;
  for (const [name, image] of Object.entries(disks)) await daemon.import(name, image);
  const page = await openTab(t, options);
  await page.goto(`${daemon.url}/${address}`);
  return { daemon, page };
}

/** A wire client that has a disk open for writing. */
export async function writer(daemon, disk, name = 'vz200', options = {}) {
  const wire = await Wire.connect(daemon, { name });
  await wire.open(disk, MODE.WRITE, options);
  return wire;
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const link = (scope, name) => scope.getByRole('link', { name, exact: true });
export const see = (scope, text) =>
  scope.getByText(text).filter({ visible: true }).first().waitFor();
export const dialog = (page) => page.getByRole('dialog').last();

/** Waits until the elements' texts are `expected`. */
export async function expectTexts(locator, expected) {
  const same = async () => String(await locator.allTextContents()) === String(expected);
  await until(same).catch(() => {});
  assert.deepEqual(await locator.allTextContents(), expected);
}

export const expectFiles = (page, names) => expectTexts(page.locator('.files .name a'), names);
export const expectDisks = (page, names) => expectTexts(page.locator('.disks .name > a'), names);

/** Fills in the question that is open, { label: text }, goes ahead, and waits until it closes. */
export async function answer(page, action, fields = {}) {
  const question = page.locator('dialog.question');
  for (const [label, text] of Object.entries(fields))
    await question.getByLabel(label, { exact: true }).fill(text);
  await button(question, action).click();
  await question.waitFor({ state: 'detached' });
}

/** Drags files, { path: content }, onto the page as from a file manager. A path may have folders. */
export async function drop({ daemon, page }, files) {
  const place = (path) => daemon.path(`dropped/${path}`);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(place(path)), { recursive: true });
    writeFileSync(place(path), content);
  }
  const tops = new Set(Object.keys(files).map((path) => place(path.split('/')[0])));
  const data = { items: [], files: [...tops], dragOperationsMask: 1 };
  await page.locator('h1').waitFor(); // until then the page takes no files
  const devtools = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devtools.send('Input.dispatchDragEvent', { type, x: 200, y: 300, data });
}

/** The name and content of the download that `act` starts. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Fails on whatever axe-core finds, however minor, and on a page wider than its window. */
export async function audit(page, what) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  assert.deepEqual(found, [], what);
  assert.ok(passes.length > 0);
  const overflow = await page.evaluate('document.documentElement.scrollWidth - innerWidth');
  assert.ok(overflow <= 0, `${what} is ${overflow} pixels too wide`);
}

export async function signIn(page, token) {
  await page.getByLabel('Token', { exact: true }).fill(token);
  await button(page, 'Sign in').click();
}

/** A new tab at `address`, in which that member of a club has signed in. */
export async function tabOf(t, member, address = '', options = {}) {
  const page = await openTab(t, options);
  await page.goto(`${member.url}/${address}`);
  await signIn(page, member.token);
  return page;
}
