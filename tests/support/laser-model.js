// Laser DOS on 640 bare sectors in one Buffer, written without the product's code.
import { bytes, le } from './wire.js';

const [SIZE, PAYLOAD, MAP, FIRST_DATA, ENTRY, ERASED] = [128, 126, 15, 16, 16, 1];

const sector = (disk, n) => disk.subarray(n * SIZE, (n + 1) * SIZE);
const linkAt = (data, at) => data[at] * 16 + data[at + 1];
const mapBit = (n) => [(n - FIRST_DATA) >> 3, 1 << (n & 7)];

/** The live files, { NAME: { offset, chain, start, content } }. */
export function filesOn(disk) {
  const files = {};
  for (let offset = 0; offset < MAP * SIZE && disk[offset] !== 0; offset += ENTRY) {
    if (disk[offset] === ERASED) continue;
    const chain = [];
    for (let n = linkAt(disk, offset + 10); n; n = linkAt(sector(disk, n), PAYLOAD)) chain.push(n);
    const [start, end] = [12, 14].map((at) => disk.readUInt16LE(offset + at));
    const data = Buffer.concat(chain.map((n) => sector(disk, n).subarray(0, PAYLOAD)));
    const name = disk.toString('latin1', offset + 2, offset + 10).trimEnd();
    files[name] = { offset, chain, start, content: data.subarray(0, end - start) };
  }
  return files;
}

/** A write, [n, data], of the directory sector with `entry` at `offset`. */
function entryWrite(disk, offset, entry) {
  const n = Math.floor(offset / SIZE);
  const data = Buffer.from(sector(disk, n));
  data.set(entry, offset % SIZE);
  return [n, data];
}

/** A write of the map, with the bits of `chain` flipped. */
function mapWrite(disk, chain) {
  const map = Buffer.from(sector(disk, MAP));
  for (const [at, bit] of chain.map(mapBit)) map[at] ^= bit;
  return [MAP, map];
}

/** The writes that save a binary file. */
export function saveWrites(disk, name, start, content) {
  const chain = [];
  for (let n = FIRST_DATA; chain.length * PAYLOAD < content.length; n++) {
    const [at, bit] = mapBit(n);
    if (!(sector(disk, MAP)[at] & bit)) chain.push(n);
  }
  const link = (n = 0) => bytes(n >> 4, n & 15);
  const data = chain.map((n, i) => {
    const payload = Buffer.alloc(PAYLOAD);
    content.copy(payload, 0, i * PAYLOAD);
    return [n, bytes(payload, link(chain[i + 1]))];
  });
  let offset = 0;
  while (disk[offset] > ERASED) offset += ENTRY;
  const addresses = [le(start, 2), le(start + content.length, 2)];
  const entry = bytes('B:', Buffer.from(name.padEnd(8)), link(chain[0]), ...addresses);
  return [...data, entryWrite(disk, offset, entry), mapWrite(disk, chain)];
}

export function eraseWrites(disk, name) {
  const { offset, chain } = filesOn(disk)[name];
  return [entryWrite(disk, offset, [ERASED]), mapWrite(disk, chain)];
}
