// Tokens, the config file and HTTPS.
import assert from 'node:assert/strict';
import { chmodSync, existsSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { Command } from '../support/command.js';
import { Daemon } from '../support/daemon.js';

const CONFIG = '.config/hubring/config';

async function guarded(t) {
  const daemon = await Daemon.start(t, { args: ['--require-token'] });
  return { daemon, cli: new Command(t, daemon) };
}

test('token add, list and revoke', async (t) => {
  const { cli, daemon } = await guarded(t);
  await cli.fails(/token.*hubring login/s, 'list');
  cli.env.HUBRING_TOKEN = daemon.adminToken;
  await cli.run('new', 'work', '--system', 'laser');
  const { stdout } = await cli.says(/only this once/, 'token', 'add', 'guest', '--role', 'read');
  await cli.fails(/guest/, 'token', 'add', 'guest', '--role', 'read');
  await cli.fails(/read/, 'token', 'add', 'x', '--role', 'king');
  assert.ok(!(await cli.says(/^guest +read /m, 'token')).stdout.includes(stdout.trim()));

  const guest = { env: { HUBRING_TOKEN: stdout } };
  await cli.run('read', 'work', 0, 0, guest);
  await cli.fails(/role|token/, 'write', 'work', 0, 0, '--fill', 1, guest);
  await cli.fails(/admin/, 'token', 'list', guest);
  await cli.run('token', 'revoke', 'guest');
  await cli.fails(/token/, 'list', guest);
  await cli.fails(/guest/, 'token', 'revoke', 'guest');
});

test('login keeps a good token in a private file, and logout takes it out', async (t) => {
  const { cli, daemon } = await guarded(t);
  await cli.fails(/no token was given/, 'login');
  await cli.fails(/left as it was/, 'login', { input: 'wrong\n' });
  assert.ok(!existsSync(cli.path(CONFIG)));

  delete cli.env.HUBRING_URL;
  const input = `\ufeff${daemon.adminToken}\r\n`;
  await cli.says(/role 'admin'/, 'login', `127.0.0.1:${daemon.httpPort}`, { input });
  assert.equal(statSync(cli.path(CONFIG)).mode & 0o777, 0o600);
  await cli.run('list');
  chmodSync(cli.path(CONFIG), 0o644);
  await cli.fails(/open to other users.*chmod 600/s, 'list');
  await cli.run('logout');
  assert.equal(String(cli.read(CONFIG)), `server = ${daemon.url}\n`);
  await cli.fails(/hubring login/, 'list');
});

test('the config file may be saved by any editor, and its mistakes are named', async (t) => {
  const { cli, daemon } = await guarded(t);
  const text = `# mine\n\n Token="${daemon.adminToken}" # secret\nclient =\u00a0Zoë # me\n`;
  const save = (content) => cli.write(CONFIG, content, { mode: 0o600 });
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  const forms = [`\ufeff${text}`.replaceAll('\n', '\r\n'), utf16, Buffer.from(utf16).swap16()];
  delete cli.env.HUBRING_CLIENT;
  for (const [index, content] of forms.entries()) {
    save(content);
    await cli.run('new', `disk${index}`, '--system', 'laser');
    assert.equal((await cli.report('log', `disk${index}`)).episodes[0].client, 'Zoë');
  }

  for (const line of ['s3cret', 'tokn = s3cret', 'ca = "s3cret', 'token = s3cret']) {
    save(`${text}${line}\n`);
    assert.doesNotMatch((await cli.fails(/config, line 5: /, 'list')).stderr, /s3cret/);
  }
  save(Buffer.from('client = Zoë', 'latin1'));
  await cli.fails(/not text in UTF-8/, 'list');
});

test('HTTPS needs a certificate that is trusted', async (t) => {
  const cli = new Command(t, { url: '' });
  await cli.shell(
    'openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test ' +
      '-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem',
  );
  const args = ['--tls-cert', cli.path('cert.pem'), '--tls-key', cli.path('key.pem')];
  cli.env.HUBRING_URL = `https://127.0.0.1:${(await Daemon.start(t, { args })).httpPort}`;
  await cli.fails(/cannot trust.*--ca/s, 'list');
  await cli.says(/No disks/, 'list', '--ca', 'cert.pem');
});
