// The example Laser: with a Z80 program of our own, and with the ROMs that HUBRING_ROMS names.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Daemon, ROOT, execute, until } from '../support/daemon.js';
import { LASER, needsLaser, runLaser, sectorIn, sectorsOf } from '../support/di40.js';
import { dice, laserImage, laserSectors, vzImage } from '../support/disks.js';

const roms = process.env.HUBRING_ROMS;
const needsRom = (name) =>
  roms && existsSync(join(roms, name)) ? needsLaser : { skip: `no ${name} in HUBRING_ROMS` };
const linesOf = (screen) => screen.split('\n').filter(Boolean);

/** Starts a program whose `output` gathers all that it prints. */
function start(t, daemon, program, args) {
  const child = spawn(program, args.map(String), { cwd: daemon.folder, env: daemon.env });
  const running = { child, output: '', ended: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (running.output += chunk));
  running.shows = (text) => until(() => running.output.includes(text), text);
  t.after(() => child.kill('SIGKILL'));
  return running;
}

test('a Z80 program', needsLaser, async (t) => {
  const daemon = await Daemon.start(t);
  const assembly = await execute('pasmo', [join(ROOT, 'tests/di40/copy.asm'), daemon.path('rom')]);
  assert.equal(assembly.status, 0, assembly.stderr);
  const source = dice(1).bytes(640 * 128);
  await daemon.import('source', vzImage(source));
  await daemon.run('new', 'target', '--system', 'laser');
  const args = ['--basic', 'rom', 'source', 'target'];
  const copied = laserSectors();
  for (const job of ['0 0 39 15', '39 15 1 0', '17 6 17 11', '1 9 2 3']) {
    const [c, r, toC, toR] = job.split(' ').map(Number);
    sectorIn(copied, toC, toR).set(sectorIn(source, c, r).map((byte) => ~byte));
  }

  await t.test('reads sectors from drive 1 and writes them to drive 2', async () => {
    const { status, stdout, stderr } = await runLaser(daemon, args, ['wait DONE', 'screen']);
    assert.deepEqual([status, linesOf(stdout)], [0, ['DONE']], stderr);
    assert.deepEqual(await sectorsOf(daemon, 'target'), copied);
    assert.deepEqual(await sectorsOf(daemon, 'source'), source);
    await daemon.run('rollback', 'target', 1);
  });

  await t.test('leaves a file if it is stopped while the server is away', async (t) => {
    const laser = start(t, daemon, LASER, ['--port', daemon.port, ...args]);
    laser.child.stdin.write('run 0.02\n');
    await laser.shows('"target" is writable');
    await daemon.kill();
    laser.child.stdin.write('wait DONE\nscreen\n');
    await laser.shows('DONE');
    laser.child.kill('SIGTERM');
    laser.child.stdin.end();
    assert.deepEqual(await laser.ended, [1, null]);
    await daemon.start();
    const files = readdirSync(daemon.folder).filter((name) => name.startsWith('unsaved-'));
    assert.equal(files.length, 1);
    assert.match(laser.output, new RegExp(`drive 2: .* is in ./${files[0]}`));
    await daemon.import('kept', readFileSync(daemon.path(files[0])));
    assert.deepEqual(await sectorsOf(daemon, 'kept'), copied);
  });

  await t.test('sees write protection, in a terminal', async (t) => {
    await daemon.run('protect', 'target', 'on');
    const line = `'${LASER}' --port ${daemon.port} ${args.join(' ')}`;
    const laser = start(t, daemon, 'script', ['-qec', line, '/dev/null']);
    await laser.shows('PROTECTED   ');
    await laser.shows('2: target');
    laser.child.stdin.write('\x04');
    assert.deepEqual(await laser.ended, [0, null]);
    assert.deepEqual(await sectorsOf(daemon, 'target'), laserSectors());
  });

  await t.test('bad input names its cause', async () => {
    for (const [status, pattern, options, ...script] of [
      [2, /--basic must name/, []],
      [2, /only two drives/, [...args, 'third']],
      [2, /--port takes a number/, [...args, '--port', '73x']],
      [1, /cannot read absent: No such file/, ['--basic', 'absent']],
      [1, /is no ROM for 4000h/, [...args, '--dos', LASER]],
      [1, /nowhere/, ['--basic', 'rom', 'nowhere']],
      [1, /line 3: the commands are/, args, '\ufeffRUN 0\r', '# a comment', 'jump'],
      [1, /line 1: run takes a number/, args, 'run 0\rrun 1,5'],
      [1, /line 1: the Laser has no key/, args, 'type é'],
    ]) {
      const result = await runLaser(daemon, options, script);
      assert.match(result.stderr, pattern);
      assert.equal(result.status, status);
    }
  });
});

for (const dos of ['vzdos.rom', 'dos_basic_v1.2_patched.rom', 'dos_basic_v1.2.rom']) {
  test(dos, needsRom(dos), async (t) => {
    const daemon = await Daemon.start(t);
    await daemon.import('work', laserImage());
    await daemon.run('insert', 'laser310', 1, 'work');
    const files = async () => (await daemon.report('dir', 'work')).files.map(({ name }) => name);

    /** Switches on, types ahead, and gives what the last command prints. */
    async function session(...commands) {
      const args = ['--basic', join(roms, 'basic_v2.0.rom'), '--dos', join(roms, dos)];
      const typing = commands.map((line) => `type ${line}`);
      const result = await runLaser(daemon, args, [
        'wait READY',
        ...typing,
        'wait READY',
        'screen',
      ]);
      assert.equal(result.status, 0, result.stderr);
      const lines = linesOf(result.stdout);
      t.diagnostic(lines.join(' / '));
      return lines.slice(lines.lastIndexOf(commands.at(-1)) + 1, -1);
    }
    const dir = async () => (await session('DIR')).map((line) => line.slice(2, 10).trim());

    assert.deepEqual(await dir(), ['ALPHA', 'BETA', 'GAMMA']);
    assert.deepEqual(await session('10 PRINT 6*7', 'SAVE"SUM"'), []);
    assert.deepEqual(await files(), ['ALPHA', 'BETA', 'GAMMA', 'SUM']);
    await daemon.run('check', 'work');
    const saved = await sectorsOf(daemon, 'work');

    assert.deepEqual(await session('INIT'), []);
    assert.deepEqual(await sectorsOf(daemon, 'work'), laserSectors());
    assert.match((await daemon.run('log', 'work')).stdout, /wiped: 4 files lost/);
    await daemon.run('undo', 'work');
    assert.deepEqual(await sectorsOf(daemon, 'work'), saved);
    assert.deepEqual(await session('LOAD"SUM"', 'RUN'), [' 42']);
  });
}
