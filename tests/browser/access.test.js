import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  answer,
  button,
  dialog,
  downloaded,
  expectDisks,
  expectFiles,
  expectTexts,
  link,
  openTab,
  see,
  signIn,
  visit,
  writer,
} from '../support/browser.js';
import { Daemon, execute, ROOT } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

test('a token signs in, its role disables controls, and revoking it signs out', async (t) => {
  const disks = { work: laserImage() };
  const { page, daemon } = await visit(t, {
    disks,
    args: ['--require-token'],
    address: '#/disks/1',
  });
  await signIn(page, 'wrong');
  await see(page.getByRole('alert'), /token/);

  const controls = [button(page, 'Download'), button(page, 'Add files'), page.getByRole('switch')];
  const roles = {
    read: [true, false, false],
    admin: [true, true, true],
    write: [true, true, false],
  };
  for (const [role, enabled] of Object.entries(roles)) {
    const { secret } = await daemon.api('POST', '/tokens', { name: `my ${role}`, role });
    await signIn(page, ` ${secret} `);
    await expectFiles(page, ['ALPHA', 'BETA', 'GAMMA']);
    assert.deepEqual(await Promise.all(controls.map((control) => control.isEnabled())), enabled);
    if (role !== 'write') await button(page, 'Sign out').click();
  }
  await page.reload();
  const file = await downloaded(page, () => button(page, 'Download GAMMA').click());
  assert.equal(file.name, 'GAMMA.vz');
  assert.equal(await page.evaluate(() => localStorage.length), 0);

  await daemon.api('DELETE', '/tokens?name=my+write');
  await see(page, 'The server no longer takes your token.');
  assert.equal(await page.getByText('ALPHA').count(), 0);
});

test('a lost connection shows in words, and the page catches up', async (t) => {
  const { page, daemon } = await visit(t, { disks: { work: laserImage() } });
  await expectDisks(page, ['work']);
  await daemon.kill();
  await see(page, 'The connection to the server is lost');
  await page.getByRole('switch').click();
  await see(page, 'The server cannot be reached.');
  await expectDisks(page, ['work']);
  await daemon.start();
  await daemon.import('later', laserImage({}));
  await expectDisks(page, ['later', 'work']);
  await page.getByText('The connection to the server is lost').waitFor({ state: 'detached' });
  await page.goto(`${daemon.url}/#/disks/99`);
  await see(page.getByRole('main').getByRole('alert'), /no disk/i);
});

test('names that are HTML stay text, on every page and in downloads', async (t) => {
  const [name, file, client] = ['<img src=x onerror=alert(1)> "&amp;#?', '<i>&lt;', '<b>bold'];
  const { page, daemon } = await visit(t, { disks: { [name]: laserImage({ [file]: '<hr>' }) } });
  const plain = async () =>
    assert.equal(await page.locator('main img, dialog img, i, b, hr, u').count(), 0);
  await expectDisks(page, [name]);
  await page.getByRole('searchbox').fill(file);
  await link(page, file).click();
  await expectTexts(dialog(page).locator('h2'), [file]);
  await see(dialog(page), '<hr>');
  await plain();
  const got = await downloaded(page, () => button(dialog(page), 'Download raw').click());
  assert.equal(String(got.bytes), '<hr>');
  assert.doesNotMatch(got.name, /[<>/]/);
  await button(page, 'Close').click();
  assert.equal(await page.title(), `${name} · Hubring`);

  await link(page, 'History').click();
  await button(page, 'Name').click();
  await answer(page, 'Save name', { Name: '<u>old' });
  await (await writer(daemon, name, client)).init();
  await see(page, `${client} wiped ${name}`);
  await see(page, '<u>old');
  await plain();
  await link(page, 'Drives').click();
  await link(page.getByRole('region', { name: client }), name).waitFor();
  await plain();
});

test('the security policy lets no inline script run', async (t) => {
  const daemon = await Daemon.start(t);
  const page = await openTab(t);
  await page.goto(daemon.url);
  await see(page, 'Your library is empty');
  page.removeAllListeners('console');
  const outcome = await page.evaluate(
    () =>
      new Promise((resolve) => {
        globalThis.ran = () => resolve('it ran');
        document.addEventListener('securitypolicyviolation', () => resolve('blocked'));
        const script = document.createElement('script');
        script.append('ran()');
        document.head.append(script);
      }),
  );
  assert.equal(outcome, 'blocked');
});

/** Serves clients/js, as the site of an emulator would. Gives its origin. */
async function serveExample(t) {
  const server = createServer(async ({ url }, response) => {
    const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
    const content = await readFile(join(ROOT, 'clients/js', url)).catch(() => null);
    response.writeHead(content ? 200 : 404, { 'content-type': type }).end(content);
  });
  t.after(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

async function mountExample(page, origin, url) {
  await page.goto(`${origin}/example/index.html`);
  await page.getByLabel('Server').fill(url);
  await page.getByLabel('Disk').fill('work');
  await button(page, 'Mount').click();
}

async function writeExample(page) {
  await see(page, 'work is mounted for writing');
  await page.getByLabel('Track').fill('39');
  await page.getByLabel('Text').fill('from a page');
  await button(page, 'Write').click();
  await see(page, 'Stored as revision');
  await page.close();
}

test("the client's example page reads, follows a writer, and then writes", async (t) => {
  const origin = await serveExample(t);
  const daemon = await Daemon.start(t, { args: ['--allow-origin', origin] });
  await daemon.import('work', laserImage());
  const other = await writer(daemon, 'work');
  const page = await openTab(t);
  await mountExample(page, origin, daemon.url);
  await see(page, 'work is mounted for reading');
  await see(page, 'B:ALPHA');
  await other.write(0, 0, Buffer.alloc(128, 'news'));
  await see(page, 'newsnews');
  await other.close();
  await writeExample(page);
  const { data } = await daemon.api('GET', '/disks/1/sector?cylinder=39&r=0');
  assert.match(String(Buffer.from(data, 'hex')), /^from a page\0/);
});

test('the pages work over HTTPS, and the client over WSS', async (t) => {
  const origin = await serveExample(t);
  const daemon = await Daemon.start(t);
  await daemon.import('work', laserImage());
  await daemon.stop();
  const [cert, key] = [daemon.path('cert.pem'), daemon.path('key.pem')];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost';
  const made = await execute('openssl', [...request.split(' '), '-keyout', key, '-out', cert]);
  assert.equal(made.status, 0, made.stderr);
  daemon.args = ['--tls-cert', cert, '--tls-key', key, '--allow-origin', origin];
  await daemon.start();
  const url = `https://127.0.0.1:${daemon.httpPort}`;

  const [ui, example] = [
    await openTab(t, { ignoreHTTPSErrors: true }),
    await openTab(t, { ignoreHTTPSErrors: true }),
  ];
  const response = await ui.goto(`${url}/#/disks/1`);
  assert.match((await response.securityDetails()).protocol, /^TLS 1\.[23]/);
  await see(ui, 'Revision 1');
  const socket = example.waitForEvent('websocket');
  await mountExample(example, origin, url);
  assert.match((await socket).url(), /^wss:/);
  await see(ui, 'example page writing');
  await writeExample(example);
  await see(ui, 'Revision 2');
});
