// The daemon that has the system and container of tests/toy.
import { join } from 'node:path';
import { BUILD, Daemon } from './daemon.js';

export const startToy = (t) => Daemon.start(t, { programs: join(BUILD, 'tests/toy') });

/** An image with a file for each of the `letters`. */
export function toyImage(letters, protect = 'w') {
  const sectors = Buffer.alloc(16 * 128);
  sectors.write(`TOY${letters}`);
  [...letters].forEach((letter, i) => sectors.fill(letter, (1 + i) * 128, (2 + i) * 128));
  return Buffer.concat([sectors, Buffer.from(`TOYBOX${protect}`)]);
}
