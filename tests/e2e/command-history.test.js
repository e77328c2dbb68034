// The verbs for history, drives and upkeep.
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { Command, impostor, library } from '../support/command.js';
import { dice, laserImage } from '../support/disks.js';
import { MODE, OP, Wire } from '../support/wire.js';

async function wipe(daemon) {
  const wire = await Wire.connect(daemon, { name: 'laser310' });
  await wire.open('work', MODE.WRITE);
  const last = await wire.init();
  await wire.call(OP.CLOSE);
  await wire.close();
  return last;
}

test('an INIT is shown as a wipe, and undone', async (t) => {
  const { cli, daemon } = await library(t);
  await cli.fails(/undo|nothing/, 'undo', 'work');
  await cli.fails(/wipe/, 'undo', 'work', '--wipe');
  const last = await wipe(daemon);
  await cli.says(/WIPED/, 'list');
  await cli.says(/Wiped by laser310 .* 3 files lost.\n.*hubring undo work --wipe/, 'info', 'work');
  await cli.says(RegExp(`^ *2-${last} .* wipe +laser310 +wiped: 3 files lost`, 'm'), 'log', 'work');
  const blank = await cli.image('work');

  await cli.says(RegExp(`at revision 1 .*\n.*hubring rollback work ${last}\n`), 'undo', 'work');
  assert.deepEqual(await cli.image('work'), laserImage());
  await cli.run('rollback', 'work', last);
  assert.deepEqual(await cli.image('work'), blank);
  const { episodes } = await cli.report('log', 'work');
  assert.deepEqual(
    episodes.map(({ kind }) => kind),
    ['rollback', 'rollback', 'wipe', 'import'],
  );
  assert.deepEqual([episodes[0].client, episodes[0].first], ['tester', last + 2]);
});

test('undo --wipe goes past later work, and says where that is', async (t) => {
  const { cli, daemon } = await library(t);
  const last = await wipe(daemon);
  await cli.run('put', 'work', cli.write('new', 'NEW\n'), '--text');
  await cli.says(
    RegExp(`1 file saved since the wipe.* --at ${last + 1}`),
    'undo',
    'work',
    '--wipe',
  );
  assert.deepEqual(await cli.image('work'), laserImage());
  assert.deepEqual(await cli.files('work', '--at', last + 1), ['NEW']);

  await wipe(daemon);
  assert.notEqual((await cli.report('info', 'work')).wipe, null);
  assert.equal((await cli.report('dismiss', 'work')).wipe, null);
});

test('snapshot, diff, rollback and fork', async (t) => {
  const { cli } = await library(t);
  await cli.says(/has no snapshots/, 'snapshot', 'work');
  await cli.run('mv', 'work', 'ALPHA', 'FIRST');
  await cli.says(
    /Revision 1 of work is the snapshot 'as new'/,
    'snapshot',
    'work',
    'as new',
    '--at=1',
  );
  await cli.fails(/as new/, 'snapshot', 'work', 'as new');
  await cli.says(/^as new +1 /m, 'snapshot', 'work');
  await cli.says(/import .*\[as new\]/, 'log', 'work');
  await cli.run('rm', 'work', 'GAMMA');
  const table = /^renamed +FIRST +ALPHA$.*^changed +0 +0 +0, 15$.*1 to 3, 2 files and 2 sectors/ms;
  await cli.says(table, 'diff', 'work', 'as new');
  assert.equal((await cli.report('diff', 'work', 2, 3)).files[0].change, 'removed');
  await cli.fails(/never/, 'diff', 'work', 'never');

  await cli.says(/Made copy \(laser, vz, 3 files\) from work/, 'fork', 'work', 'copy', '--at', 2);
  await cli.fails(/copy/, 'fork', 'work', 'copy');
  assert.deepEqual(await cli.files('copy'), ['FIRST', 'BETA', 'GAMMA']);
  await cli.fails(/99/, 'rollback', 'work', 99);
  assert.equal((await cli.report('rollback', 'work', 'as new')).restored, 1);
  await cli.says(/Nothing changed/, 'rollback', 'work', 1);
  assert.deepEqual(await cli.image('work'), laserImage());
  await cli.run('snapshot', 'work', 'as new', '--delete');
  assert.deepEqual((await cli.report('snapshot', 'work')).snapshots, []);
});

test('log says when it stops short', async (t) => {
  const { cli, daemon } = await library(t);
  const { id } = await cli.report('info', 'work');
  for (let start = 1; start <= 101; start++)
    await daemon.api('PATCH', `/disks/${id}/file`, { name: 'GAMMA', start });
  const some = await cli.says(/older episodes: --all/, 'log', 'work');
  assert.equal(some.stdout.trim().split('\n').length, 1 + 100);
  const { episodes, more } = await cli.report('log', 'work', '--all');
  assert.deepEqual([episodes.length, episodes.at(-1).kind, more], [102, 'import', false]);
});

test('drives, insert, eject and evict', async (t) => {
  const { cli, daemon } = await library(t);
  await cli.says(/No client is connected/, 'drives');
  await cli.fails(/absent/, 'insert', 'bridge', 1, 'absent');
  await cli.says(/work is in drive 1 of bridge/, 'insert', 'bridge', 1, 'WORK');
  await cli.says(/^bridge +1 +work +away$/m, 'drives');
  await cli.fails(/writ/, 'evict', 'work');

  const bridge = await Wire.connect(daemon, { name: 'bridge' });
  await bridge.open('', MODE.WRITE, { unit: 1 });
  await cli.says(/^bridge +1 +work +connected$.*^work +bridge +1 +write$/ms, 'drives');
  await cli.says(/in use by bridge/, 'list');
  await cli.says(/Took work from bridge/, 'evict', 'work');
  await assert.rejects(bridge.write(1, 0, Buffer.alloc(128)), { status: 'STALE' });
  await cli.run('eject', 'bridge', 1);
  await cli.says(/^bridge +1 +\(empty\)/m, 'drives');
  await cli.run('eject', 'bridge', 1, '--forget');
  assert.ok((await cli.report('drives')).drives.every(({ unit }) => unit === null));
  await bridge.close();
});

test('a backup is private, and a server can start from it', async (t) => {
  const { cli, daemon } = await library(t);
  await cli.run('rm', 'work', 'ALPHA');
  const { size } = await cli.report('backup', 'copy.db');
  const status = statSync(cli.path('copy.db'));
  assert.deepEqual([status.size, status.mode & 0o777], [size, 0o600]);
  await cli.fails(/copy.db exists/, 'backup', 'copy.db');
  await cli.fails(/database in use/, 'backup', daemon.database, '--overwrite');

  await cli.run('rm', 'work', 'BETA');
  await daemon.stop();
  copyFileSync(cli.path('copy.db'), daemon.database);
  await daemon.start();
  assert.deepEqual(await cli.files('work'), ['BETA', 'GAMMA']);
  assert.deepEqual(await cli.image('work', '--at', 1), laserImage());
});

test('verify gives status 1 for a flipped bit', async (t) => {
  const { cli, daemon } = await library(t);
  const data = dice(3).bytes(128);
  await cli.run('write', 'work', 39, 15, '-', { input: data });
  await cli.says(/Checked 1 disk and 2 revisions: no flaws/, 'verify');
  await daemon.stop();
  const database = readFileSync(daemon.database);
  database[database.indexOf(data)] ^= 1;
  writeFileSync(daemon.database, database);
  await daemon.start();
  assert.match((await cli.fails(null, 'verify')).stdout, /^work +2 .*: \d+ flaws?\.$/ms);
});

test('prune spares what is new', async (t) => {
  const { cli, daemon } = await library(t);
  await wipe(daemon);
  await cli.says(/^Would discard 0 revisions/, 'prune', '--dry-run');
  await cli.says(/^Discarded 0 revisions/, 'prune', 'work', '--days', 30);
  await cli.fails(/absent/, 'prune', 'absent');
});

test('prune passes on the disk, the days and the dry run', async (t) => {
  let asked;
  const server = await impostor(t, (request, response) => {
    asked = `${request.method} ${request.url}`;
    response.end('{"id": 7, "disks": 1, "removed": 39, "dry_run": true}');
  });
  const cli = new Command(t, server);
  await cli.says(/^Would discard 39 revisions of 1 disk\./, 'prune', 'a', '-n', '--days=90');
  assert.equal(asked, 'POST /api/v1/prune?disk=7&days=90&dry_run=true');
});
