// Certificates that are trusted, and those that are not.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { test } from 'node:test';
import { Command } from '../support/command.js';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { arrives, Emulator, isSpooled, Mount, needsFuse } from '../support/emulator.js';
import { SecureDaemon } from '../support/tls.js';

const ONE = laserImage({ ONE: '1' });

async function start(t, settings) {
  const daemon = await SecureDaemon.start(t, settings);
  await daemon.import('work', laserImage());
  return daemon;
}

function commandFor(t, daemon) {
  const cli = new Command(t, daemon);
  cli.env.HUBRING_TOKEN = daemon.token;
  return cli;
}

test('a CA or a self-signed certificate is named by flag, variable or config', async (t) => {
  const daemon = await start(t);
  const cli = commandFor(t, daemon);
  for (const file of ['ca.pem', 'cert.pem']) {
    const ca = daemon.path(file);
    cli.write('.config/hubring/config', '');
    await cli.fails(/cannot trust.*certificate.*--ca or HUBRING_CA/, 'list');
    await cli.says(/work/, 'list', '--ca', ca);
    await cli.says(/work/, 'list', { env: { HUBRING_CA: ca } });
    cli.write('.config/hubring/config', `ca = ${ca}\n`);
    await cli.says(/work/, 'list');
    await daemon.restartWith({ selfSigned: true });
  }
  for (const ca of ['missing.pem', daemon.path('key.pem')])
    await cli.fails(/cannot trust.*must name a PEM certificate/, 'list', '--ca', ca);
});

test('a bad certificate is refused, with the cause and the remedy', async (t) => {
  const daemon = await start(t);
  const cli = commandFor(t, daemon);
  cli.env.HUBRING_CA = daemon.ca;
  for (const [certificate, message, inJavaScript] of [
    [{ name: 'DNS:other.example' }, /subject name.*127\.0\.0\.1.*use a name that/, /not match/],
    [{ days: -1 }, /has expired.*clock.*renewed/, /has expired/],
    [{ selfSigned: true }, /self.signed.*--ca/, /self.signed.*NODE_EXTRA_CA_CERTS/],
  ]) {
    await daemon.restartWith(certificate);
    await cli.fails(message, 'write', 'work', 39, 0, '--fill', 1);
    await cli.fails(message, 'run', 'work', '--', 'cat', '{}');
    await assert.rejects(daemon.connect(t, 'bench'), inJavaScript);
  }
  await daemon.restartWith();
  assert.equal((await cli.report('info', 'work')).revision, 1);
});

test('run loses nothing while the certificate is bad', async (t) => {
  const daemon = await start(t);
  const emulator = await Emulator.run(daemon);
  await daemon.stop();
  await emulator.call('writeFile', emulator.file, ONE);
  await emulator.says(/spooled for now: no server answers/);
  await daemon.certify({ days: -1 });
  await daemon.start();
  await emulator.says(/has expired.*renewed/);
  await isSpooled(daemon, ONE);
  await daemon.restartWith();
  await arrives(daemon, ONE);
  assert.equal(emulator.log.match(/has expired/g).length, 1);
});

test('nor does a mount', needsFuse, async (t) => {
  const daemon = await start(t);
  const mount = await Mount.start(daemon);
  const emulator = await Emulator.on(daemon, mount.path('work.dsk'));
  const descriptor = await emulator.open();
  await daemon.restartWith({ name: 'DNS:other.example' });
  await emulator.write(descriptor, ONE);
  await mount.says(/use a name that the certificate has/);
  await isSpooled(daemon, ONE);
  await daemon.restartWith();
  await arrives(daemon, ONE);
});

test('a read-only run hears of changes over TLS', async (t) => {
  const daemon = await start(t);
  const emulator = await Emulator.run(daemon, ['work', '--read-only']);
  await daemon.api('PUT', '/disks/1/image', ONE);
  await until(() => ONE.equals(readFileSync(emulator.file)), 'the file to follow');
});

test('the command sends nothing to a TCP port', async (t) => {
  const daemon = await start(t, { tcpPort: 0 });
  let connections = 0;
  const other = createServer((socket) => (connections++, socket.destroy())).listen(0, '127.0.0.1');
  t.after(() => other.close());
  await once(other, 'listening');
  const wire = ['--wire', `127.0.0.1:${other.address().port}`];
  await daemon.run('write', 'work', 39, 0, '--fill', 1, ...wire);
  await daemon.run('read', 'work', 39, 0, ...wire);
  await daemon.run('idam', 'work', 39, ...wire);
  assert.equal(connections, 0);
});
