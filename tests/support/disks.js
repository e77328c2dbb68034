// Laser disks and random data for tests, made without the product's code.
import { bytes, le } from './wire.js';

/** A seeded generator: `roll(n)` is 0 to n - 1, and `roll.bytes(n)` a Buffer. */
export function dice(seed) {
  const roll = (sides) => {
    seed = (seed + 0x9e3779b9) | 0;
    let z = Math.imul(seed ^ (seed >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return ((z ^ (z >>> 15)) >>> 0) % sides;
  };
  roll.bytes = (size) => Buffer.from(Uint8Array.from({ length: size }, () => roll(256)));
  return roll;
}

/** The 640 sectors of a disk with binary `files`, { NAME: content }, as one `raw` image. */
export function laserSectors(files = {}) {
  const disk = Buffer.alloc(640 * 128);
  let next = 16;
  Object.entries(files).forEach(([name, text], index) => {
    const content = Buffer.from(text);
    const where = [next >> 4, next & 15, le(0x8000, 2), le(0x8000 + content.length, 2)];
    bytes('B:', Buffer.from(name.padEnd(8), 'latin1'), ...where).copy(disk, index * 16);
    for (let at = 0; at < content.length; at += 126, next++) {
      content.copy(disk, next * 128, at, at + 126);
      if (at + 126 < content.length) disk.set([(next + 1) >> 4, (next + 1) & 15], next * 128 + 126);
      disk[15 * 128 + ((next - 16) >> 3)] |= 1 << (next & 7);
    }
  });
  return disk;
}

/** Those sectors as a `vz` image, each track padded with `padding`. */
export function vzImage(sectors, padding = Buffer.alloc(16)) {
  const parts = [];
  for (let track = 0; track < 40; track++) {
    for (let position = 0; position < 16; position++) {
      const r = (position * 11) % 16;
      const data = sectors.subarray((track * 16 + r) * 128, (track * 16 + r + 1) * 128);
      const sum = data.reduce((total, byte) => total + byte);
      parts.push(Buffer.alloc(6, 0x80), [0, 0xfe, 0xe7, 0x18, 0xc3, track, r, track + r]);
      parts.push(Buffer.alloc(5, 0x80), [0, 0xc3, 0x18, 0xe7, 0xfe], data, le(sum, 2));
    }
    parts.push(padding);
  }
  return bytes(...parts);
}

export const SAMPLE_FILES = { ALPHA: 'a1'.repeat(150), BETA: 'b2'.repeat(1500), GAMMA: 'c3' };
export const laserImage = (files = SAMPLE_FILES) => vzImage(laserSectors(files));
