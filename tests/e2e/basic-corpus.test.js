// Every BASIC program on the real disks lists, and its listing tokenises back.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CORPUS, Daemon, needsCorpus } from '../support/daemon.js';

const url = (disk, query) => `/disks/${disk.id}/file?${new URLSearchParams(query)}`;

/** The lines of a Laser's or a Genie's program, without their links. */
function microsoftLines(raw) {
  const lines = [];
  for (let at = 0; at + 4 < raw.length && raw.readUInt16LE(at);) {
    const end = raw.includes(0, at + 4) ? raw.indexOf(0, at + 4) : raw.length;
    lines.push(raw.toString('hex', at + 2, end));
    at = end + 1;
  }
  return lines;
}

/** The same for a TI's PROGRAM file, in which they may lie in any order. */
function tiLines(raw) {
  const [last, start] = [raw.readUInt16BE(2), raw.readUInt16BE(4)];
  return Array.from({ length: (last + 1 - start) / 4 }, (_, i) => {
    const at = raw.readUInt16BE(10 + 4 * i) - start + 8;
    return `${raw.readUInt16BE(8 + 4 * i)} ${raw.toString('hex', at, at + raw[at - 1])}`;
  });
}

/** What follows the end of a sector's records is whatever the machine's buffer held. */
function tiRecords(raw) {
  const records = [];
  for (let sector = 0; sector < raw.length; sector += 256)
    for (let at = sector; at < raw.length && raw[at] !== 0xff; at += 1 + raw[at])
      records.push(raw.subarray(at + 1, at + 1 + raw[at]));
  return records;
}

function tiLongLines(raw) {
  const [header, ...memory] = tiRecords(raw);
  const words = [6, 4, 2, 8].map((at) => header.subarray(at, at + 2));
  return tiLines(Buffer.concat([...words, ...memory]));
}

const TI_LINES = { PROGRAM: tiLines, 'INT/VAR': tiLongLines, 'DIS/VAR': tiRecords };

const LINES = {
  laser: microsoftLines,
  genie: (raw) => microsoftLines(raw.subarray(1)),
  ti99: (raw, { type }) => TI_LINES[type](raw),
};

/** Whether a file must list, by its directory entry and first bytes. */
const IS_BASIC = {
  laser: ({ type }) => type === 'T',
  genie: ({ type }, raw) => type === 'BAS' && raw[0] === 0xff,
  ti99: (file, raw) =>
    file.record_length === 163 || (file.type === 'PROGRAM' && raw.toString('hex', 6, 8) === '37d7'),
};

async function* programsOf(daemon, system) {
  const expected = JSON.parse(readFileSync(join(CORPUS, system, 'expected.json')));
  for (const [image, { files }] of Object.entries(expected)) {
    if (!files) continue;
    const disk = await daemon.import(image, readFileSync(join(CORPUS, system, image)));
    for (const file of (await daemon.api('GET', `/disks/${disk.id}/catalogue`)).files ?? []) {
      if (file.health === 'damaged' || file.directory || file.type === 'SYS') continue;
      const reply = await daemon.fetch('GET', url(disk, { name: file.name, form: 'basic' }));
      const listing = Buffer.from(await reply.arrayBuffer());
      const raw = await daemon.api('GET', url(disk, { name: file.name, form: 'raw' }));
      assert.ok(reply.ok || !IS_BASIC[system](file, raw), `${image} ${file.name}: ${listing}`);
      if (reply.ok) yield { what: `${image} ${file.name}`, file, listing, raw };
    }
  }
}

for (const system of Object.keys(LINES)) {
  test(system, needsCorpus, async (t) => {
    const daemon = await Daemon.start(t);
    const scratch = await daemon.report('new', 'scratch', '--system', system);
    const get = (form) => daemon.api('GET', url(scratch, { name: 'P', form }));
    const counts = { programs: 0, sameBytes: 0 };
    for await (const { what, file, listing, raw } of programsOf(daemon, system)) {
      const given = {
        ...(system === 'ti99' && { type: `${file.type} ${file.record_length ?? ''}`.trim() }),
        ...(system === 'laser' && file.start && { start: file.start }),
      };
      await daemon.api('PUT', url(scratch, { name: 'P', form: 'basic', ...given }), listing);
      const again = await get('raw');
      assert.equal(String(await get('text')), String(listing), what);
      assert.deepEqual(LINES[system](again, file), LINES[system](raw, file), what);
      await daemon.api('DELETE', url(scratch, { name: 'P' }));
      counts.programs++;
      counts.sameBytes += again.equals(raw);
    }
    t.diagnostic(`${counts.programs} programs, ${counts.sameBytes} with the same bytes`);
    assert.ok(counts.sameBytes > 0);
  });
}
