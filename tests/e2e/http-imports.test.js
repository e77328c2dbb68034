// Uploads, and the archives in them.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { tar, tarHeader, zip } from '../support/archives.js';
import { Daemon, execute } from '../support/daemon.js';
import { dice, laserImage, laserSectors } from '../support/disks.js';
import { refused } from '../support/http.js';
import { checkedApi } from '../support/openapi.js';

const MIB = 1024 * 1024;
const image = (mark) => laserImage({ MARK: String(mark) });
const brief = ({ path, result, disk, status }) => `${path}: ${result} ${disk?.name ?? status}`;

async function start(t) {
  const daemon = await Daemon.start(t);
  const api = checkedApi(daemon, new Set());
  const upload = async (query, body) => (await api('POST', `/imports?${query}`, body)).results;
  return { daemon, upload };
}

test('plain curl uploads an image, in each of its ways', async (t) => {
  const { daemon } = await start(t);
  const [small, large] = [daemon.path('small'), daemon.path('large')];
  writeFileSync(small, image(1));
  const random = dice(1).bytes(80 * 2 * 18 * 512);
  writeFileSync(large, random);
  const url = `${daemon.url}/api/v1/imports?`;
  const curl = (...args) => execute('curl', ['-sS', '--noproxy', '*', ...args]);
  const imported = async (...args) => JSON.parse((await curl(...args)).stdout).results[0].disk;

  assert.equal((await imported('--data-binary', `@${small}`, `${url}name=one`)).files, 1);
  assert.equal((await imported('--http2', '-X', 'POST', '-T', small, url)).name, 'disk');
  // Over 1 MB curl waits for "100 Continue", here for as long as it takes.
  const patient = ['--expect100-timeout', 3600, '--data-binary', `@${large}`];
  const { id } = await imported(...patient, `${url}name=two&geometry=80x2x18x512`);
  assert.ok((await daemon.api('GET', `/disks/${id}/image`)).equals(random));

  assert.match((await curl('-F', `file=@${small}`, url)).stdout, /not as a form.*--data-binary/);
  const chunked = await curl('-i', '-H', 'Transfer-Encoding: chunked', '-d', 'x', url);
  assert.match(chunked.stdout, /^HTTP\/1.1 411 .*Content-Length, as curl/s);
});

test('a lone file is named by its stem, and its failure is an error', async (t) => {
  const { daemon, upload } = await start(t);
  const results = [
    ...(await upload('filename=C:%5Cdisks%5CGAMES.v2.DSK', image(1))),
    ...(await upload('filename=GAMES.v2.dsk', image(1))),
    ...(await upload('filename=again.dsk&skip=true', image(1))),
    ...(await upload('filename=notes.txt&skip=true', Buffer.from('no disk'))),
    ...(await upload('filename=packed.dsk.gz', gzipSync(image(2)))),
    ...(await upload('filename=x.gz&name=Named', gzipSync(image(3)))),
    ...(await upload('filename=caf%E9.dsk', image(4))),
    ...(await upload('filename=zeros.dsk.gz', gzipSync(laserSectors({})))),
  ];
  assert.deepEqual(results.map(brief), [
    'C:\\disks\\GAMES.v2.DSK: imported GAMES.v2',
    'GAMES.v2.dsk: imported GAMES.v2 (2)',
    'again.dsk: known GAMES.v2',
    'notes.txt: skipped BAD_IMAGE',
    'packed.dsk.gz: imported packed',
    'x.gz: imported Named',
    'caf?.dsk: imported caf?',
    'zeros.dsk.gz: imported zeros',
  ]);
  const attempt = (query, body) => daemon.fetch('POST', `/imports?${query}`, body);
  await refused(attempt('name=named', image(5)), 409, 'EXISTS');
  await refused(attempt('', Buffer.from('no disk')), 422, 'BAD_IMAGE');
  await refused(attempt('', Buffer.alloc(0)), 422, 'BAD_IMAGE', /empty/);
  await refused(attempt('', gzipSync(image(5)).subarray(0, 900)), 422, 'BAD_IMAGE', /unpacked/);
  await refused(attempt('', Buffer.alloc(9 * MIB, 1)), 413, 'TOO_LARGE', /8 MiB/);
  // Far more than an archive may unpack to, so it is refused without being unpacked.
  const piece = gzipSync(Buffer.alloc(MIB));
  await refused(attempt('', Buffer.alloc(piece.length * 3000, piece)), 413, 'TOO_LARGE', /\b8 MiB/);
  await refused(attempt('system=c64', image(5)), 400, 'BAD_REQUEST', /ti99/);
});

test('an archive gives a result for each file, a line each', async (t) => {
  const { daemon, upload } = await start(t);
  const inner = gzipSync(
    tar([
      ['./deep.dsk', image(3)],
      ['link', '', '2'],
      ['d/', '', '5'],
    ]),
  );
  const archive = zip([
    ['a/', ''],
    ['a/GAME.dsk', image(1)],
    ['b/game.DSK', image(2)],
    ['copy.dsk', image(1)],
    ['README', 'hello'],
    ['video.avi', Buffer.alloc(9 * MIB, 1)],
    ['more.tgz', inner],
    ['../../up.dsk.gz', gzipSync(image(4))],
    ['Grüße.dsk', image(5), { flags: 0x800 }],
    ['Köln.dsk', image(6)],
    [Buffer.from('M\x81nchen.dsk', 'latin1'), image(7)],
  ]);
  const before = readdirSync(daemon.folder);
  const results = await upload('filename=all.zip', archive);
  assert.deepEqual(results.map(brief), [
    'all.zip/a/GAME.dsk: imported GAME',
    'all.zip/b/game.DSK: imported game (2)',
    'all.zip/copy.dsk: known GAME',
    'all.zip/README: skipped BAD_IMAGE',
    'all.zip/video.avi: skipped BAD_IMAGE',
    'all.zip/more.tgz/deep.dsk: imported deep',
    'all.zip/../../up.dsk.gz: imported up',
    'all.zip/Grüße.dsk: imported Grüße',
    'all.zip/Köln.dsk: imported Köln',
    'all.zip/München.dsk: imported München',
  ]);
  assert.deepEqual(readdirSync(daemon.folder), before);
  assert.ok((await daemon.api('GET', `/disks/${results[5].disk.id}/image`)).equals(image(3)));
  const progress = results.map((result) => result.progress);
  assert.deepEqual(progress, [...progress].sort());
  assert.ok(progress[0] < 0.5 && progress.at(-1) > 0.9, String(progress));

  const again = await (await daemon.fetch('POST', '/imports', archive)).text();
  const lines = again.split('\n').filter((line) => line.startsWith('{"path"'));
  const outcomes = lines.map((line) => JSON.parse(line.replace(/,$/, '')).result);
  assert.equal(outcomes.filter((result) => result === 'known').length, 8);
  assert.deepEqual(await upload('', zip([])), []);
});

test('each kind of archive that CMake can pack is read', async (t) => {
  const { daemon, upload } = await start(t);
  const kinds = [
    ['cf', '--format=7zip'],
    ['cf', '--format=zip'],
    ['cf'],
    ['cjf'],
    ['cJf'],
    ['cf', '--zstd'],
  ];
  for (const [i, [mode, ...flags]] of kinds.entries()) {
    writeFileSync(daemon.path(`d${i}.dsk`), image(i));
    const pack = ['-E', 'tar', mode, `packed${i}`, ...flags, `d${i}.dsk`];
    await execute('cmake', pack, { cwd: daemon.folder });
    const bytes = readFileSync(daemon.path(`packed${i}`));
    assert.deepEqual((await upload('', bytes)).map(brief), [`d${i}.dsk: imported d${i}`]);
  }
});

test('damage in an archive is named, and costs only what it touches', async (t) => {
  const { upload } = await start(t);
  const results = await upload(
    '',
    zip([
      ['rotten.dsk', image(1), { crc: Buffer.alloc(4) }],
      ['locked.dsk', image(2), { flags: 1 }],
      [
        'cut.tar',
        tar([
          ['in.dsk', image(3)],
          ['lost.dsk', image(4)],
        ]).subarray(0, 150_000),
      ],
      ['fine.dsk', image(5)],
    ]),
  );
  assert.deepEqual(results.map(brief), [
    'rotten.dsk: failed BAD_IMAGE',
    'locked.dsk: failed BAD_IMAGE',
    'cut.tar/in.dsk: imported in',
    'cut.tar/lost.dsk: failed BAD_IMAGE',
    'cut.tar: failed BAD_IMAGE',
    'fine.dsk: imported fine',
  ]);
  assert.match(results[0].message, /CRC/);
  assert.match(results[1].message, /assphrase|ncrypt/);

  const whole = zip([
    ['first.dsk', image(6)],
    ['second.dsk', image(7)],
  ]);
  const cut = await upload('', whole.subarray(0, Math.floor(whole.length * 0.75)));
  assert.deepEqual([cut[0].result, cut.at(-1).result], ['imported', 'failed']);
});

test('a tar file that is cut between two members is not taken for whole', async (t) => {
  const { upload } = await start(t);
  const cut = (mark) => tar([[`d${mark}.dsk`, image(mark)]]).subarray(0, -1024);
  const results = await upload(
    '',
    zip([
      ['cut.tar', cut(1)],
      ['cut.tgz', gzipSync(cut(2))],
      ['whole.tar', Buffer.concat([cut(3), Buffer.alloc(512)])],
    ]),
  );
  assert.deepEqual(results.map(brief), [
    'cut.tar/d1.dsk: imported d1',
    'cut.tar: failed BAD_IMAGE',
    'cut.tgz/d2.dsk: imported d2',
    'cut.tgz: failed BAD_IMAGE',
    'whole.tar/d3.dsk: imported d3',
  ]);
  assert.match(results[1].message, /cut short/);
});

test('a gzip file is held to its checksum', async (t) => {
  const { daemon, upload } = await start(t);
  const rotten = (bytes) => {
    const packed = gzipSync(bytes, { level: 0 });
    packed[50_000] ^= 1;
    return packed;
  };
  await refused(daemon.fetch('POST', '/imports', rotten(image(1))), 422, 'BAD_IMAGE', /gzip/);
  const parts = [image(2).subarray(0, 999), image(2).subarray(999)];
  const padded = (last) => Buffer.concat([gzipSync(parts[0]), last, Buffer.alloc(99, 0x1a)]);
  const results = await upload(
    '',
    zip([
      ['rotten.dsk.gz', padded(rotten(parts[1]))],
      ['padded.dsk.gz', padded(gzipSync(parts[1]))],
      ['rotten.tgz', rotten(tar([['in.dsk', image(3)]]))],
    ]),
  );
  assert.deepEqual(results.map(brief), [
    'rotten.dsk.gz: failed BAD_IMAGE',
    'padded.dsk.gz: imported padded',
    'rotten.tgz: failed BAD_IMAGE',
  ]);
});

test("a disk whose text has a tar file's mark in the right place is still a disk", async (t) => {
  const { upload } = await start(t);
  const sectors = Buffer.alloc(40 * 9 * 512);
  sectors.write('mustard', 256);
  const results = await upload('name=food&geometry=40x1x9x512', sectors);
  assert.equal(results[0].result, 'imported');
});

test('archives are held to limits of size, count and nesting', async (t) => {
  const { upload } = await start(t);
  const last = async (archive) => {
    const { result, status, message } = (await upload('', archive)).at(-1);
    return `${result} ${status} ${message}`;
  };
  const huge = zip([
    ['huge', 'x', { size: 2049 * MIB }],
    ['never.dsk', image(1)],
  ]);
  assert.match(await last(huge), /^failed TOO_LARGE .* 2048 MiB/);

  const folders = (count) => Buffer.alloc(512 * count, tarHeader('d/', 0, '5'));
  const crowd = (count) => gzipSync(Buffer.concat([folders(count), tar([['a.dsk', image(2)]])]));
  assert.match(await last(crowd(49_999)), /^imported/);
  assert.match(await last(crowd(50_000)), /^failed TOO_LARGE .* 50000 members/);

  const nested = (depth) => (depth ? zip([[`level${depth}`, nested(depth - 1)]]) : image(3));
  assert.match(await last(nested(4)), /^imported/);
  assert.match(await last(nested(5)), /^failed TOO_LARGE .* 4 deep/);
});

test('a large archive within another is read', async (t) => {
  const { upload } = await start(t);
  const inner = tar([
    ['pad', Buffer.alloc(9 * MIB, 1)],
    ['last.dsk', image(1)],
  ]);
  const results = await upload('', zip([['inner.tar', inner]]));
  assert.deepEqual(results.map(brief), [
    'inner.tar/pad: skipped BAD_IMAGE',
    'inner.tar/last.dsk: imported last',
  ]);
});

test('uploads at the same time all arrive', async (t) => {
  const { daemon, upload } = await start(t);
  const padding = dice(3).bytes(300_000);
  const bodies = Array.from({ length: 12 }, (_, i) =>
    i % 2
      ? image(i)
      : tar([
          ['pad', padding],
          [`d${i}`, image(i)],
        ]),
  );
  const results = await Promise.all(bodies.map((body, i) => upload(`filename=d${i}`, body)));
  for (const [i, result] of results.entries())
    assert.ok((await daemon.api('GET', `/disks/${result.at(-1).disk.id}/image`)).equals(image(i)));
});
