// Puts another library, or an older state of the same one, behind a daemon's ports.
import { copyFileSync, writeFileSync } from 'node:fs';
import { Daemon } from './daemon.js';

/** Stops the daemon, and starts it on a copy of `file`, written over its own database. */
export async function serveCopy(daemon, file) {
  await daemon.stop();
  copyFileSync(file, daemon.database);
  await daemon.start();
}

/** Gives the file of a new library that has those images, by name, as its disks from 1. */
export async function otherLibrary(t, images) {
  const other = await Daemon.start(t);
  for (const [name, image] of Object.entries(images)) await other.import(name, image);
  await other.stop();
  return other.database;
}

export async function backUp(daemon) {
  writeFileSync(daemon.path('backup.db'), await daemon.api('GET', '/backup'));
  return daemon.path('backup.db');
}

export async function purge(daemon, id) {
  await daemon.api('DELETE', `/disks/${id}`);
  await daemon.api('POST', `/disks/${id}/purge`);
}
