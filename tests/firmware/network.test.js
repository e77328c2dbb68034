// Getting onto the network and to the server, and what the LED says on the way.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BUILD } from '../support/daemon.js';
import { Bench, NAME, filled, sectorOf } from './bench/bench.js';
import { SECOND } from './bench/chip.js';
import { ROUTER } from './bench/lan.js';

const EVERYONE = '255.255.255.255';

test('DHCP', async (t) => {
  const bench = await Bench.build(t, { drives: [] });
  bench.powerOn();
  const { dhcp, attempts } = bench.lan;
  const news = () => dhcp.heard.splice(0).map(({ type, own, to }) => [type, own, to]);
  dhcp.lease = 8;

  await t.test('gives the address, the netmask and the gateway', async () => {
    await bench.logs(`connected as ${NAME}`);
    const { requested, server, name } = dhcp.heard[1];
    assert.deepEqual([requested, server, name], [dhcp.address, ROUTER, 'Laser-310']);
    assert.deepEqual(news(), [
      ['DISCOVER', '0.0.0.0', EVERYONE],
      ['REQUEST', '0.0.0.0', EVERYONE],
    ]);
    const { from, netmask, gateway } = attempts[0];
    assert.deepEqual([from, netmask, gateway], [dhcp.address, '255.255.255.0', ROUTER]);
  });

  await t.test('is renewed at half time, under the same connection', async () => {
    await bench.pass(9 * SECOND);
    assert.deepEqual(news(), Array(2).fill(['REQUEST', dhcp.address, ROUTER]));
    assert.equal(attempts.length, 1);
  });

  await t.test('may refuse, and give another address', async () => {
    Object.assign(dhcp, { address: '192.0.2.78', lease: 20 });
    await bench.logs('connected as');
    assert.equal(attempts.at(-1).from, dhcp.address);
  });

  await t.test(
    'is asked of any server near the end, and then the address is given up',
    async () => {
      dhcp.answers = false;
      news();
      await bench.logs('gave up the address 192.0.2.78');
      const heard = news();
      assert.deepEqual(heard.at(0), ['REQUEST', dhcp.address, ROUTER]);
      assert.deepEqual(heard.at(-2), ['REQUEST', dhcp.address, EVERYONE]);
      assert.deepEqual(heard.at(-1), ['DISCOVER', '0.0.0.0', EVERYONE]);
      assert.equal(await bench.blinks(), 4);
    },
  );
});

test('a fixed address needs no DHCP', async (t) => {
  const options = ['--ip', '198.51.100.9/28', '--gateway', '198.51.100.1'];
  const bench = await Bench.build(t, { drives: [], options });
  bench.powerOn();
  await bench.logs('drive 2: empty');
  const { from, netmask, gateway } = bench.lan.attempts[0];
  assert.deepEqual([from, netmask, gateway], ['198.51.100.9', '255.255.255.240', '198.51.100.1']);
  assert.deepEqual(bench.lan.dhcp.heard, []);
  await bench.saved();
  bench.lan.plugged = false;
  assert.equal(await bench.blinks(), 3);
});

test('a W5500 that does not answer is reset until it does', async (t) => {
  const bench = await Bench.build(t, { drives: [] });
  bench.powerOn();
  bench.w5500.dead = true;
  assert.equal(await bench.blinks(), 2);
  bench.w5500.dead = false;
  await bench.logs('connected as');
});

test('a server that cannot open a drive is asked until it can', async (t) => {
  const bench = await Bench.build(t, { drives: [] });
  await bench.limitFiles(0); // a drive is recorded when it is first opened
  bench.powerOn();
  assert.equal(await bench.blinks(), 7);
  assert.match(bench.chip.log, /drive 1: (IO_ERROR|STORAGE_FULL)/);
  await bench.limitFiles('unlimited');
  await bench.logs('drive 2: empty');
  await bench.saved();
});

test('it backs off from a server that is down', async (t) => {
  const bench = await Bench.build(t, { drives: [] });
  await bench.daemon.stop();
  bench.powerOn();
  const { attempts } = bench.lan;
  assert.equal(await bench.blinks(), 5);
  await bench.until(() => attempts.length === 7);
  await bench.daemon.start();
  await bench.logs('connected as');
  [0.25, 0.5, 1, 2, 4, 8, 8].forEach((pause, i) => {
    const taken = (attempts[i + 1].time - attempts[i].time) / SECOND;
    assert.ok(taken >= pause - 0.01 && taken < pause * 1.9, `pause ${i} took ${taken} s`);
  });
  assert.equal(new Set(attempts.map(({ fromPort }) => fromPort)).size, attempts.length);
});

test('the token decides what it may do', async (t) => {
  const bench = await Bench.build(t, { args: ['--require-token'] });
  async function powerOnAs(role) {
    const { secret } = await bench.daemon.api('POST', '/tokens', { name: role, role });
    writeFileSync(bench.daemon.path('token'), secret);
    await bench.configure('--token-file', 'token');
    bench.powerOn();
    return secret;
  }
  bench.powerOn();
  assert.equal(await bench.blinks(), 6);
  assert.match(bench.chip.log, /DENIED: .*token/);

  await powerOnAs('read');
  await bench.logs('"A" is protected by the token');
  assert.deepEqual(await bench.command(1, bench.dos.read(0, 11)), sectorOf('A', 0, 11));

  const secret = await powerOnAs('write');
  await bench.logs('"A" is writable');
  await bench.command(1, bench.dos.write(0, 11, filled('allowed')));
  await bench.saved();
  assert.deepEqual(await bench.stored('A', [0, 11]), [filled('allowed')]);
  assert.ok(!bench.chip.log.includes(secret));
});

test('the firmware as it is built asks for its settings', async (t) => {
  const bench = await Bench.build(t, { drives: [] });
  bench.uf2 = readFileSync(join(BUILD, 'hubring-bridge.uf2'));
  bench.powerOn();
  assert.equal(await bench.blinks(), 1);
  assert.match(bench.chip.log, /no settings: .*bridge-config/);
  assert.equal(await bench.run(bench.dos.select(1)), true);
});
