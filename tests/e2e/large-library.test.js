// Jobs on more disks than one commit or one page holds.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { zip } from '../support/archives.js';
import { Command, impostor, library } from '../support/command.js';
import { laserImage, laserSectors } from '../support/disks.js';
import { MODE, Wire } from '../support/wire.js';

const DISKS = 210;
const MAP = 15 * 128;
const names = Array.from({ length: DISKS }, (_, n) => `disk${n}`);
const faulty = (name) => laserSectors({ LOST: name }).fill(0, MAP, MAP + 128);

test('import, check and export leave out no disk beside a busy writer', async (t) => {
  const { daemon, cli } = await library(t);
  cli.write('all.zip', zip(names.map((name) => [`${name}.bin`, faulty(name)])));
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  let writes = 0;
  let over = false;
  const writing = (async () => {
    while (!over) await wire.write(39, 0, Buffer.alloc(128, String(++writes).padEnd(8)));
  })();
  const { imported, results } = await cli.report('import', 'all.zip').finally(() => (over = true));
  await writing;
  await wire.close();
  assert.equal(imported, DISKS);
  assert.deepEqual(
    results.map(({ disk }) => disk.name),
    names,
  );
  const verified = await cli.report('verify');
  assert.deepEqual([verified.revisions, verified.flaws], [1 + DISKS + writes, []]);

  const { checked, damaged } = JSON.parse((await cli.attempt('check', '--all', '--json')).stdout);
  assert.equal(checked, 1 + DISKS);
  assert.deepEqual(
    damaged.map(({ disk, faults }) => `${disk.name} ${faults[0].file}`),
    names.map((name) => `${name} LOST`),
  );

  const { saved } = await cli.report('export', '--all', '-o', 'out');
  assert.equal(saved.length, 1 + DISKS);
  for (const name of names) assert.deepEqual(cli.read(`out/${name}.bin`), faulty(name));
});

test('an import counts each result once, however the list is laid out or cut off', async (t) => {
  const item = JSON.stringify({ result: 'imported', reason: 'imported', label: 'imported' });
  const whole = JSON.parse(`{"results":[${item},${item}]}`);
  let body;
  const server = await impostor(t, (request, response) =>
    request.resume().on('end', () => response.end(body)),
  );
  const cli = new Command(t, server);
  cli.write('disk.dsk', laserImage());
  for (body of [JSON.stringify(whole), JSON.stringify(whole, null, 2)])
    await cli.says(/^2 imported/m, 'import', 'disk.dsk');

  body = `{"results":[\n${item},\n${item},\n{"res`;
  const { status, stdout, stderr } = await cli.attempt('import', 'disk.dsk');
  assert.equal(status, 1);
  assert.match(stdout, /^2 imported/m);
  assert.match(stderr, /stopped before its end/);
});
