// What libhubring looks like to a linker. Its behaviour is tested in tests/unit/client.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BUILD, ROOT, execute } from '../support/daemon.js';

const header = readFileSync(join(ROOT, 'clients/c/include/hubring.h'), 'utf8');
const declared = [...header.matchAll(/^HUBRING_API [^(]*?(hubring_\w+)\(/gm)].map(([, n]) => n);

for (const [file, table] of [
  ['libhubring.a', '--extern-only'],
  ['libhubring.so', '--dynamic'],
]) {
  test(`${file} exports what the header declares, and nothing else`, async () => {
    const { stdout } = await execute('nm', [
      table,
      '--defined-only',
      join(BUILD, 'clients/c', file),
    ]);
    // Names that start with an underscore are the toolchain's.
    const exported = [...stdout.matchAll(/^\w+ \w ([a-z]\w*)$/gim)].map(([, name]) => name);
    assert.ok(declared.includes('hubring_read'));
    assert.deepEqual(exported.sort(), declared.sort());
  });
}
