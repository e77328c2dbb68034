// The README's tour works as it is written, and the docs' links lead somewhere.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { BUILD, Daemon, execute, ROOT } from '../support/daemon.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test('the tour wipes a disk and brings it back', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--demo'] });
  const tour = /```sh\n(build\/hubring [^`]*)```/.exec(read('README.md'))[1];
  symlinkSync(BUILD, daemon.path('build'));
  const run = await execute('bash', ['-ec', tour], { env: daemon.env, cwd: daemon.folder });
  assert.equal(run.status, 0, run.stderr);
  assert.ok(run.stdout.includes(/# (wiped.*)/.exec(tour)[1]), run.stdout);
  const { files } = await daemon.report('dir', 'work');
  assert.deepEqual(files, (await daemon.report('dir', 'Laser demo')).files);
  const sector = await daemon.run('read', 'work', 39, 0, '-o', '-');
  assert.deepEqual(sector.bytes, Buffer.alloc(128, 1));
});

test('every link in the docs leads to a file', () => {
  const pages = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) =>
    name.endsWith('.md'),
  );
  const broken = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, target]) => !existsSync(join(ROOT, dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  assert.deepEqual(broken, []);
});
