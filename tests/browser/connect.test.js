// The Connect page names this server, and its commands work as they stand.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { audit, link, openTab, see, tabOf, visit } from '../support/browser.js';
import { BUILD, Daemon, execute } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { SecureDaemon } from '../support/tls.js';

/** Opens a set-up, and gives what it has the user type, step by step. */
async function typedFor(page, title) {
  const setup = page.locator('.setup', { has: page.getByText(title, { exact: true }) });
  await setup.locator('summary').click();
  return setup.locator('pre').allInnerTexts();
}

test('on loopback, the steps run in a shell, and fit a phone', async (t) => {
  const viewport = { width: 320, height: 700 };
  const { daemon, page } = await visit(t, { disks: { DISK: laserImage() }, viewport });
  await link(page, 'Connect').click();
  await see(page, 'works only on this machine');

  const script = (await typedFor(page, 'VZEM')).join('\n').replace('./VZEm-SDL -d', 'cp');
  const env = { ...daemon.env, HUBRING_URL: 'http://127.0.0.1:1', PATH: `${BUILD}:/usr/bin:/bin` };
  const { stderr } = await execute('sh', ['-ec', `${script} copy`], { env, cwd: daemon.folder });
  assert.ok(existsSync(daemon.path('copy')), stderr);

  assert.equal((await typedFor(page, 'macOS')).at(-1), 'smb://hubring@SERVER/hubring');
  await typedFor(page, 'xtrs and sdltrs');
  await audit(page, 'Connect');
});

test('the steps have the name by which the page was opened, and no token', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--require-token'] });
  const page = await openTab(t, { viewport: { width: 320, height: 700 } });
  const url = `http://attic.localhost:${daemon.httpPort}`; // which browsers take for loopback
  await page.goto(`${url}/#/connect`);
  await page.getByLabel('Token').fill(daemon.adminToken);
  await page.getByLabel('Token').press('Enter');

  const windows = await typedFor(page, 'Windows');
  assert.equal(windows[0], `hubring login ${url}`);
  assert.match(windows.at(-1), /^net use Z: \\\\attic\.localhost\\hubring /);
  assert.match((await typedFor(page, 'MiSTer')).at(-1), /^SERVER=attic\.localhost$/m);
  const [, bridge] = await typedFor(page, 'Laser or VZ, with the bridge');
  assert.ok(bridge.includes(`bridge-config laser attic.localhost:${daemon.port} `), bridge);
  const [, shugart] = await typedFor(page, 'Genie or TI, with the Shugart bridge');
  assert.match(shugart, / --drive shugart$/);
  assert.deepEqual(await typedFor(page, 'JavaScript'), [`${url.replace('http', 'ws')}/wire`]);
  assert.ok(!(await page.content()).includes(daemon.adminToken));
  await audit(page, 'Connect, signed in');
});

test('with the TCP port off, it says what cannot connect', async (t) => {
  const { page } = await visit(t, { address: '#/connect', args: ['--port', 'off'] });
  assert.deepEqual(await typedFor(page, 'Laser or VZ, with the bridge'), []);
  await see(page, 'A bridge needs the TCP port');
});

test('over TLS, it names the CA and the clients that are not encrypted', async (t) => {
  const daemon = await SecureDaemon.start(t, { tcpPort: 0 });
  const page = await tabOf(t, daemon, '#/connect', { ignoreHTTPSErrors: true });
  const [login] = await typedFor(page, 'Laser or VZ, with the bridge');
  await see(page, /add --ca FILE/);
  await see(page, 'Make its token and its firmware. Its connection is not encrypted.');
  assert.deepEqual(await typedFor(page, 'JavaScript'), [`wss://127.0.0.1:${daemon.httpPort}/wire`]);

  const env = { ...daemon.env, PATH: `${BUILD}:/usr/bin:/bin`, HUBRING_CA: '', HUBRING_TOKEN: '' };
  const script = `${login} --ca ca.pem && hubring token list`;
  const options = { env, cwd: daemon.folder, input: daemon.token };
  const { stdout, stderr } = await execute('sh', ['-c', script], options);
  assert.match(stdout, /^admin /m, stderr);
});
