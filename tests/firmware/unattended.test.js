// What lets a bridge be left alone: names, an address that is taken, sign-in, eviction, self-test.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { MODE, Wire } from '../support/wire.js';
import { Bench, filled, sectorOf } from './bench/bench.js';
import { SECOND } from './bench/chip.js';
import { ROUTER, SERVER } from './bench/lan.js';
import { MDNS_GROUP } from './bench/names.js';

const FIXED = ['--ip', '192.0.2.20/24'];

async function powerOnFor(bench, host, ...options) {
  bench.host = host;
  await bench.configure('--no-lookup', ...options);
  bench.powerOn();
  return bench.lan.names;
}

test('the server is found', async (t) => {
  const bench = await Bench.build(t, { drives: [] });

  await t.test("by DHCP's name server, and again when it has moved", async () => {
    const names = await powerOnFor(bench, 'nas.example');
    await bench.logs('cannot find nas.example');
    assert.deepEqual(bench.lan.attempts, []);
    names.known['nas.example'] = SERVER;
    await bench.logs('connected as');
    assert.deepEqual(names.heard.at(-1), ['nas.example', ROUTER]);

    bench.lan.server = names.known['nas.example'] = '192.0.2.11';
    bench.lan.dispose();
    await bench.logs('connected as');
    assert.deepEqual(
      bench.lan.attempts.map(({ to }) => to),
      [SERVER, SERVER, '192.0.2.11'],
    );
  });

  await t.test('at its last address, when its name is gone', async () => {
    bench.lan.names.known = {};
    await bench.daemon.stop();
    await bench.logs('cannot find nas.example');
    await bench.daemon.start();
    await bench.logs('connected as');
  });

  await t.test('by multicast DNS', async () => {
    const names = await powerOnFor(bench, 'NAS.local', ...FIXED);
    names.known['nas.local'] = SERVER;
    await bench.logs('connected as');
    assert.deepEqual(names.heard, [['nas.local', MDNS_GROUP]]);
  });

  await t.test('by both, if its name has no dot', async () => {
    const names = await powerOnFor(bench, 'nas', ...FIXED, '--dns', '192.0.2.53');
    names.known['nas.local'] = SERVER;
    await bench.logs('connected as');
    assert.deepEqual(names.heard, [
      ['nas', '192.0.2.53'],
      ['nas.local', MDNS_GROUP],
    ]);
  });
});

test('an address that another host has is declined, and never used', async (t) => {
  const bench = await Bench.build(t, { drives: [] });
  bench.powerOn();
  const { dhcp, attempts, neighbours } = bench.lan;
  neighbours.push(dhcp.address);
  await bench.logs('DHCP gave 192.0.2.77, which another host has');
  dhcp.address = '192.0.2.78';
  await bench.logs('connected as');
  const [decline, again] = dhcp.heard.slice(2);
  assert.deepEqual([decline.type, decline.requested], ['DECLINE', '192.0.2.77']);
  assert.ok(again.time - decline.time > 9.9 * SECOND);
  assert.deepEqual(
    attempts.map(({ from }) => from),
    ['192.0.2.78'],
  );
});

test('it never sends its token, and trusts only a server that knows it', async (t) => {
  const bench = await Bench.build(t, { drives: [] });
  const { secret } = await bench.daemon.api('POST', '/tokens', { name: 'b', role: 'write' });
  for (const [token, outcome] of [
    [secret, 'drive 2: empty'],
    [`${secret.slice(0, -1)}x`, "does not know this bridge's token"],
  ]) {
    writeFileSync(bench.daemon.path('token'), token);
    await bench.configure('--token-file', 'token', ...FIXED);
    bench.powerOn();
    await bench.logs(outcome);
    const sent = Buffer.concat(bench.lan.sent);
    assert.ok(sent.includes('HUBR') && !sent.includes(token.slice(3, 11)));
  }
  assert.doesNotMatch(bench.chip.log, /connected as/);
});

test('with a disk', async (t) => {
  const bench = await Bench.start(t, { options: FIXED });
  const { dos } = bench;

  await t.test('the self-test shows each input line', async () => {
    const before = ['PH0 (GP2) is low', '/ENABLE 2 (GP7) is high', '/WREQ (GP8) is high'];
    for (const line of before) await bench.logs(`self-test: ${line}`, 0);
    await bench.command(1, dos.write(3, 0, filled('test')));
    await bench.logs('self-test: /ENABLE 1 (GP6) went high', 0);
    assert.doesNotMatch(bench.chip.log, /GP7\) went|every input/);
    await bench.command(2);
    await bench.logs('self-test: every input has risen and fallen', 0);
    assert.equal(bench.chip.log.match(/ went /g).length, 16);
    await bench.saved();
  });

  await t.test('an eviction holds until the disk is inserted again', async () => {
    await bench.api('POST', 'A', '/evict');
    await bench.logs('"A" is protected until it is inserted again');
    const other = await Wire.connect(bench.daemon);
    await other.open('A', MODE.WRITE);
    await other.close();
    await bench.pass(SECOND);
    assert.deepEqual(
      (await bench.api('GET', 'A')).users.map(({ mode }) => mode),
      ['read'],
    );
    assert.equal(await bench.run(dos.select(1)), true);
    assert.deepEqual(await bench.command(1, dos.read(3, 11)), sectorOf('A', 3, 11));
    await bench.insert(1, 'A');
    await bench.logs('"A" is writable');
  });
});
