// A server announces itself, and `hubring servers` on another machine finds it.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { BUILD, Daemon, until } from '../support/daemon.js';
import { testInNamespace } from '../support/namespace.js';
import { needsSamba } from '../support/share.js';
import { twoHosts } from './hosts.js';

const LAN = ['--listen', '0.0.0.0'];

const WS_DISCOVERY_PORT = ':0E76 '; // 3702, as /proc writes it

const rowOf = (daemon, more) => ({
  name: 'Hubring on attic',
  host: 'attic.local',
  address: '192.0.2.1',
  url: `http://attic.local:${daemon.httpPort}`,
  tcp_port: daemon.port,
  share_port: null,
  ...more,
});

const canSetGroups = readFileSync('/proc/self/setgroups', 'utf8').trim() === 'allow';
const sharing = { skip: needsSamba.skip || (!canSetGroups && 'Samba in a namespace needs root') };

async function onTheLan(t) {
  const { attic, desk } = await twoHosts(t);
  const start = (t, args) => Daemon.start(t, { args, env: attic.env });
  const announced = (daemon) => until(() => daemon.log.includes('announced on the network as'));

  async function expectServers(expected) {
    let found;
    const same = async () => {
      found = JSON.parse((await desk.attempt('servers', '--json')).stdout).servers;
      return isDeepStrictEqual(found, expected);
    };
    await until(same).catch(() => assert.deepEqual(found, expected));
  }

  const first = await start(t, LAN);
  first.token = first.adminToken;
  const unannounced = [await start(t, []), await start(t, [...LAN, '--no-announce'])];

  await t.test(
    'without Avahi the server serves, and the command says what is missing',
    async () => {
      await until(() => first.log.includes('not announced on the network until Avahi works'));
      await first.api('GET', '/health');
      const { status, stderr } = await desk.attempt('servers');
      assert.equal(status, 1);
      assert.match(stderr, /cannot ask Avahi.*\n.*avahi-daemon/);
    },
  );

  const [avahi] = await Promise.all([attic.startAvahi(), desk.startAvahi()]);

  await t.test(
    'one is found once Avahi runs, unless it is on loopback or told not to be',
    async () => {
      await expectServers([rowOf(first)]);
      for (const daemon of unannounced) assert.doesNotMatch(daemon.log, /announced/);
      const { stdout } = await desk.attempt('servers');
      assert.deepEqual(stdout.trim().split('\n')[1].split(/ {2,}/), [
        'Hubring on attic',
        `http://attic.local:${first.httpPort}`,
        '192.0.2.1',
        `${first.port}`,
      ]);
    },
  );

  await t.test('the command uses it only when it is named', async () => {
    const unnamed = await desk.attempt('list');
    assert.equal(unnamed.status, 1);
    assert.match(unnamed.stderr, /(127\.0\.0\.1|localhost):8310/);
    const named = await desk.attempt('list', '--server', `192.0.2.1:${first.httpPort}`);
    assert.match(named.stderr, /token/);
  });

  await t.test('a second one takes another name, and is gone when it stops', async (t) => {
    const second = await start(t, ['--listen', '192.0.2.1', '--port', 'off']);
    await announced(second);
    await expectServers([
      rowOf(first),
      rowOf(second, { name: 'Hubring on attic #2', tcp_port: null }),
    ]);
    await second.stop();
    await expectServers([rowOf(first)]);
  });

  await t.test('a share is announced until it stops, to Windows too', sharing, async () => {
    const share = attic.start(['unshare', '--mount', join(BUILD, 'hubring'), 'share', ...LAN], {
      ...first.env,
      ...attic.env,
      HUBRING_SHARE_PASSWORD: 'secret',
      XDG_RUNTIME_DIR: first.folder,
    });
    await until(() => share.log.includes('is announced')).catch(() => assert.fail(share.log));
    await expectServers([rowOf(first, { share_port: 445 })]);
    const wsddListens = () => readFileSync('/proc/net/udp', 'utf8').includes(WS_DISCOVERY_PORT);
    if (existsSync('/usr/sbin/wsdd')) await until(wsddListens);
    assert.deepEqual(await share.stop(), [0, null], share.log);
    assert.ok(!wsddListens());
    await expectServers([rowOf(first)]);
  });

  await t.test('it is announced again after Avahi restarts', async () => {
    await avahi.stop();
    await expectServers([]);
    await attic.startAvahi();
    await expectServers([rowOf(first)]);
  });
}

await testInNamespace('--net', import.meta.url, 'servers on the LAN', onTheLan, { keepRoot: true });
