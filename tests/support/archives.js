// ZIP and tar files for tests. Members are [name, content] pairs; a name may be a Buffer.
import { deflateRawSync, gzipSync } from 'node:zlib';
import { bytes, le } from './wire.js';

const crc32 = (data) => gzipSync(data, { level: 0 }).subarray(-8, -4);

/** A member's third item may set its `flags`, or give a false `crc` or `size`. */
export function zip(members) {
  const [parts, directory] = [[], []];
  let offset = 0;
  for (const [name, text, odd = {}] of members) {
    const [path, content] = [Buffer.from(name), Buffer.from(text)];
    const packed = deflateRawSync(content, { level: 1 });
    const sizes = [le(packed.length, 4), le(odd.size ?? content.length, 4), le(path.length, 2)];
    const method = [le(20, 2), le(odd.flags ?? 0, 2), le(8, 2), le(0x210000, 4)];
    const common = bytes(...method, odd.crc ?? crc32(content), ...sizes, 0, 0);
    parts.push(bytes('PK\x03\x04', common, path, packed));
    directory.push(bytes('PK\x01\x02', 20, 0, common, Buffer.alloc(10), le(offset, 4), path));
    offset += parts.at(-1).length;
  }
  const [listing, count] = [Buffer.concat(directory), le(members.length, 2)];
  const end = bytes('PK\x05\x06', le(0, 4), count, count, le(listing.length, 4), le(offset, 4));
  return Buffer.concat([...parts, listing, end, Buffer.alloc(2)]);
}

/** `type` is '0' for a file, '2' for a link and '5' for a folder. */
export function tarHeader(name, size, type = '0') {
  const block = Buffer.alloc(512);
  block.write(name);
  block.write('0000644\0' + '0000000\0'.repeat(2), 100);
  block.write(`${size.toString(8).padStart(11, '0')}\0${'0'.repeat(11)}\0        ${type}`, 124);
  block.write('ustar\x0000', 257);
  const sum = block.reduce((total, byte) => total + byte);
  block.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  return block;
}

/** A member's third item is its type. */
export function tar(members) {
  const blocks = members.flatMap(([name, text, type]) => {
    const content = Buffer.from(text);
    return [tarHeader(name, content.length, type), content, Buffer.alloc(-content.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}
