// libhubring as MinGW builds it: its C tests under Wine, against the daemon on Linux.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { after, before, test } from 'node:test';
import { Daemon, execute, ROOT, until } from '../support/daemon.js';
import { laserImage, laserSectors, SAMPLE_FILES } from '../support/disks.js';

const PROGRAMS = join(ROOT, 'build/windows');
const env = {
  ...process.env,
  WINEPREFIX: join(PROGRAMS, 'wine'),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=', // or Wine offers to download them
  DISPLAY: '',
};

/** What client/rig_daemon.c asks for. */
class Rig {
  async create() {
    this.daemon = new Daemon();
    await this.daemon.start();
  }

  async destroy() {
    if (this.daemon?.process) await this.kill();
    await this.daemon?.dispose();
  }

  start = () => this.daemon.start();
  kill = () => this.daemon.kill();
  resume = () => this.daemon.process.kill('SIGCONT');
  command = (...words) => this.daemon.run(...words);

  async pause() {
    const { pid } = this.daemon.process;
    process.kill(pid, 'SIGSTOP');
    await until(() => /^State:\sT/m.test(readFileSync(`/proc/${pid}/status`, 'utf8')));
  }

  removeLibrary() {
    for (const suffix of ['', '-wal']) rmSync(this.daemon.database + suffix);
  }
}

// Wine's own processes start with the first program, and would keep its pipes open.
before(() => once(spawn('wineboot', { env, stdio: 'ignore' }), 'exit'));
after(() => execute('wineserver', ['--kill'], { env }));

const sources = readdirSync(join(ROOT, 'tests/unit/client'));
for (const name of sources.flatMap((file) => /^(test_.*)\.c$/.exec(file)?.[1] ?? []))
  test(name, async (t) => {
    const rig = new Rig();
    const child = spawn('wine', [join(PROGRAMS, `${name}.exe`)], { env });
    t.after(() => (child.kill('SIGKILL'), rig.destroy()));
    const ended = once(child, 'exit');
    let output = '';
    child.stderr.on('data', (chunk) => (output += chunk));
    for await (const line of createInterface(child.stdout)) {
      const [first, request, ...words] = line.split('\t');
      if (first === 'rig') {
        await rig[request](...words);
        child.stdin.write(`${rig.daemon.port}\n`);
      } else output += `${line}\n`;
    }
    assert.deepEqual(await ended, [0, null], output);
    assert.match(output, /\[ +OK \]/);
    t.diagnostic(`${output.match(/\[ +OK \]/g).length} cases`);
  });

test('the static library reads a sector', async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.import('work', laserImage());
  const program = join(PROGRAMS, 'read_sector.exe');
  const { bytes } = await execute('wine', [program, daemon.port, 'work'], { env });
  const asText = bytes.toString('latin1').replaceAll('\r\n', '\n'); // as Windows writes stdout
  assert.equal(asText, laserSectors(SAMPLE_FILES).toString('latin1', 0, 128));
});

test('the DLL exports what hubring.h declares, and nothing else', async () => {
  const header = readFileSync(join(ROOT, 'clients/c/include/hubring.h'), 'utf8');
  const declared = [...header.matchAll(/^HUBRING_API [^(]*?(\w+)\(/gm)].map(([, name]) => name);
  const dll = join(PROGRAMS, 'libhubring.dll');
  const { stdout } = await execute('x86_64-w64-mingw32-objdump', ['-p', dll]);
  const exported = [...stdout.matchAll(/^\t\[ *\d+\] (\w+)$/gm)].map(([, name]) => name);
  assert.ok(declared.length > 0);
  assert.deepEqual(exported.sort(), declared.sort());
});
