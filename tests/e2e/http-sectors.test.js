// Single sectors over HTTP, and the verbs that use them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { library } from '../support/command.js';
import { refused } from '../support/http.js';
import { MODE, Wire } from '../support/wire.js';

test('a bad write is refused, and changes nothing', async (t) => {
  const { daemon } = await library(t);
  const put = (query, size = 0) =>
    daemon.fetch('PUT', `/disks/1/sector?cylinder=39&${query}`, Buffer.alloc(size, 1));
  await refused(put('n=0', 127), 400, 'BAD_REQUEST', /holds 128 bytes, and the write has 127/);
  await refused(put('n=0&offset=127', 2), 400, 'BAD_REQUEST', /pass the end/);
  await refused(put('n=0&offset=65535', 1), 400, 'BAD_REQUEST', /pass the end/);
  await refused(put('n=0&fill=1', 1), 400, 'BAD_REQUEST', /no offset and no body/);
  await refused(put('n=0&fill=1&offset=0'), 400, 'BAD_REQUEST', /no offset and no body/);
  await refused(put('n=0&fill=1&mark=248'), 400, 'BAD_REQUEST', /only the data mark FB/);
  await refused(put('n=0&fill=1&by=<b>'), 400, 'BAD_REQUEST', /id, position or logical/);
  await refused(put('n=16&fill=1'), 404, 'SECTOR_NOT_FOUND');
  await refused(put('n=0', 16385), 413, 'TOO_LARGE');
  await daemon.api('PATCH', '/disks/1', { protected: true });
  await refused(put('n=0&fill=1'), 409, 'WRITE_PROTECTED');
  assert.equal((await daemon.api('GET', '/disks/1')).revision, 1);
});

test('writes join into an episode, as on the wire', async (t) => {
  const { cli } = await library(t, { args: ['--episode-gap', '3600'] });
  await cli.run('write', 'work', 39, 0, '--fill', 1);
  await cli.run('write', 'work', 39, 1, '--fill', 1);
  const [{ kind, first, last }] = (await cli.report('log', 'work')).episodes;
  assert.deepEqual([kind, first, last], ['write', 2, 3]);
});

test('a position goes round the track, and odd sectors are told apart', async (t) => {
  const { cli, daemon } = await library(t);
  assert.equal((await cli.report('read', 'work', 1, 305, '--by', 'position')).sector.r, 11);

  const [BAD_ID, BAD_DATA, NO_DATA] = [2, 4, 8];
  await cli.run('new', 'odd', '--system', 'genie');
  const wire = await Wire.connect(daemon, { name: 'bench' });
  await wire.open('odd', MODE.WRITE);
  await wire.format(5, [
    { r: 0, size: 1, flags: NO_DATA, data: Buffer.alloc(0) },
    { r: 1, size: 1, flags: BAD_ID | BAD_DATA, data: Buffer.alloc(256) },
  ]);
  await wire.close();
  await cli.fails(/sector 0 of cylinder 5, head 0 has no data field/, 'read', 'odd', 5, 0);
  await cli.fails(/bad checksum/, 'read', 'odd', 5, 1, '--by', 'position');
});
