// What the tests of verify, restore and rotation share.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { BUILD, execute, ROOT } from './daemon.js';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

export const releasedLibrary = (format) =>
  gunzipSync(readFileSync(join(ROOT, `tests/formats/${format}.db.gz`)));

/** The SHA-256 of each file in a folder and below it, by name. The reserve holds nothing. */
export function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter(
    (name) => statSync(join(folder, name)).isFile() && !name.endsWith('-reserve'),
  );
  return Object.fromEntries(names.map((name) => [name, sha256(readFileSync(join(folder, name)))]));
}

/** A copy in which one bit differs, in the first place that has that text. */
export function withFlippedBit(bytes, text) {
  const copy = Buffer.from(bytes);
  assert.ok(copy.includes(text), text);
  copy[copy.indexOf(text)] ^= 1;
  return copy;
}

/** Runs hubringd on a daemon's library, in its folder, and checks the exit status. */
export async function hubringd(daemon, status, ...args) {
  const result = await execute(join(BUILD, 'hubringd'), ['--db', daemon.database, ...args], {
    cwd: daemon.folder,
  });
  assert.equal(result.status, status, result.stdout + result.stderr);
  assert.doesNotMatch(result.stderr, /Sanitizer/);
  return result;
}

export const diskNames = async (daemon) =>
  (await daemon.api('GET', '/disks')).disks.map(({ name }) => name);
