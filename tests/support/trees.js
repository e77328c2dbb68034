// Small collections for the browser tests.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { tar } from './archives.js';
import { laserImage } from './disks.js';
import { bytes, le } from './wire.js';

/** Imports `files`, { path: content }, and gives their disks by name. */
export async function importTree(daemon, files) {
  const { results } = await daemon.api('POST', '/imports?bundle=true', tar(Object.entries(files)));
  return Object.fromEntries(
    results.filter(({ disk }) => disk).map(({ disk }) => [disk.name, disk]),
  );
}

/** Writes `files`, { path: content }, below a new folder `name`, and gives its path. */
export function writeTree(daemon, name, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(daemon.path(`${name}/${path}`)), { recursive: true });
    writeFileSync(daemon.path(`${name}/${path}`), content);
  }
  return daemon.path(name);
}

/** A Laser disk that is like no other with a different `word`. */
export const diskOf = (word) => laserImage({ [word.toUpperCase()]: `the text of ${word}` });

/** The image with a bad checksum in the sector that holds `text`. */
export function spoiled(image, text) {
  const copy = Buffer.from(image);
  copy[copy.indexOf(text)] ^= 1;
  return copy;
}

/** A Laser machine-code program as a .vz file. */
export const vzProgram = (name) =>
  bytes('VZF0', name.padEnd(17, '\0'), 0xf1, le(0x8000, 2), `the code of ${name}`);
