// Archives that are split, locked, rotten or rare.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { tar, tarHeader, zip } from '../support/archives.js';
import { Daemon, execute } from '../support/daemon.js';
import { dice, laserImage } from '../support/disks.js';
import { checkedApi } from '../support/openapi.js';
import { tiImage } from '../support/ti.js';
import { bytes, le } from '../support/wire.js';

const image = (mark) => laserImage({ MARK: String(mark) });
const brief = ({ path, reason }) => `${path}: ${reason}`;
const crc32 = (data) => gzipSync(data).subarray(-8, -4);

async function start(t) {
  const daemon = await Daemon.start(t);
  const api = checkedApi(daemon, new Set());
  const upload = async (name, body) =>
    (await api('POST', `/imports?skip=true&filename=${name}`, body)).results;
  return { daemon, upload };
}

const number = (n) => (n < 128 ? [n] : [(n & 127) | 128, ...number(n >>> 7)]);

function rarHeader(...fields) {
  const body = bytes(...fields);
  const sized = bytes(number(body.length), body);
  return bytes(crc32(sized), sized);
}

/** A RAR5 file of stored members. One may lack a `crc`, be `cut`, `rotten` or `locked`. */
function rar5(members, { volume = false } = {}) {
  const parts = members.flatMap(([name, content, { cut, rotten, locked, crc = true } = {}]) => {
    const data = Buffer.from(content.subarray(0, cut));
    const sum = crc ? crc32(data) : [];
    if (rotten) data[5000] ^= 1;
    const extra = locked ? [36, 1, 0, 0, 15, ...Buffer.alloc(32)] : [];
    const flags = [(locked ? 3 : 2) | (cut ? 0x10 : 0), ...(locked ? [extra.length] : [])];
    const file = [crc ? 4 : 0, number(content.length), number(0o100644), sum, 0, 1];
    return [rarHeader(2, flags, number(data.length), ...file, name.length, name, extra), data];
  });
  const [main, end] = [rarHeader(1, 0, Number(volume)), rarHeader(5, 0, Number(volume))];
  return bytes('Rar!\x1a\x07\x01\x00', main, ...parts, end);
}

test('RAR5 members are held to their size and CRC', async (t) => {
  const { upload } = await start(t);
  const mixed = rar5([
    ['good.dsk', image(1)],
    ['rotten.dsk', image(2), { rotten: true }],
    ['bare.dsk', image(3), { crc: false }],
  ]);
  const results = await upload('a.rar', mixed);
  assert.deepEqual(results.map(brief), [
    'a.rar/good.dsk: imported',
    'a.rar/rotten.dsk: damaged_archive',
    'a.rar/bare.dsk: unchecked',
  ]);
  assert.match(results[2].warning, /no checksum/);

  const first = rar5(
    [
      ['whole.dsk', image(4)],
      ['half.dsk', image(5), { cut: 60_000 }],
    ],
    { volume: true },
  );
  const [whole, half, ...rest] = await upload('set.part09.rar', first);
  assert.deepEqual([whole.result, half.result, half.reason], ['imported', 'failed', 'split']);
  assert.match(half.message, /set\.part10\.rar/);
  assert.ok(rest.every(({ reason }) => reason === 'split'));
  const between = await upload('old.rar', rar5([['one.dsk', image(6)]], { volume: true }));
  assert.match(between.at(-1).message, /old\.r00/);
});

test('an encrypted archive is called so', async (t) => {
  const { upload, daemon } = await start(t);
  const lockedHeaders = rarHeader(4, 0, 0, 0, 15, Buffer.alloc(16));
  const archives = [
    rar5([['a.dsk', dice(1).bytes(4096), { locked: true }]]),
    bytes('Rar!\x1a\x07\x01\x00', lockedHeaders, dice(2).bytes(500)),
    zip([['a.dsk', image(1), { flags: 1 }]]),
  ];
  for (const [i, headers] of ['-mhe=on', '-mhe=off'].entries()) {
    const args = ['a', '-psecret', headers, '-sia.dsk', daemon.path(`${i}.7z`)];
    await execute('7z', args, { input: image(1) });
    archives.push(readFileSync(daemon.path(`${i}.7z`)));
  }
  for (const [i, archive] of archives.entries()) {
    const [{ result, reason, message }] = await upload('locked', archive);
    assert.deepEqual([result, reason], ['failed', 'encrypted'], `${i}: ${message}`);
  }
});

test('nothing is kept of a compressed tar file whose checksum fails', async (t) => {
  const { upload, daemon } = await start(t);
  const content = tar([1, 2, 3].map((seed) => [`d${seed}.dsk`, tiImage({ seed })]));
  for (const packer of ['zstd', 'xz', 'gzip']) {
    const packed = (await execute(packer, ['-c'], { input: content })).bytes;
    packed[150_000] ^= 1;
    assert.deepEqual((await upload(packer, packed)).map(brief), [`${packer}: damaged_archive`]);
  }
  assert.deepEqual((await daemon.api('GET', '/disks')).disks, []);
});

test('split, self-extracting and Deflate64 ZIPs and old tar files', async (t) => {
  const { upload, daemon } = await start(t);
  const members = [1, 2, 3].map((seed) => [`d${seed}.dsk`, tiImage({ seed })]);
  const split = bytes('PK\x07\x08', zip(members));
  split.writeUInt16LE(2, split.length - 18);
  for (const [i, name] of ['a.z01', 'a.z02', 'a.zip'].entries()) {
    const volume = split.subarray(i * 102_400, (i + 1) * 102_400);
    assert.deepEqual((await upload(name, volume)).map(brief), [`${name}: split`]);
  }

  const program = bytes('MZ', dice(4).bytes(3000), zip([['in.dsk', image(1)]]));
  assert.deepEqual((await upload('a.exe', program)).map(brief), ['a.exe/in.dsk: imported']);

  const args = ['a', '-tzip', '-mm=Deflate64', daemon.path('64.zip'), daemon.path('a.dsk')];
  writeFileSync(daemon.path('a.dsk'), image(2));
  await execute('7z', args);
  const [rare] = await upload('64.zip', readFileSync(daemon.path('64.zip')));
  assert.deepEqual([rare.reason, /Deflate64/.test(rare.message)], ['unsupported', true]);

  const old = tar([['old.dsk', image(3)]]);
  const header = tarHeader('old.dsk', image(3).length).fill(0, 257).fill(' ', 148, 156);
  header.write(`${header.reduce((sum, byte) => sum + byte).toString(8)}\0`, 148);
  header.copy(old);
  assert.deepEqual((await upload('v7.tar', old)).map(brief), ['v7.tar/old.dsk: imported']);
});

test('a CF7 card gives a disk for each used volume', async (t) => {
  const { upload, daemon } = await start(t);
  const volumes = {
    2: tiImage({ name: 'GAMES', sides: 2, sectors: 20 }),
    12: tiImage({ name: 'A/B' }),
  };
  const card = Buffer.alloc(13 * 819_200);
  for (const [n, volume] of Object.entries(volumes))
    volume.forEach((byte, i) => card.set(le(byte, 2), (n - 1) * 819_200 + 2 * i));
  const results = await upload('card.zip', zip([['card.img', card]]));
  assert.deepEqual(results.map(brief), [
    'card.zip/card.img/2 GAMES.dsk: imported',
    'card.zip/card.img/12 A_B.dsk: imported',
  ]);
  for (const [i, volume] of Object.values(volumes).entries())
    assert.ok(volume.equals(await daemon.api('GET', `/disks/${results[i].disk.id}/image`)));
});
