// The command line itself: help, manual pages, and mistakes that need no server to be seen.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Command, impostor } from '../support/command.js';
import { BUILD, execute, ROOT } from '../support/daemon.js';

const alone = async (t) =>
  new Command(t, await impostor(t, (request) => assert.fail(`${request.url} was asked for`)));
const squeezed = (text) => text.replace(/\s+/g, ' ').trim();
const optionsIn = (text) => [...new Set(text.match(/(?<![\w-])--[a-z][a-z-]*/g))].sort();

async function verbsOf(cli) {
  const { stdout } = await cli.run('--help');
  return [...stdout.matchAll(/^ {2}([a-z][a-z-]*(?: [a-z]+)?) {2,}[A-Z]/gm)].map((line) => line[1]);
}

async function manual(page) {
  const flags = ['-man', '-ww', '-Tascii', '-P-cbou', '-rLL=1000n'];
  const { status, stdout, stderr } = await execute('groff', [...flags, join(BUILD, page)]);
  assert.deepEqual([status, stderr], [0, '']);
  return stdout;
}

test('the manual page says of each verb what its --help says', async (t) => {
  const cli = await alone(t);
  const page = await manual('hubring.1');
  const sections = page.split(/^ {3}(?=hubring )/m).slice(1);
  const verbs = await verbsOf(cli);
  assert.ok(verbs.includes('import') && verbs.includes('token add'));
  assert.equal(sections.length, verbs.length);

  for (const [index, verb] of verbs.entries()) {
    const { stdout } = await cli.run(...verb.split(' '), '--help');
    const help = stdout.replace(/^Usage: | \[OPTION\.\.\.\]|^Options:|^Examples:/gm, '');
    const own = help.split(/^See also:|^'hubring --help' has/m)[0];
    assert.equal(squeezed(sections[index].split(/^[A-Z]/m)[0]), squeezed(own));
  }
  const common = /every verb:\n(.*?)\n\n/s.exec((await cli.run('--help')).stdout)[1];
  assert.ok(squeezed(page).includes(squeezed(common)));
});

test("the daemon's manual page has exactly the options of its --help", async () => {
  const { stdout } = await execute(join(BUILD, 'hubringd'), ['--help']);
  const entries = (await manual('hubringd.8')).match(/^ {7}(-\w, )?--[a-z-]+/gm);
  assert.deepEqual(optionsIn(entries.join(' ')), optionsIn(stdout));
});

test('docs/reference/command.md has every verb', async (t) => {
  const page = readFileSync(join(ROOT, 'docs/reference/command.md'), 'utf8');
  for (const verb of await verbsOf(await alone(t)))
    assert.ok(RegExp(`\`${verb}[ \`]`).test(page), verb);
});

test('--version prints the version of the project', async (t) => {
  const [, version] = /hubring VERSION (\S+)/.exec(readFileSync(join(ROOT, 'CMakeLists.txt')));
  assert.equal((await (await alone(t)).run('--version')).stdout, `hubring ${version}\n`);
});

test('bad usage gives status 2 and the cause, and asks the server nothing', async (t) => {
  const cli = await alone(t);
  const mistakes = [
    [/^Usage: hubring VERB/],
    [/no verb 'improt'.*hubring import/s, 'improt'],
    [/hubring list/, 'ls'],
    [/no verb 'token make'.*token add/s, 'token', 'make'],
    [/no option --jsno; did you mean --json/, 'list', '--jsno'],
    [/--json takes no value/, 'list', '--json=yes'],
    [/--at needs a value/, 'dir', 'a', '--at'],
    [/--at is given twice/, 'dir', 'a', '--at=1', '--at', 2],
    [/DISK is missing/, 'dir'],
    [/'disk' is one operand too many/, 'dir', 'my', 'disk'],
    [/--system is missing/, 'new', 'a'],
    [/--limit must be a number/, 'list', '--limit', '0'],
    [/--all and --limit do not go together/, 'log', 'a', '--all', '--limit=1'],
    [/'on' or 'off', not 'maybe'/, 'protect', 'a', 'maybe'],
    [/FILE is missing/, 'get', 'a'],
    [/--raw and --text do not go together/, 'get', 'a', 'b', '--raw', '--text'],
    [/--json and the file/, 'get', 'a', 'b', '-o-', '--json'],
    [/--all takes no DISK/, 'export', 'a', '--all'],
    [/--all needs a folder/, 'export', '--all'],
    [/--system goes with --all/, 'export', 'a', '--system', 'laser'],
    [/--name is for one image/, 'import', 'a', 'b', '--name', 'c'],
    [/say what to change/, 'attrib', 'a', 'b'],
    [/'on' or 'off'/, 'put', 'a', 'b', '--hidden', '2'],
    [/NAME is missing/, 'snapshot', 'a', '--delete'],
    [/CYLINDER must be a number from 0 to 255, not '256'/, 'read', 'a', 256, 0],
    [/SECTOR must be a number/, 'idam', 'a', 0, '1x'],
    [/--by is id, position or logical/, 'read', 'a', 0, 0, '--by', 'name'],
    [/give CYLINDER 0/, 'read', 'a', 1, 0, '--by', 'logical'],
    [/in one way/, 'write', 'a', 0, 0],
    [/in one way/, 'write', 'a', 0, 0, 'file', '--fill', 0],
    [/two hex digits a byte, not '4'/, 'write', 'a', 0, 0, '--hex', '41 4'],
    [/UNIT must be a number from 1/, 'insert', 'a', 0, 'b'],
    [/--role is missing/, 'token', 'add', 'a'],
    [/--days must be a number from 7/, 'prune', '--days', 6],
    [/no verb '\?\[2J'/, '\x1b[2J'],
  ];
  for (const [pattern, ...args] of mistakes)
    assert.equal((await cli.misused(pattern, ...args)).stdout, '');
});

test('help is a verb too, and shows options before a command', async (t) => {
  const cli = await alone(t);
  await cli.says(/run DISK\.{3} \[OPTION\.{3}\] -- COMMAND/, 'help', 'run');
});
