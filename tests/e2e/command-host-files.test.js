// `put`, with files as people have them and as a Makefile makes them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { library } from '../support/command.js';
import { refused } from '../support/http.js';
import { bytes, le } from '../support/wire.js';

const be = (number) => bytes(number >> 8, number & 255);
const padded = (content, size) => Buffer.concat([content], size);
const tifiles = (sectors, data) => bytes(padded(bytes(7, 'TIFILES', be(sectors), 1), 128), data);
const PRINT_7 = Buffer.from('f17a0a00b22037000000', 'hex');
const CMD = bytes(1, 3, le(0x5200, 2), 0xc9, 2, 2, le(0x5200, 2));

function cassette(name, body) {
  const summed = bytes(le(0x7ae9, 2), le(0x7ae9 + body.length, 2), body);
  const sum = summed.reduce((total, byte) => total + byte);
  const leader = bytes(Buffer.alloc(255, 0x80), Buffer.alloc(5, 0xfe));
  return bytes(leader, 0xf0, name, 0, summed, le(sum, 2), Buffer.alloc(20));
}

async function start(t) {
  const { cli, daemon } = await library(t);
  await cli.run('new', 'ti', '--system', 'ti99');
  await cli.run('new', 'genie', '--system', 'genie');
  const entry = async (disk, name, ...fields) => {
    const file = (await cli.report('dir', disk)).files.find((each) => each.name === name);
    return fields.map((field) => file[field]);
  };
  return { cli, daemon, entry };
}

test('a cassette image gives its program, unless it is damaged', async (t) => {
  const { cli, entry } = await start(t);
  const tape = cassette('SEVEN', PRINT_7);
  await cli.says(/Put SEVEN/, 'put', 'work', cli.write('tape.cvz', tape));
  assert.deepEqual(await entry('work', 'SEVEN', 'type', 'start', 'end'), ['T', 0x7ae9, 0x7af3]);
  await cli.says(/^10 PRINT 7$/m, 'get', 'work', 'SEVEN', '--text');

  const two = bytes(cassette('FIRST', PRINT_7), tape);
  await cli.says(/more than one program, and FIRST/, 'put', 'work', cli.write('two.cas', two));
  await cli.fails(
    /cut short/,
    'put',
    'work',
    cli.write('cut.cvz', tape.subarray(0, 275)),
    '--replace',
  );
  tape[275] ^= 1;
  await cli.fails(/checksum/, 'put', 'work', cli.write('bad.cvz', tape), '--replace');
});

test('odd TI files are taken for what they are', async (t) => {
  const { cli, entry } = await start(t);
  const program = (size) => tifiles(2, padded(bytes(be(0), be(size), be(0xa000)), 384));
  await cli.says(/warning: .* 128 bytes/, 'put', 'ti', cli.write('HALF.tfi', program(300)));
  assert.deepEqual(await entry('ti', 'HALF', 'type', 'size'), ['PROGRAM', 512]);
  await cli.fails(/cut short/, 'put', 'ti', cli.write('CUT.tfi', program(400)));
  const rounded = (size) => tifiles(3, padded(bytes(be(0), be(size), be(0x6000)), 640));
  await cli.says(/warning: .* 128 bytes/, 'put', 'ti', cli.write('ROUND.tfi', rounded(382)));
  await cli.fails(/cut short/, 'put', 'ti', cli.write('DATA.tfi', rounded(1)));

  const blocks = bytes(padded(bytes('BLOCKS    ', 0, 0, 0x80, 0, be(4)), 128), ' '.repeat(1024));
  await cli.run('put', 'ti', cli.write('blocks', blocks));
  const told = await entry('ti', 'BLOCKS', 'type', 'record_length', 'size');
  assert.deepEqual(told, ['DIS/VAR', 0, 1024]);

  const part = (name) => cli.write(name, tifiles(1, Buffer.alloc(256)));
  await cli.says(/PIC_C.*PIC_P/s, 'put', 'ti', part('PIC.TIAC'), part('PIC.TIAP'));
});

test('object code becomes DIS/FIX 80, with or without line ends', async (t) => {
  const { cli, entry } = await start(t);
  const records = ['00002        A0000B045B7F000F', ':       xdt99 xas'].map((r) => r.padEnd(80));
  const forms = {
    PLAIN: records.join(''),
    LINES: records.join('\r\n') + '\r\n',
    PACKED: bytes(padded(bytes(1, be(10), '        B\n\r'), 80), records[1]),
  };
  for (const [name, content] of Object.entries(forms)) {
    await cli.run('put', 'ti', cli.write(`${name}.obj`, content));
    const told = await entry('ti', name, 'type', 'record_length', 'records');
    assert.deepEqual(told, ['DIS/FIX', 80, 2], name);
  }
});

test("one machine's file is refused on another's disk, unless it is put raw", async (t) => {
  const { cli } = await start(t);
  cli.write('PIC.TIAC', tifiles(1, Buffer.alloc(256)));
  await cli.fails(/TIFILES file, for the TI.*--raw/, 'put', 'work', 'PIC.TIAC');
  await cli.fails(/TIFILES file/, 'put', 'genie', 'PIC.TIAC');
  await cli.fails(
    /cvz file, for the Laser/,
    'put',
    'ti',
    cli.write('a.cvz', cassette('A', PRINT_7)),
  );
  await cli.fails(/CMD file, for the Genie/, 'put', 'work', cli.write('game.cmd', CMD));
  await cli.run('put', 'work', 'PIC.TIAC', '--raw');
  await cli.run('put', 'work', cli.write('game.bin', CMD));
});

test('a replacement keeps the type and address, and is reported as one', async (t) => {
  const { cli, entry } = await start(t);
  const put = (disk, content, ...args) =>
    cli.run('put', disk, cli.write('game.bin', content), '--replace', ...args);
  const laser = () => entry('work', 'GAME', 'type', 'start');
  assert.match((await put('work', CMD, '--start', '9000h')).stdout, /^Put GAME/);
  assert.match((await put('work', 'ALL TEXT')).stdout, /^Replaced GAME on work \(revision 3\)/);
  assert.deepEqual(await laser(), ['B', 0x9000]);
  await put('work', CMD, '--type', 'W');
  await put('work', PRINT_7);
  assert.deepEqual(await laser(), ['W', 0x9000]);
  await put('work', CMD, '--start', '0xA000');
  assert.deepEqual(await laser(), ['W', 0xa000]);
  await put('work', 'A\n', '--text');
  await put('work', CMD);
  assert.deepEqual(await laser(), ['D', null]);

  await put('ti', CMD, '--type', 'DF80');
  await put('ti', Buffer.alloc(200, 1));
  assert.deepEqual(await entry('ti', 'GAME', 'type', 'record_length', 'records'), [
    'DIS/FIX',
    80,
    3,
  ]);
  await put('ti', CMD, '--type', 'PROGRAM');
  assert.deepEqual(await entry('ti', 'GAME', 'type'), ['PROGRAM']);

  await put('genie', CMD, '--hidden', 'on');
  await put('genie', 'NEW');
  assert.deepEqual(await entry('genie', 'GAME/BIN', 'hidden', 'size'), [true, 3]);
});

test('an address that is decimal by mistake gets a warning', async (t) => {
  const { cli } = await start(t);
  cli.write('a.bin', CMD);
  await cli.says(/9000 is decimal.*2328h, in ROM.*9000h/, 'put', 'work', 'a.bin', '--start', 9000);
  await cli.says(/8000 is decimal/, 'attrib', 'work', 'A', '--start', 8000);
  for (const meant of ['9000h', 36865, '2328h'])
    assert.equal((await cli.run('attrib', 'work', 'A', '--start', meant)).stderr, '');
});

test('several files are one revision, or none', async (t) => {
  const { cli, daemon } = await start(t);
  const awkward = bytes(0, '\r\n--hubring-00000000\r\n\r\n');
  const paths = [
    cli.write('a"1.bin', awkward),
    cli.write('in/b.bin', ''),
    cli.write('c.txt', 'C\n'),
  ];
  const { revision, files } = await cli.report('put', 'genie', ...paths);
  assert.deepEqual([revision, ...files.map(({ name }) => name)], [2, 'A1/BIN', 'B/BIN', 'C/TXT']);
  assert.deepEqual((await cli.run('get', 'genie', 'A1/BIN', '-o', '-')).bytes, awkward);

  cli.write('d.bin', CMD);
  await cli.fails(
    /big.bin: the disk is full/,
    'put',
    'genie',
    'd.bin',
    cli.write('big.bin', Buffer.alloc(2e5)),
  );
  await cli.fails(
    /would be named D\/BIN/,
    'put',
    'genie',
    'd.bin',
    cli.write('in/D.BIN', ''),
    '--replace',
  );
  await cli.fails(/absent/, 'put', 'genie', 'd.bin', 'absent');
  await cli.misused(/--name goes with one/, 'put', 'genie', 'd.bin', 'c.txt', '--name', 'X');
  const { id, revision: last } = await cli.report('info', 'genie');
  assert.equal(last, 2);

  const send = (body) => daemon.fetch('PUT', `/disks/${id}/files`, Buffer.from(body));
  await refused(send('plain'), 400, 'BAD_REQUEST', /multipart/);
  await refused(send('--x\r\nA: b\r\n\r\n1\r\n--x--'), 400, 'BAD_REQUEST', /no filename/);
  await refused(send('--x\r\nA: filename="a"\r\n\r\n1'), 400, 'BAD_REQUEST', /cut short/);
});

test('new takes a volume name, and makes a disk blank again', async (t) => {
  const { cli } = await start(t);
  await cli.run('put', 'ti', cli.write('old.bin', CMD));
  await cli.fails(/--replace/, 'new', 'ti', '--system', 'ti99');
  const blank = ['--system', 'ti99', '--replace', '--volume', 'game', '--geometry', 'dsdd'];
  await cli.says(/Made ti blank .*volume GAME.* revision 3/, 'new', 'ti', ...blank);
  const { volume, files, heads, wipe } = await cli.report('info', 'ti');
  assert.deepEqual([volume, files, heads, wipe], ['GAME', 0, 2, null]);
  await cli.run('undo', 'ti');
  assert.deepEqual(await cli.files('ti'), ['OLD']);

  await cli.says(/^Made fresh \(/, 'new', 'fresh', ...blank);
  await cli.fails(/is a Laser disk/, 'new', 'work', ...blank);
  await cli.fails(/no volume name/, 'new', 'x', '--system', 'laser', '--volume', 'X');
  await cli.run('protect', 'ti', 'on');
  await cli.fails(/protected/, 'new', 'ti', ...blank);
});

test("a Genie's AUTO command is set, shown and cleared", async (t) => {
  const { cli } = await start(t);
  await cli.run('auto', 'genie', 'BASIC RUN "MENU/BAS"');
  await cli.run('auto', 'genie', 'DIR');
  await cli.says(/^DIR$/m, 'auto', 'genie');
  await cli.says(/set AUTO DIR/, 'log', 'genie');
  await cli.run('auto', 'genie', 'X'.repeat(31));
  await cli.fails(/at most 31/, 'auto', 'genie', 'X'.repeat(32));
  await cli.fails(/one line/, 'auto', 'genie', 'A\tB');
  await cli.run('auto', 'genie', '--clear');
  assert.deepEqual(await cli.report('auto', 'genie'), { auto: null });
  await cli.fails(/has no AUTO/, 'auto', 'work', 'DIR');
});

test('a path in place of a disk, and the verb add, get hints', async (t) => {
  const { cli } = await library(t);
  cli.write('GAMES.DSK', 'image');
  await cli.fails(/hubring import GAMES.DSK.*--image GAMES.DSK/s, 'put', 'GAMES.DSK', 'GAMES.DSK');
  await cli.misused(/hubring import.*hubring put/s, 'add');
});
