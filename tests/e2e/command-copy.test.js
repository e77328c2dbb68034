// `cp`, wildcards, and what `check` says of each fault.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { library } from '../support/command.js';
import { laserImage } from '../support/disks.js';
import { refused } from '../support/http.js';

function wornImage() {
  const image = laserImage();
  image[image.indexOf('a1a1')] ^= 1;
  return image;
}

test('cp brings a file back from an old revision, as it was', async (t) => {
  const { cli } = await library(t);
  await cli.run('put', 'work', cli.write('data.bin', 'A\r\nB\n\0\xff'), '--raw', '--type', 'D');
  const state = async () => [
    (await cli.report('dir', 'work')).files.at(-1),
    (await cli.run('get', 'work', 'DATA', '--raw', '-o', '-')).bytes,
  ];
  const before = await state();
  await cli.run('put', 'work', 'data.bin', '--raw', '--type', 'B', '--replace');

  const back = ['cp', 'work', 'data', 'work', '--at', 2];
  await cli.fails(/DATA is already.*--replace/s, ...back);
  await cli.says(/^Replaced DATA on work \(revision 4\)/, ...back, '--replace');
  assert.deepEqual(await state(), before);
  await cli.says(/^Nothing changed/, ...back, '--replace');
  await cli.says(/^Copied OLD to work/, ...back, '--name', 'old');
  await cli.says(/copied from revision 2; added OLD/, 'log', 'work');
});

test('cp takes wildcards, and only a disk of the same system', async (t) => {
  const { cli, daemon } = await library(t);
  await cli.run('new', 'other', '--system', 'laser');
  await cli.run('new', 'ti', '--system', 'ti99');
  await cli.fails(/Laser disk.*TI-99\/4 disk/, 'cp', 'work', 'ALPHA', 'ti');
  await cli.fails(/absent/, 'cp', 'work', 'ALPHA', 'absent');

  await daemon.import('worn', wornImage());
  await cli.fails(/ALPHA is damaged.*--salvage/s, 'cp', 'worn', 'ALPHA', 'other');
  await cli.run('delete', 'worn');
  await cli.fails(/left out: ALPHA is damaged/, 'cp', 'worn', '*', 'other', '--bin');
  assert.deepEqual(await cli.files('other'), ['BETA', 'GAMMA']);
  const { id, revision } = await cli.report('info', 'other');
  assert.equal(revision, 2);

  const copy = (body) => daemon.fetch('POST', `/disks/${id}/file/copy`, body);
  await refused(copy({ from_disk: 1, name: 'ALPHA', if_revision: 1 }), 409, 'STALE');
  await refused(copy({ from_disk: 99, name: 'ALPHA' }), 404, 'NO_DISK');
  await refused(copy({}), 400, 'BAD_REQUEST', /name or match/);
});

test('get and rm take wildcards', async (t) => {
  const { cli } = await library(t);
  await cli.says(/Saved 2 of 2/, 'get', 'work', '?????');
  assert.deepEqual(readdirSync(cli.folder), ['ALPHA.vz', 'GAMMA.vz']);
  await cli.run('get', 'work', 'b*', '-o', 'out');
  assert.deepEqual(readdirSync(cli.path('out')), ['BETA.vz']);
  assert.equal((await cli.run('get', 'work', 'g*', '--raw', '-o', '-')).stdout, 'c3');
  await cli.fails(/matches 3 files/, 'get', 'work', '*', '-o', '-');
  await cli.fails(/no file "x\*"/, 'get', 'work', 'x*');

  await cli.says(/Removed ALPHA.*revision 2.*Removed GAMMA.*revision 2/s, 'rm', 'work', '?????');
  await cli.fails(/no file on the disk matches/, 'rm', 'work', '?????');
  assert.deepEqual(await cli.files('work'), ['BETA']);
});

test('check gives each fault its severity, file and position', async (t) => {
  const { cli, daemon } = await library(t);
  await daemon.import('worn', wornImage());
  assert.match((await cli.fails(null, 'check', 'worn')).stdout, /^data lost +sector +ALPHA /m);
  const { faults } = JSON.parse((await cli.fails(null, 'check', 'worn', '--json')).stdout);
  assert.deepEqual(
    faults.map((f) => [f.severity, f.file, f.sectors, f.cylinder, f.head, f.r]),
    Array(2).fill(['data_lost', 'ALPHA', 1, 1, 0, 0]),
  );
});
