// The folder that `hubring mount` shows.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { test } from 'node:test';
import { execute, until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import {
  Mount,
  arrives,
  diskNamed,
  diskNames,
  exported,
  isSpooled,
  needsFuse,
  startLibrary,
  stateFiles,
} from '../support/emulator.js';

const ORIGINAL = laserImage();
const [ONE, TWO] = [laserImage({ ONE: '1' }), laserImage({ TWO: '2' })];

const scenario = (title, body) =>
  test(title, needsFuse, async (t) => {
    const daemon = await startLibrary(t);
    const mount = await Mount.start(daemon);
    await body({ daemon, mount, work: mount.path('work.dsk') });
  });

function readAll(descriptor) {
  const buffer = Buffer.alloc(2 * ORIGINAL.length);
  return buffer.subarray(0, fs.readSync(descriptor, buffer, 0, buffer.length, 0));
}

scenario('disks are files, also in each format that holds them', async ({ daemon, mount }) => {
  for (const name of ['.a/b', '%2F 100%', 'Grüße.v2']) await daemon.import(name, ONE);
  const odd = ['%252F 100%.dsk', '%2Ea%2Fb.dsk', 'Grüße.v2.dsk'];
  assert.deepEqual(fs.readdirSync(mount.path()).sort(), [...odd, 'as', 'work.dsk']);
  for (const name of odd) assert.ok(ONE.equals(fs.readFileSync(mount.path(name))), name);
  assert.equal(fs.statSync(mount.path('WORK.DSK')).size, ORIGINAL.length);
  assert.ok(!fs.existsSync(mount.path('work.mfi')));

  assert.ok(fs.readdirSync(mount.path('as')).includes('hfe'));
  assert.ok(fs.readdirSync(mount.path('as/mfi')).includes('work.mfi'));
  assert.deepEqual(fs.readdirSync(mount.path('as/jv1')), []);
  const converted = await exported(daemon, 'Grüße.v2', { format: 'mfi' });
  assert.ok(converted.equals(fs.readFileSync(mount.path('as/mfi/Grüße.v2.mfi'))));
  fs.writeFileSync(mount.path('as/mfi/work.mfi'), converted);
  assert.ok(ONE.equals(await exported(daemon)));
});

scenario('changes made elsewhere show at once', async ({ daemon, mount, work }) => {
  const reader = fs.openSync(work, 'r');
  assert.ok(ORIGINAL.equals(readAll(reader)));
  await daemon.api('PUT', `/disks/${(await diskNamed(daemon)).id}/image`, ONE);
  assert.ok(ONE.equals(readAll(reader)));
  fs.closeSync(reader);

  await daemon.run('protect', 'work', 'on');
  assert.equal(fs.statSync(work).mode & 0o777, 0o444);
  assert.throws(() => fs.openSync(work, 'r+'), { code: 'EACCES' });
  assert.throws(() => fs.truncateSync(work), { code: 'EACCES' });
  await daemon.run('rename', 'work', 'play');
  assert.ok(!fs.existsSync(work) && ONE.equals(fs.readFileSync(mount.path('play.dsk'))));
});

scenario('a second writer is refused, and reads', async ({ daemon, mount, work }) => {
  const writer = fs.openSync(work, 'r+');
  for (const path of [work, mount.path('as/mfi/work.mfi')])
    assert.throws(() => fs.openSync(path, 'r+'), { code: 'EACCES' });
  fs.writeFileSync(mount.path('next'), TWO);
  assert.equal((await execute('mv', ['-f', mount.path('next'), work])).status, 1);
  const reader = fs.openSync(work, 'r');
  fs.writeSync(writer, ONE);
  fs.fsyncSync(writer);
  assert.ok(ONE.equals(await exported(daemon)) && ONE.equals(readAll(reader)));

  // After a rollback, all but the old writer have the restored disk.
  await daemon.run('undo', 'work');
  assert.ok(ORIGINAL.equals(readAll(reader)) && ONE.equals(readAll(writer)));
  fs.writeFileSync(work, TWO);
  fs.writeSync(writer, ORIGINAL, 0, ORIGINAL.length, 0);
  for (const descriptor of [writer, reader]) fs.closeSync(descriptor);
  assert.ok(TWO.equals(await exported(daemon)));
  assert.ok(ORIGINAL.equals(await exported(daemon, 'work (2)')));
});

scenario('a writer that closes each time does not undo a rollback', async ({ daemon, work }) => {
  const patch = (image) => fs.writeFileSync(work, image.subarray(0, 5000), { flag: 'r+' });
  fs.writeFileSync(work, ONE);
  await daemon.run('undo', 'work');
  for (const image of [TWO, ONE]) {
    patch(image);
    assert.ok(image.equals(await exported(daemon, 'work (2)')));
  }
  assert.deepEqual(await diskNames(daemon), ['work', 'work (2)']);
  assert.ok(ORIGINAL.equals(fs.readFileSync(work)));
  fs.writeFileSync(work, TWO);
  assert.ok(TWO.equals(await exported(daemon)));
});

scenario('nor does it while the server is away', async ({ daemon, work }) => {
  fs.writeFileSync(work, ONE);
  await daemon.run('undo', 'work');
  fs.statSync(work);
  await daemon.kill();
  fs.writeFileSync(work, TWO);
  await daemon.start();
  await arrives(daemon, TWO, 'work (2)');
  assert.ok(ORIGINAL.equals(await exported(daemon)));
});

scenario('an old view is not put over a later save', async ({ daemon, mount, work }) => {
  await daemon.import('other', TWO);
  const converted = await exported(daemon, 'other', { format: 'mfi' });
  fs.readFileSync(mount.path('as/mfi/work.mfi'));
  fs.writeFileSync(work, ONE);
  await daemon.kill();
  fs.writeFileSync(mount.path('as/mfi/work.mfi'), converted);
  await daemon.start();
  await arrives(daemon, TWO, 'work (2)');
  assert.ok(ONE.equals(await exported(daemon)));
});

scenario('nothing of one library shows in another', async ({ daemon, mount, work }) => {
  fs.readFileSync(work);
  await daemon.kill();
  daemon.database = daemon.path('another.db');
  await daemon.start();
  await daemon.import('play', ONE);
  assert.ok(ONE.equals(fs.readFileSync(mount.path('play.dsk'))));
});

test('a mount under nohup outlives a hangup', needsFuse, async (t) => {
  const daemon = await startLibrary(t);
  const mount = await Mount.start(daemon, ['nohup']);
  mount.process.kill('SIGHUP');
  fs.writeFileSync(mount.path('work.dsk'), ONE);
  assert.ok(ONE.equals(await exported(daemon)));
});

scenario('fsync waits for the server', async ({ daemon, work }) => {
  const file = await open(work, 'r+');
  await daemon.kill();
  await file.write(ONE);
  let synced = false;
  const syncing = file.sync().then(() => (synced = true));
  await isSpooled(daemon, ONE);
  assert.ok(ONE.equals(fs.readFileSync(work)) && !synced);
  await daemon.start();
  await syncing;
  assert.ok(ONE.equals(await exported(daemon)));
  await file.close();
});

scenario('fsync fails if the server stays away', async ({ daemon, work }) => {
  const writer = fs.openSync(work, 'r+');
  await daemon.kill();
  fs.writeSync(writer, ONE);
  assert.throws(() => fs.fsyncSync(writer), { code: 'EIO' });
  await daemon.start();
  await arrives(daemon, ONE);
  fs.closeSync(writer);
});

scenario('what is written to a purged disk becomes a new one', async ({ daemon, mount, work }) => {
  const writer = fs.openSync(work, 'r+');
  const { id } = await diskNamed(daemon);
  await daemon.run('evict', 'work');
  await daemon.run('delete', 'work');
  await daemon.api('POST', `/disks/${id}/purge`);
  fs.writeSync(writer, ONE);
  fs.fsyncSync(writer);
  assert.ok(ONE.equals(await exported(daemon)));
  fs.closeSync(writer);
  await mount.says(/it was deleted[^]*new disk "work"/);
});

scenario('fsync sends no half-written file', async ({ daemon, work }) => {
  const writer = fs.openSync(work, 'w');
  for (const part of [ONE.subarray(0, 10), ONE.subarray(10, 60_000), ONE.subarray(60_000)]) {
    assert.equal((await diskNamed(daemon)).revision, 1);
    fs.writeSync(writer, part);
    fs.fsyncSync(writer);
  }
  assert.ok(ONE.equals(await exported(daemon)));
  fs.closeSync(writer);
});

scenario('copying an image in imports it', async ({ daemon, mount }) => {
  fs.writeFileSync(daemon.path('GAME.DVZ'), ONE);
  assert.equal((await execute('cp', ['-p', daemon.path('GAME.DVZ'), mount.path()])).status, 0);
  assert.ok(ONE.equals(await exported(daemon, 'GAME')));
  assert.ok(ONE.equals(fs.readFileSync(mount.path('GAME.DVZ'))));

  // As a browser downloads, and as an emulator goes on with a disk that it made.
  fs.writeFileSync(mount.path('new.dsk.part'), ONE);
  fs.renameSync(mount.path('new.dsk.part'), mount.path('new.dsk'));
  const made = fs.openSync(mount.path('made.dsk'), 'w');
  fs.writeSync(made, ONE);
  fs.fsyncSync(made);
  fs.writeSync(made, TWO, 0, TWO.length, 0);
  fs.closeSync(made);
  assert.ok(TWO.equals(await exported(daemon, 'made')));

  fs.writeFileSync(mount.path('junk.dsk'), 'junk');
  await mount.says(/junk.dsk is not imported/);
  await daemon.kill();
  fs.writeFileSync(mount.path('late.dsk'), TWO);
  await daemon.start();
  await arrives(daemon, TWO, 'late');
  assert.deepEqual(await diskNames(daemon), ['GAME', 'late', 'made', 'new', 'work']);
  await mount.quit();
  assert.deepEqual(
    stateFiles(daemon, '').map((path) => fs.readFileSync(path, 'utf8')),
    ['junk'],
  );
});

scenario('saving by way of other names changes the one disk', async ({ daemon, mount, work }) => {
  fs.renameSync(work, `${work}.bak`);
  fs.writeFileSync(work, ONE);
  assert.ok(ORIGINAL.equals(fs.readFileSync(`${work}.bak`)));
  assert.ok(ONE.equals(await exported(daemon)));
  fs.unlinkSync(`${work}.bak`);

  fs.writeFileSync(mount.path('tmp1.dsk'), TWO);
  fs.renameSync(mount.path('tmp1.dsk'), work);
  assert.ok(TWO.equals(await exported(daemon)));

  const stillOpen = fs.openSync(mount.path('.work'), 'w');
  fs.writeSync(stillOpen, ONE.subarray(0, 5000));
  fs.renameSync(mount.path('.work'), work);
  fs.writeSync(stillOpen, ONE.subarray(5000));
  fs.closeSync(stillOpen);
  assert.ok(ONE.equals(await exported(daemon)));
  assert.equal((await diskNamed(daemon)).revision, 4);

  assert.throws(() => fs.unlinkSync(work), { code: 'EPERM' });
  fs.renameSync(work, mount.path('play.dsk'));
  assert.deepEqual(fs.readdirSync(mount.path()).sort(), ['as', 'play.dsk']);
  await until(() => !stateFiles(daemon, '').length);
});

scenario('a killed mount can be mounted again, a live one not', async ({ daemon, mount, work }) => {
  const again = await daemon.attempt('mount', mount.path());
  assert.match(again.stderr, /not empty, or is mounted already/);
  fs.readFileSync(work);
  await daemon.kill();
  fs.writeFileSync(work, ONE);
  fs.writeFileSync(mount.path('late.dsk'), TWO);
  await mount.kill();
  await daemon.start();

  const second = await Mount.start(daemon);
  assert.ok(ONE.equals(await exported(daemon)) && TWO.equals(await exported(daemon, 'late')));
  assert.equal((await execute('fusermount3', ['-u', second.path()])).status, 0);
  assert.equal(await second.exited, 0);
});
