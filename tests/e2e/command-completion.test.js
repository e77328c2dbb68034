// Tab completion, in a real interactive bash.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { library } from '../support/command.js';
import { ROOT } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

/** Types each line, and gives the words that the command would have got from it. */
async function type(cli, lines) {
  cli.write(
    'rc',
    `source '${join(ROOT, 'clients/cli/hubring.bash')}'\nshow() { printf '%s\\n' "$*" >>seen; }`,
  );
  const start = '\x01'; // Ctrl-A
  const input = `${lines.map((line) => `hubring ${line}${start}show \n`).join('')}exit\n`;
  await cli.shell('INPUTRC=/dev/null bash --noprofile --rcfile rc -i', { input });
  return String(cli.read('seen'))
    .trimEnd()
    .replaceAll(/^hubring /gm, '')
    .split('\n');
}

test('Tab completes verbs, options, names from the library, and host files', async (t) => {
  const { cli, daemon } = await library(t);
  const nasty = `it's "$(touch run)" \`touch run\` !x *`;
  await daemon.import(nasty, laserImage({ 'A:B C': 'a' }));
  await cli.run('snapshot', 'work', 'first one');
  await cli.run('insert', 'bridge', 1, 'work');
  await cli.run('fork', 'work', 'gone');
  await cli.run('delete', 'gone');
  cli.write('image.dsk', '');

  const cases = [
    ['impo\t ima\t', 'import image.dsk'],
    ['tok\tad\tx --role wr\t', 'token add x --role write'],
    ['get WO\tal\t--sal\t', 'get work ALPHA --salvage'],
    ['dir work --at=fi\t', 'dir work --at=first one'],
    ['new x --system ge\t--format dm\t', 'new x --system genie --format dmk'],
    ['protect work of\t', 'protect work off'],
    ['eject br\t', 'eject bridge'],
    ['restore g\t', 'restore gone'],
    ['rm it\tA:\t', `rm ${nasty} A:B C`],
    ['info "it\t', `info ${nasty}`],
    ["info 'it\t", `info ${nasty}`],
    ['info absent\t', 'info absent'],
  ];
  const seen = await type(
    cli,
    cases.map(([typed]) => typed),
  );
  assert.deepEqual(
    seen,
    cases.map(([, wanted]) => wanted),
  );
  assert.ok(!existsSync(cli.path('run')));
});
