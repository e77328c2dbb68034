// Holds the JavaScript client's codecs to proto/vectors.txt, whose format is described at its top.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { decode, encode, join, text } from '../../clients/js/src/codec.js';
import * as wire from '../../clients/js/src/wire.js';

/** The JavaScript client does not send these, and has no codecs for them. */
const BRIDGE_OPS = ['CHALLENGE', 'DRIVE_STATE'];

const unhex = (hex) =>
  Buffer.from(
    hex.replace(/(..)\*(\d+)/g, (_, byte, count) => byte.repeat(count)).replaceAll(' ', ''),
    'hex',
  );

function parseLine(line) {
  const [fields, hex] = line.split(' | ');
  const values = [...fields.matchAll(/\w+=("[^"]*"|\d+)/g)].map((match) => match[1]);
  return { values, bytes: unhex(hex) };
}

const vectors = readFileSync(new URL('../../proto/vectors.txt', import.meta.url), 'utf8')
  .replace(/^#.*\n/gm, '')
  .trim()
  .split('\n\n')
  .map((paragraph) => {
    const [title, ...lines] = paragraph.split('\n');
    const [kind, name] = title.split(' ');
    return { title, kind, name, lines: lines.map(parseLine) };
  })
  .filter(({ name }) => !BRIDGE_OPS.includes(name));

/** A decoded value's fields in order, as the vectors spell them. */
function spell(value) {
  if (value instanceof Uint8Array) return [String(value.length)];
  if (Array.isArray(value)) return [String(value.length), ...value.flatMap(spell)];
  if (typeof value === 'object') return Object.values(value).flatMap(spell);
  return [typeof value === 'string' ? `"${value}"` : String(value)];
}

function checkRoundTrip(codec, lines) {
  const bytes = join(lines.map((line) => line.bytes));
  const value = decode(codec, bytes);
  assert.deepEqual(
    spell(codec === text ? Buffer.from(value) : value),
    lines.flatMap((line) => line.values),
  );
  assert.deepEqual(encode(codec, value), bytes);
  return value;
}

for (const { title, kind, name, lines } of vectors) {
  test(title, () => {
    if (kind === 'malformed')
      return assert.throws(() => decode(wire[name], lines[0].bytes), { status: 'BAD_REPLY' });
    const [first, ...payload] = lines;
    const header = checkRoundTrip(wire.header, [first]);
    assert.equal(header.op, wire.OPS[name].code);
    assert.equal(header.length, join(payload.map((line) => line.bytes)).length);
    const refused = !['OK', 'CHECKSUM'].includes(wire.STATUSES[header.status]);
    checkRoundTrip(refused ? text : wire.OPS[name][kind], payload);
  });
}

test('there is a vector for each direction of every op', () => {
  const titles = new Set(vectors.map(({ title }) => title));
  for (const name of Object.keys(wire.OPS)) {
    assert.ok(titles.has(`reply ${name}`), name);
    assert.equal(titles.has(`request ${name}`), name !== 'EVENT', name);
  }
});
