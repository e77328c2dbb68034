// No message of the server reaches a page with the command's flags or verbs in it.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { sentence } from '../../web/lib/format.js';
import { ROOT } from '../support/daemon.js';

const COMMAND_WORDS = /(^|[ ('])(--[a-z]|hubring [a-z])/;
/** The layers whose messages a page can be given. The rest speak to whoever starts the daemon. */
const LAYERS = ['api/routes', 'api/upload', 'dos', 'image', 'library'];

/** The string literals of a C file, with those that stand side by side joined. */
function literalsOf(source) {
  const tokens = /\/\*[^]*?\*\/|'(?:\\.|[^'\\])'|(?:"(?:\\.|[^"\\\n])*"\s*)+/g;
  return (source.match(tokens) ?? [])
    .filter((token) => token.startsWith('"'))
    .map((token) =>
      token
        .trim()
        .slice(1, -1)
        .replace(/"\s*\n\s*"/g, '')
        .replaceAll('\\"', '"'),
    );
}

test('every message in the server that names a flag or verb is reworded', () => {
  const messages = LAYERS.flatMap((layer) => {
    const folder = join(ROOT, 'server', layer);
    return readdirSync(folder, { recursive: true })
      .filter((name) => /\.[ch]$/.test(name))
      .flatMap((name) => literalsOf(readFileSync(join(folder, name), 'utf8')));
  }).filter((literal) => COMMAND_WORDS.test(literal));
  assert.ok(messages.length > 10);
  assert.deepEqual(
    messages.map(sentence).filter((words) => COMMAND_WORDS.test(words)),
    [],
  );
});

test('the cause stays, advice is in the words of the page, and names are left alone', () => {
  for (const [message, words] of [
    [
      'a program needs a load address: give --start',
      'A program needs a load address: fill in “Load address”.',
    ],
    [
      'X was deleted: get it from an earlier revision, or use --salvage',
      'X was deleted: get it from an earlier revision.',
    ],
    ["it is damaged: try 'hubring verify', or roll back", 'It is damaged: roll back.'],
    ['it would lose marks (--force goes ahead)', 'It would lose marks.'],
    ['"a --name, or hubring run" is in the bin', '"a --name, or hubring run" is in the bin.'],
  ])
    assert.equal(sentence(message), words);
});
