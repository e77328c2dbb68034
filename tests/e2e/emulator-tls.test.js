// `run` and `mount` need nothing but the HTTPS port.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { Daemon, execute } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { Mount, needsFuse } from '../support/emulator.js';

test('run and mount work with TLS and no TCP port', async (t) => {
  const cwd = mkdtempSync(join(tmpdir(), 'hubring-tls-'));
  t.after(() => rmSync(cwd, { recursive: true }));
  const words =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test ' +
    '-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem';
  await execute('openssl', words.split(' '), { cwd });
  const [ca, key] = [join(cwd, 'cert.pem'), join(cwd, 'key.pem')];
  const daemon = new Daemon(['--tls-cert', ca, '--tls-key', key]);
  Object.assign(daemon, { port: 'off', children: [] });
  t.after(() => daemon.dispose());
  await daemon.start();
  daemon.url = daemon.url.replace('http', 'https');

  const ONE = laserImage({ ONE: '1' });
  writeFileSync(daemon.path('one.dsk'), ONE);
  await daemon.run('new', 'work', '--system', 'laser', '--ca', ca);
  const copy = ['--', 'cp', 'one.dsk', '{}'];
  assert.match((await daemon.attempt('run', 'work', ...copy)).stderr, /cannot trust/);
  await daemon.run('run', 'work', '--ca', ca, ...copy);
  const image = async () => (await daemon.run('export', 'work', '-o', '-', '--ca', ca)).bytes;
  assert.ok(ONE.equals(await image()));

  await t.test('mount', needsFuse, async () => {
    const mount = await Mount.start(daemon, [], ['--ca', ca]);
    try {
      writeFileSync(mount.path('work.dsk'), laserImage());
      assert.ok(laserImage().equals(await image()));
    } finally {
      await mount.quit();
    }
  });
});
