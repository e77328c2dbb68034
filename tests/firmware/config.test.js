// hubring bridge-config. The other tests boot what it writes.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { BUILD, execute } from '../support/daemon.js';
import { bytes, le, str } from '../support/wire.js';

const original = fs.readFileSync(join(BUILD, 'hubring-bridge.uf2'));
const PAGE = 512 + 32;
const HOST = '192.0.2.10';

function scratch(t) {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'hubring-'));
  t.after(() => fs.rmSync(cwd, { recursive: true }));
  const env = { ...process.env, HUBRING_TOKEN: 'my-own', XDG_CONFIG_HOME: cwd };
  const run = (args, input, program = join(BUILD, 'hubring')) =>
    execute(program, ['bridge-config', ...args], { cwd, env, input });
  return { run, path: (name) => join(cwd, name), list: () => fs.readdirSync(cwd) };
}

/** The firmware with these settings, and no other change. */
function configured(port, own, name, token) {
  const expected = Buffer.from(original);
  bytes('HUBRINGB', 1, [192, 0, 2, 10], le(port, 2), own, str(name), str(token)).copy(
    expected,
    PAGE,
  );
  return expected;
}

test('it writes the settings into a private copy', async (t) => {
  const { run, path } = scratch(t);
  const args = ['Wohnzimmer/ü', `${HOST}:7000`, '--ip', '10.1.2.3/16', '--gateway', '10.1.0.1'];
  const { stdout } = await run([...args, '--token-file', '-', '--json'], '\ufeffsecret\r\n');
  const { path: name, mac, ...rest } = JSON.parse(stdout);
  const told = { name: args[0], server: HOST, port: 7000, ip: '10.1.2.3/16', token: true };
  assert.deepEqual(rest, told);
  assert.match(mac, /^02(:[0-9a-f]{2}){5}$/);
  assert.match(name, /^[^/]+\.uf2$/);
  const own = [10, 1, 2, 3, 255, 255, 0, 0, 10, 1, 0, 1];
  assert.ok(fs.readFileSync(path(name)).equals(configured(7000, own, args[0], 'secret')));
  assert.equal(fs.statSync(path(name)).mode & 0o777, 0o600);

  const again = await run(['b', HOST, '--firmware', name, '-o', '-']);
  assert.ok(again.bytes.equals(configured(7310, Buffer.alloc(12), 'b', '')), 'nothing is left');
  assert.match(again.stderr, /no token/);
});

test('a server may go by name', async (t) => {
  const { run, path } = scratch(t);
  const fixed = ['--ip', '10.1.2.3/16', '--gateway', '10.1.0.1'];
  const { stdout } = await run(['b', 'nas.example.:7000', '--no-lookup', ...fixed, '--json']);
  assert.equal(JSON.parse(stdout).server_name, 'nas.example');
  const own = [10, 1, 2, 3, 255, 255, 0, 0, 10, 1, 0, 1];
  const expected = configured(7000, own, 'b', '').fill(255, PAGE + 9, PAGE + 13);
  bytes(str('nas.example'), [10, 1, 0, 1]).copy(expected, PAGE + 30);
  assert.ok(fs.readFileSync(path('b.uf2')).equals(expected));
});

test('it overwrites only when told to, and fills the page to its end', async (t) => {
  const { run, path } = scratch(t);
  fs.writeFileSync(path('b.uf2'), 'precious');
  assert.equal((await run(['b', HOST])).status, 1);
  assert.equal(fs.readFileSync(path('b.uf2'), 'utf8'), 'precious');
  const token = 't'.repeat(226);
  await run(['b', HOST, '--overwrite', '--token-file', '-'], token);
  assert.ok(fs.readFileSync(path('b.uf2')).equals(configured(7310, Buffer.alloc(12), 'b', token)));
});

test('an installed command finds the installed firmware', async (t) => {
  const { run, path } = scratch(t);
  fs.cpSync(join(BUILD, 'hubring'), path('bin/hubring'));
  const installed = () => run(['b', HOST], '', path('bin/hubring'));
  assert.match((await installed()).stderr, /cannot find hubring-bridge.uf2/);
  fs.cpSync(join(BUILD, 'hubring-bridge.uf2'), path('share/hubring/hubring-bridge.uf2'));
  assert.equal((await installed()).status, 0);
});

test('it names what is wrong, and writes nothing', async (t) => {
  const { run, list } = scratch(t);
  const foreign = Buffer.from(original).fill(0, PAGE, PAGE + 8);
  const firmware = ['b', HOST, '--firmware', '-'];
  const token = ['b', HOST, '--token-file', '-'];
  const named = ['b', 'nas.example', '--no-lookup'];
  const cases = [
    [2, /not a host name/, ['b', 'nas..local', '--no-lookup']],
    [2, /not a host name/, ['b', 'büro.local', '--no-lookup']],
    [2, /not a host name/, ['b', `${'n'.repeat(64)}.local`, '--no-lookup']],
    [2, /needs --dns to find nas.example/, [...named, '--ip', '10.0.0.5/24']],
    [2, /needs --gateway/, [...named, '--ip', '10.0.0.5/24', '--dns', '10.0.1.1']],
    [2, /--dns takes/, [...named, '--ip', '10.0.0.5/24', '--dns', 'router']],
    [2, /--dns goes with --ip/, [...named, '--dns', '10.0.0.1']],
    [1, /too long: a bridge holds 222 bytes/, [...named, '--token-file', '-'], 't'.repeat(211)],
    [2, /name must be printable/, ['b ', HOST]],
    [2, /name must be printable/, ['a\x1b[2J', HOST]],
    [2, /not a URL/, ['b', `http://${HOST}:8310`]],
    [2, /no IPv6/, ['b', '[2001:db8::1]:7310']],
    [2, /port/, ['b', `${HOST}:70000`]],
    [2, /not an IPv4 address/, ['b', '192.0.2']],
    [2, /not an IPv4 address/, ['b', '192.0.2.010']],
    [2, /not an IPv4 address/, ['b', '192.0.2.300']],
    [1, /cannot reach a server at 127.0.0.1/, ['b', 'localhost']],
    [1, /cannot reach a server at 0.0.0.0/, ['b', '0.0.0.0']],
    [2, /address and a prefix/, ['b', HOST, '--ip', '192.0.2.5']],
    [2, /no host can have/, ['b', HOST, '--ip', '192.0.2.255/24']],
    [2, /address of its own/, ['b', HOST, '--ip', `${HOST}/24`]],
    [2, /needs --gateway/, ['b', HOST, '--ip', '10.0.0.5/24']],
    [2, /gateway must be/, ['b', HOST, '--ip', '10.0.0.5/24', '--gateway', '10.0.1.1']],
    [2, /goes with --ip/, ['b', HOST, '--gateway', '192.0.2.1']],
    [1, /a token and nothing else/, token, ''],
    [1, /a token and nothing else/, token, 'two\nlines'],
    [1, /too long: a bridge holds 227 bytes/, token, 't'.repeat(227)],
    [1, /not a whole UF2/, firmware, original.subarray(0, -512)],
    [1, /not a whole UF2/, firmware, ''],
    [1, /not the bridge's firmware/, firmware, foreign],
  ];
  for (const [status, complaint, args, input] of cases) {
    const result = await run(args, input);
    assert.match(result.stderr, complaint);
    assert.equal(result.status, status, result.stderr);
  }
  assert.deepEqual(list(), []);
});
