// The verbs for files and for sectors.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { library } from '../support/command.js';
import { dice, laserImage, laserSectors, SAMPLE_FILES, vzImage } from '../support/disks.js';
import { bytes, le, MODE, Wire } from '../support/wire.js';

const vzFile = (name, type, start, content) =>
  bytes('VZF0', name.padEnd(17, '\0'), type, le(start, 2), content);
const raw = async (cli, ...args) => (await cli.run('get', ...args, '--raw', '-o', '-')).bytes;

/** The sample disk with a bad checksum in ALPHA's first sector, at cylinder 1, sector 0. */
function damagedImage() {
  const image = laserImage();
  image[image.indexOf('a1a1')] ^= 1;
  return image;
}

test('dir lists files in a table and as JSON', async (t) => {
  const { cli, daemon } = await library(t);
  await cli.says(/^ALPHA +B +300 +3 +8000 +812C$.*^3 files, .* free of/ms, 'dir', 'work');
  const { system, revision, files } = await cli.report('dir', 'work');
  assert.deepEqual([system, revision], ['laser', 1]);
  const listed = files.map(({ name, type, size }) => `${name} ${type} ${size}`);
  assert.deepEqual(listed, ['ALPHA B 300', 'BETA B 3000', 'GAMMA B 2']);
  await cli.fails(/revision 9/, 'dir', 'work', '--at', 9);

  await daemon.import('noise', vzImage(dice(1).bytes(640 * 128)));
  assert.equal((await cli.report('dir', 'noise')).files, null);
  await cli.says(/No catalogue/, 'dir', 'noise');
  await cli.fails(/no catalogue/, 'get', 'noise', '--all', '-o', 'out');
});

test('get saves the host form, the raw form, and a file as it was', async (t) => {
  const { cli } = await library(t);
  const saved = await cli.report('get', 'work', 'gamma');
  assert.deepEqual(saved, { path: 'GAMMA.vz', size: 26, revision: 1, warning: null });
  assert.deepEqual(
    cli.read('GAMMA.vz').subarray(4),
    vzFile('GAMMA', 0xf1, 0x8000, 'c3').subarray(4),
  );
  cli.write('GAMMA.vz', 'mine');
  await cli.fails(/GAMMA.vz exists/, 'get', 'work', 'GAMMA');

  await cli.says(/Removed BETA from work \(revision 2\)/, 'rm', 'work', 'beta');
  await cli.fails(/BETA.*--at/s, 'get', 'work', 'BETA');
  await cli.fails(/BETA.*hubring dir/s, 'rm', 'work', 'BETA');
  assert.equal(String(await raw(cli, 'work', 'BETA', '--at', 1)), SAMPLE_FILES.BETA);
});

test('a file name never becomes a path', async (t) => {
  const { cli, daemon } = await library(t);
  const files = { '../UP': 'up', '/TMP/X': 'root', '-RF': 'dash', 'A/B': 'one', 'A:B': 'two' };
  await daemon.import('odd', laserImage(files));
  const { saved } = await cli.report('get', 'odd', '--all', '--raw', '-o', 'out');
  assert.deepEqual(Object.fromEntries(saved.map((f) => [f.name, `${cli.read(f.path)}`])), files);
  await cli.run('get', 'odd', '-o', 'out', '--', '../UP');
  assert.deepEqual(readdirSync(cli.folder), ['out']);
  assert.equal(readdirSync(cli.path('out')).filter((name) => /^\w/.test(name)).length, 6);
});

test('damage is flagged by dir and check, and get needs --salvage', async (t) => {
  const { cli, daemon } = await library(t);
  await cli.says(/work has no faults/, 'check', 'work');
  await daemon.import('bad', damagedImage());
  await cli.says(/^ALPHA .* DAMAGED.*hubring check/ms, 'dir', 'bad');
  assert.match((await cli.fails(null, 'check', 'bad')).stdout, /checksum.*Nothing was repaired/s);
  assert.ok(JSON.parse((await cli.fails(null, 'check', 'bad', '--json')).stdout).faults.length);
  await cli.fails(/--salvage/, 'get', 'bad', 'ALPHA');
  assert.deepEqual(readdirSync(cli.folder), []);
  await cli.says(/warning: /, 'get', 'bad', 'ALPHA', '--salvage', '--raw', '-o', 'left');
  assert.equal(String(cli.read('left')).slice(1), SAMPLE_FILES.ALPHA.slice(1));
  const { stdout } = await cli.fails(/ALPHA/, 'get', 'bad', '--all', '-o', 'out');
  assert.match(stdout, /Saved 2 of 3 files/);

  await daemon.import('unmapped', vzImage(laserSectors(SAMPLE_FILES).fill(0, 15 * 128, 16 * 128)));
  await cli.says(/warning: .*map/, 'get', 'unmapped', 'GAMMA');
});

test('put takes host files, plain bytes and text', async (t) => {
  const { cli } = await library(t);
  const program = bytes(le(0x7af3, 2), le(10, 2), 0xb2, '"HI"', 0, 0, 0);
  cli.write('any.vz', vzFile('HELLO', 0xf0, 0x7ae9, program));
  await cli.says(/Put HELLO on work \(revision 2\)/, 'put', 'work', 'any.vz');
  assert.match((await cli.run('get', 'work', 'HELLO', '--text')).stdout, /^10 PRINT"HI"\n$/);
  await cli.fails(/HELLO.*--replace/s, 'put', 'work', 'any.vz');

  const binary = ['--type', 'B', '--start', '0x9000'];
  await cli.run('put', 'work', '-', '--name', 'HELLO', '--replace', ...binary, { input: 'code' });
  const { files } = await cli.report('dir', 'work');
  assert.equal(files.find(({ name }) => name === 'HELLO').start, 0x9000);
  assert.equal(String(await raw(cli, 'work', 'HELLO')), 'code');

  cli.write('in/notes.txt', Buffer.from('\ufeffONE\r\nTWO\r\n', 'utf16le'));
  assert.equal((await cli.report('put', 'work', 'in/notes.txt', '--text')).file, 'NOTES');
  await cli.run('get', 'work', 'NOTES', '--text', '-o', 'notes');
  assert.equal(String(cli.read('notes')), 'ONE\nTWO\n');

  await cli.fails(/cannot read absent/, 'put', 'work', 'absent');
  await cli.fails(/8/, 'put', 'work', 'any.vz', '--name', 'MUCHTOOLONG');
  await cli.fails(
    /full|free|room/,
    'put',
    'work',
    cli.write('big', 'A\n'.repeat(60_000)),
    '--text',
  );
  assert.equal((await cli.report('info', 'work')).revision, 4);
});

test('mv, undelete and attrib make a revision each', async (t) => {
  const { cli } = await library(t);
  await cli.says(/Renamed alpha to FIRST on work \(revision 2\)/, 'mv', 'work', 'alpha', 'FIRST');
  await cli.fails(/BETA/, 'mv', 'work', 'FIRST', 'BETA');
  await cli.run('rm', 'work', 'GAMMA');
  await cli.says(/^GAMMA .*deleted.*^2 files/ms, 'dir', 'work', '--deleted');
  await cli.fails(/dir --deleted/, 'undelete', 'work', 'NEVER');
  await cli.says(/Brought back THIRD/, 'undelete', 'work', 'GAMMA', '--name', 'THIRD');
  assert.deepEqual(await cli.files('work'), ['FIRST', 'BETA', 'THIRD']);
  await cli.says(
    /Changed BETA on work \(revision 5\)/,
    'attrib',
    'work',
    'BETA',
    '--start',
    '$9000',
  );
  await cli.says(/Nothing changed/, 'attrib', 'work', 'BETA', '--start', 0x9000);
  await cli.fails(/hid/, 'attrib', 'work', 'BETA', '--hidden', 'on');

  await cli.run('new', 'ti', '--system', 'ti99');
  await cli.run('put', 'ti', cli.write('doc', 'text\n'), '--text', '--protected', 'on');
  await cli.fails(/protected/, 'rm', 'ti', 'DOC');
  await cli.run('attrib', 'ti', 'DOC', '--protected', 'off');
  await cli.run('rm', 'ti', 'DOC');
});

test('read and idam find sectors in each way', async (t) => {
  const { cli, daemon } = await library(t);
  await cli.says(/^0000 {2}42 3a 41 4c .* {2}B:ALPHA {3}\.{4},\.$/m, 'read', 'work', 0, 0);
  const wanted = laserSectors(SAMPLE_FILES).subarray(27 * 128, 28 * 128);
  for (const address of [
    [1, '0xB'],
    [1, 1, '--by', 'position'],
    [0, 27, '--by', 'logical'],
  ])
    assert.deepEqual((await cli.run('read', 'work', ...address, '-o', '-')).bytes, wanted);
  assert.equal((await cli.report('read', 'work', 1, 11)).data, wanted.toString('hex'));
  await cli.fails(/sector/, 'read', 'work', 0, 16);
  await cli.fails(/sector|head/, 'idam', 'work', 0, 0, '--head', 1);

  await cli.says(/^ +1 +7 +0 +11 +128 +single +FB +good$/m, 'idam', 'work', 7, 11);
  const { sectors } = await cli.report('idam', 'work', 7);
  assert.equal(sectors.map(({ r }) => r).join(' '), '0 11 6 1 12 7 2 13 8 3 14 9 4 15 10 5');
  await cli.says(/not formatted/, 'idam', 'work', 60);

  await daemon.import('bad', damagedImage());
  await cli.fails(/bad checksum; --salvage/, 'read', 'bad', 1, 0);
  assert.equal((await cli.report('read', 'bad', 1, 0, '--salvage')).sector.state, 'bad_data');
  await cli.fails(/a write would hide/, 'write', 'bad', 1, 0, '--offset', 0, '--hex', '61');
});

test('write takes a file, a filling or a patch, and respects the writer', async (t) => {
  const { cli, daemon } = await library(t);
  const sector = async (...args) => (await cli.run('read', 'work', 39, 15, '-o-', ...args)).bytes;
  const data = dice(2).bytes(128);
  await cli.says(/now at revision 2/, 'write', 'work', 39, 15, cli.write('data', data));
  await cli.run('snapshot', 'work', 'random');
  await cli.says(/stays at revision 2/, 'write', 'work', 39, 15, '-', { input: data });
  await cli.run('write', 'work', 39, 15, '--fill', '0xE5');
  await cli.run('write', 'work', 39, 15, '--offset', 126, '--hex', '48, 49');
  await cli.fails(/pass the end/, 'write', 'work', 39, 15, '--offset', 127, '--hex', '4849');
  await cli.fails(/128/, 'write', 'work', 39, 15, '--hex', '48');
  await cli.fails(/more than 16.0 KB/, 'write', 'work', 39, 15, '/dev/zero');
  assert.deepEqual(await sector(), bytes(Buffer.alloc(126, 0xe5), 'HI'));
  assert.deepEqual(await sector('--at', 'random'), data);

  await cli.run('new', 'genie', '--system', 'genie');
  await cli.run('write', 'genie', 5, 1, '--fill', 1, '--mark', '0xF8');
  assert.equal((await cli.report('idam', 'genie', 5, 1)).sectors[0].mark, 0xf8);

  const wire = await Wire.connect(daemon, { name: 'workbench' });
  await wire.open('work', MODE.WRITE);
  await cli.fails(/workbench/, 'write', 'work', 39, 15, '--fill', 0);
  await wire.close();
});

test('a plain Laser binary loads where free memory begins', async (t) => {
  const { cli } = await library(t);
  await cli.run('put', 'work', cli.write('code.bin', Buffer.from([0, 1, 2])));
  const { files } = await cli.report('dir', 'work');
  const { type, start, size } = files.find(({ name }) => name === 'CODE');
  assert.deepEqual([type, start, size], ['B', 0x7ae9, 3]);
});
