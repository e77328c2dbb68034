// File commands through the real command and daemon, and MAME's imgtool as a second reader.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';

import { Daemon, execute } from '../support/daemon.js';

const TIFILES_HEADER = 128;
const needsImgtool = { skip: Boolean(spawnSync('imgtool').error) && 'no imgtool' };

const noise = (seed, size) => createHash('shake128', { outputLength: size }).update(seed).digest();

function put(daemon, disk, name, content, ...options) {
  writeFileSync(daemon.path(name), content);
  return daemon.run('put', disk, name, ...options);
}

async function imgtool(daemon, verb, ...args) {
  const result = await execute('imgtool', [verb, 'v9t9', 'ti.dsk', ...args], {
    cwd: daemon.folder,
  });
  assert.equal(result.status, 0, result.stdout + result.stderr);
  return result.stdout;
}

test('imgtool reads back TI disks', needsImgtool, async (t) => {
  const daemon = await Daemon.start(t);
  for (const [geometry, sectors] of [
    ['ss-sd-40', 360],
    ['ds-sd-40', 720],
    ['ss-dd-40', 720],
    ['ds-dd-40', 1440],
    ['ds-dd-80', 2878],
    ['ds-hd-80', 4096],
  ]) {
    await t.test(geometry, async () => {
      // LARGE starts in the hole that GAP leaves, and wraps round on a disk that it fills.
      const files = { KEPT: noise('kept', 700), LARGE: noise(geometry, (sectors - 12) * 256 - 9) };
      await daemon.run('new', geometry, '--system', 'ti99', '--geometry', geometry);
      await put(daemon, geometry, 'GAP', noise('gap', 2000));
      await put(daemon, geometry, 'OLD', files.KEPT);
      await put(daemon, geometry, 'notes.txt', 'ONE\r\nTWO\r\n');
      await daemon.run('rm', geometry, 'GAP');
      await daemon.run('mv', geometry, 'OLD', 'KEPT');
      await put(daemon, geometry, 'LARGE', files.LARGE);
      await daemon.run('check', geometry);
      writeFileSync(daemon.path('ti.dsk'), (await daemon.run('export', geometry, '-o', '-')).bytes);

      const listing = await imgtool(daemon, 'dir');
      assert.match(listing, /KEPT .*\n *LARGE .*\n *NOTES .*D\/V 80/);
      // imgtool counts a map bit as one sector, which on larger disks it is not.
      if (sectors <= 1600) assert.match(listing, /\b768 bytes free/);
      files.NOTES = Buffer.from('\x03ONE\x03TWO\xff', 'latin1');
      for (const [name, content] of Object.entries(files)) {
        await imgtool(daemon, 'get', name, 'out.tfi');
        const got = readFileSync(daemon.path('out.tfi')).subarray(TIFILES_HEADER);
        assert.ok(got.subarray(0, content.length).equals(content), `${name} differs`);
      }
    });
  }
});

test('a name with slashes and dots stays in the current folder', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.run('new', 'work', '--system', 'laser');
  await put(daemon, 'work', 'note', 'HELLO\n', '--name', '../X');
  await daemon.run('get', 'work', '../X');
  assert.equal(readFileSync(daemon.path('_._X.txt'), 'utf8'), 'HELLO\n');
});
