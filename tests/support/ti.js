// TI-99/4 images for tests.
import { dice } from './disks.js';

/** A volume with no files, whose other sectors are all different. */
export function tiImage({ name = 'TEST', tracks = 40, sides = 1, sectors = 9, seed = 1 } = {}) {
  const total = tracks * sides * sectors;
  const image = dice(seed)
    .bytes(total * 256)
    .fill(0, 0, 512);
  image.write(name.padEnd(10));
  image.writeUInt16BE(total, 10);
  image.set([sectors, ...Buffer.from('DSK '), tracks, sides, sectors > 9 ? 2 : 1], 12);
  image[0x38] = 3;
  return image;
}
