// Renaming snapshots, and finding an episode by any of its revisions.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { library } from '../support/command.js';
import { Daemon, ROOT } from '../support/daemon.js';
import { MODE, Wire } from '../support/wire.js';

test('a snapshot is renamed, and keeps its revision', async (t) => {
  const { cli } = await library(t);
  const snapshots = async () => (await cli.report('snapshot', 'work')).snapshots;
  await cli.run('snapshot', 'work', 'found');
  await cli.run('rm', 'work', 'ALPHA');
  await cli.run('snapshot', 'work', 'tidied');
  const [tidied, found] = await snapshots();

  await cli.fails(/already has .*TIDIED/, 'snapshot', 'work', 'found', '--rename', 'TIDIED');
  await cli.fails(/no snapshot named "lost"/, 'snapshot', 'work', 'lost', '--rename', 'new');
  await cli.fails(/cannot be a number/, 'snapshot', 'work', 'found', '--rename', '7');
  await cli.misused(/NAME is missing/, 'snapshot', 'work', '--rename', 'new');
  await cli.misused(/--rename/, 'snapshot', 'work', 'found', '--rename', 'new', '--delete');
  const name = `Wie's "gefunden" wurde; ü`;
  await cli.run('snapshot', 'work', 'found', '--rename', 'Found');
  await cli.run('snapshot', 'work', 'FOUND', '--rename', name);
  assert.deepEqual(await snapshots(), [tidied, { ...found, name }]);
  assert.ok((await cli.files('work', '--at', name)).includes('ALPHA'));
});

test('an episode is found by any of its revisions', async (t) => {
  const { cli, daemon } = await library(t, { args: ['--episode-gap', '3600'] });
  const wire = await Wire.connect(daemon);
  await wire.open('work', MODE.WRITE);
  for (const r of [0, 1, 2, 3]) await wire.write(39, r, Buffer.alloc(128, 'text'));
  await cli.run('rollback', 'work', 1);
  const { episode, kept } = await cli.report('log', 'work', '--revision', 3);
  assert.deepEqual([episode.first, episode.last, kept], [2, 5, [{ first: 2, last: 5 }]]);
  await cli.says(/2-5 .* changed 4 sectors\n.*can be read: 2-5/, 'log', 'work', '--revision', 5);
  await cli.fails(/no revision 7/, 'log', 'work', '--revision', 7);
});

test('a pruned revision still finds its episode, which says what is left', async (t) => {
  const daemon = new Daemon();
  t.after(() => daemon.dispose());
  writeFileSync(daemon.database, gunzipSync(readFileSync(join(ROOT, 'tests/formats/1.db.gz'))));
  daemon.token = JSON.parse(readFileSync(join(ROOT, 'tests/formats/1.json'))).secret;
  await daemon.start();
  const { stdout } = await daemon.run('log', 'old', '--revision', 2);
  assert.match(stdout, /2-151 .*\[half way\]\n.*can be read: 70, 151\./);
});
