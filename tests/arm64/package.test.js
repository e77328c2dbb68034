// The arm64 package's programs under qemu-user, beside this machine's own.
import assert from 'node:assert/strict';
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { BUILD, Daemon, execute, ROOT } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { doTheMainJob } from '../support/main-job.js';

const OUTPUT = join(ROOT, 'build');
const deb = join(
  OUTPUT,
  readdirSync(OUTPUT).find((name) => /^hubring_.*_arm64\.deb$/.test(name)),
);
const programs = mkdtempSync(join(tmpdir(), 'hubring-arm64-'));

before(async () => {
  assert.equal((await execute('dpkg-deb', ['--extract', deb, programs])).status, 0);
  const emulator = `qemu-aarch64 -L '${join(OUTPUT, 'arm64/sysroot')}'`;
  for (const name of ['hubring', 'hubringd'])
    writeFileSync(
      join(programs, name),
      `#!/bin/sh\nexec ${emulator} "\${0%/*}/usr/bin/${name}" "$@"`,
      {
        mode: 0o755,
      },
    );
});
after(() => rmSync(programs, { recursive: true }));

test('the package is for arm64, and names the libraries that it needs', async () => {
  const { stdout } = await execute('dpkg-deb', ['--field', deb, 'Architecture', 'Depends']);
  assert.match(stdout, /^Architecture: arm64$/m);
  for (const library of [
    /libc6 \(/,
    /libsqlite3-0/,
    /libarchive13/,
    /libwebsockets-evlib-uv/,
    /libfuse3/,
  ])
    assert.match(stdout, library);
  assert.doesNotMatch(stdout, /cross/);
});

/** Starts the programs in `folder` on the database of `daemon`, which must show the same disk. */
async function moveLibrary(t, daemon, folder) {
  const view = (at) => Promise.all(['log', 'dir'].map((verb) => at.report(verb, 'work')));
  const before = await view(daemon);
  await daemon.stop();
  const next = Object.assign(new Daemon(), { programs: folder });
  t.after(() => next.dispose());
  copyFileSync(daemon.database, next.database);
  await next.start();
  assert.deepEqual(await view(next), before);
  await next.run('verify');
  return next;
}

test('it does the main job, and its database moves to this machine and back', async (t) => {
  const native = await moveLibrary(t, await doTheMainJob(t, programs), BUILD);
  writeFileSync(native.path('note'), 'written on the other machine');
  await native.run('put', 'work', 'note');
  const image = (await native.run('export', 'work', '-o', '-')).bytes;
  assert.notDeepEqual(image, laserImage());

  const back = await moveLibrary(t, native, programs);
  assert.deepEqual((await back.run('export', 'work', '-o', '-')).bytes, image);
  await back.run('rollback', 'work', '1');
  assert.deepEqual((await back.run('export', 'work', '-o', '-')).bytes, laserImage());
});
