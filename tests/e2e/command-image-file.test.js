// --image: the file verbs on a plain image file, with no server.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { Command, HUBRING } from '../support/command.js';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

function start(t) {
  const cli = new Command(t, { url: 'not a server' });
  mkdirSync((cli.env.TMPDIR = cli.path('tmp')));
  cli.write('work.dsk', laserImage(), { mode: 0o640 });
  cli.write('code.bin', Buffer.from([0xc9, 1]));
  return { cli, leftovers: () => readdirSync(cli.env.TMPDIR) };
}

test('every file verb works on an image file', async (t) => {
  const { cli, leftovers } = start(t);
  symlinkSync('work.dsk', cli.path('link.dsk'));
  const image = ['--image', 'link.dsk'];
  await cli.says(/^Put CODE on link.dsk\.$/m, 'put', ...image, 'code.bin');
  await cli.run('mv', ...image, 'CODE', 'GAME');
  await cli.run('attrib', ...image, 'GAME', '--start', '9000h');
  await cli.run('rm', ...image, '*A');
  await cli.run('undelete', ...image, 'BETA');
  await cli.says(/^BETA.*^GAME +B +2 +1 +9000.*^2 files/ms, 'dir', ...image);
  await cli.says(/no faults/, 'check', ...image);
  const got = await cli.run('get', ...image, 'GAME', '--raw', '-o', '-');
  assert.deepEqual(got.bytes, cli.read('code.bin'));

  await cli.run('new', '--image', 'other.dsk', '--system', 'laser');
  await cli.says(/Copied GAME to other.dsk/, 'cp', ...image, 'G*', 'other.dsk');
  assert.deepEqual(await cli.files('--image', 'other.dsk'), ['GAME']);

  assert.ok(lstatSync(cli.path('link.dsk')).isSymbolicLink());
  assert.equal(statSync(cli.path('work.dsk')).mode & 0o777, 0o640);
  assert.equal(cli.read('work.dsk').length, laserImage().length);
  assert.deepEqual(leftovers(), []);
});

test('new makes an image in the container that its name asks for', async (t) => {
  const { cli } = start(t);
  const make = ['new', '--image', 'boot.jv3', '--system', 'genie'];
  await cli.says(/genie, jv3/, ...make);
  await cli.run('auto', '--image', 'boot.jv3', 'DIR');
  await cli.says(/volume BOOT.*^AUTO DIR/ms, 'dir', '--image', 'boot.jv3');
  await cli.fails(/exists; --replace/, ...make);
  await cli.run(...make, '--replace', '--volume', 'NEW');
  const { volume, auto } = await cli.report('dir', '--image', 'boot.jv3');
  assert.deepEqual([volume, auto], ['NEW', null]);
});

test('a failure leaves the image as it was', async (t) => {
  const { cli, leftovers } = start(t);
  cli.write('big.bin', Buffer.alloc(100000));
  await cli.fails(/full/, 'put', '--image', 'work.dsk', 'code.bin', 'big.bin');
  assert.deepEqual(cli.read('work.dsk'), laserImage());

  const packed = gzipSync(laserImage());
  await cli.fails(/is packed/, 'put', '--image', cli.write('work.dsk.gz', packed), 'code.bin');
  assert.deepEqual(cli.read('work.dsk.gz'), packed);
  await cli.says(/ALPHA/, 'dir', '--image', 'work.dsk.gz');

  await cli.fails(/absent.dsk/, 'put', '--image', 'absent.dsk', 'code.bin');
  await cli.fails(/image/, 'dir', '--image', 'code.bin');
  await cli.misused(/--image and --at/, 'dir', '--image', 'work.dsk', '--at', 1);
  assert.deepEqual(leftovers(), []);
});

test('commands that run side by side lose none of the files', async (t) => {
  const { cli } = start(t);
  const names = ['N1', 'N2', 'N3', 'N4'];
  await Promise.all(
    names.map((n) => cli.run('put', '--image', 'work.dsk', 'code.bin', '--name', n)),
  );
  assert.deepEqual((await cli.files('--image', 'work.dsk')).slice(3).sort(), names);
});

test('the private server goes when the command is killed', async (t) => {
  const { cli, leftovers } = start(t);
  const words = ['put', '--image', 'work.dsk', '-', '--name', 'X'];
  const waiting = spawn(HUBRING, words, { cwd: cli.folder, env: cli.env });
  t.after(() => waiting.kill('SIGKILL'));
  const started = (folder) => readdirSync(cli.path(`tmp/${folder}`)).includes('library.db');
  await until(() => leftovers().some(started));
  waiting.kill('SIGKILL');
  await until(() => leftovers().length === 0);
  assert.deepEqual(cli.read('work.dsk'), laserImage());
});
