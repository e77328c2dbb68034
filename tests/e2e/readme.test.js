// The README's tour and the user's guide work as they are written, and links lead somewhere.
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

test("the guide's commands work in their order", async (t) => {
  const daemon = await Daemon.start(t, { args: ['--demo'] });
  const blocks = [...read('docs/guide.md').matchAll(/```sh\n([^`]*)```/g)];
  const script = blocks.map(([, commands]) => commands).join('');
  const env = { ...daemon.env, PATH: `${BUILD}:${process.env.PATH}` };
  const run = await execute('bash', ['-exc', script], { env, cwd: daemon.folder });
  assert.equal(run.status, 0, run.stderr);
  assert.match(run.stdout, /^\+ ?20 GOTO 10$/m);
  assert.equal((await daemon.run('get', 'work', 'GAME', '--text')).stdout, '10 PRINT "HELLO"\n');
});

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

test('every link in the docs leads to a file, and to its heading', () => {
  const pages = readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`);
  const broken = ['README.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)]+)/g)]
      .filter(([, link]) => !leadsSomewhere(page, link))
      .map(([, link]) => `${page}: ${link}`),
  );
  assert.deepEqual(broken, []);
});
