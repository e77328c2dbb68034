// The lint step that keeps circles out can fail.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { ROOT, execute } from '../support/daemon.js';

const c = (...names) => names.map((name) => `#include "${name}.h"\n`).join('');
const LAYERED = { 'a.c': c('a', 'b'), 'include/a.h': '', 'b.c': c('b'), 'b.h': '' };
const SCRIPTS = { 'a.js': "import {\n  b,\n} from './b.js';" };

for (const [what, files, status] of [
  ['layered C passes', LAYERED, 0],
  ['C files that use each other fail', { ...LAYERED, 'b.c': c('b', 'a') }, 1],
  ['a type import passes', { ...SCRIPTS, 'b.js': "/** @import { A } from './a.js' */" }, 0],
  ['scripts that use each other fail', { ...SCRIPTS, 'b.js': "export * from './a.js';" }, 1],
]) {
  test(what, async (t) => {
    const cwd = mkdtempSync(join(tmpdir(), 'hubring-'));
    t.after(() => rmSync(cwd, { recursive: true }));
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, 'src', name)), { recursive: true });
      writeFileSync(join(cwd, 'src', name), text);
    }
    const result = await execute('node', [join(ROOT, 'scripts/circles.js'), 'src'], { cwd });
    assert.equal(result.status, status, result.stderr);
    assert.equal(/src\/b\.\w+ uses src\/(include\/)?a\./.test(result.stderr), status === 1);
  });
}
