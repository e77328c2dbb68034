// Our tokenisers against the real ROMs that HUBRING_ROMS names.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Z80 } from 'z80-emulator';
import { Daemon } from '../support/daemon.js';
import { needsLaser, runLaser } from '../support/di40.js';
import { dice } from '../support/disks.js';

const romAt = (name) => join(process.env.HUBRING_ROMS ?? '/nowhere', name);
const needsRom = (name) => ({ skip: !existsSync(romAt(name)) && `no ${name} in HUBRING_ROMS` });

const [TOKENISE, KEYWORDS, INPUT, STACK, RETURN] = [0x1bc0, 0x1650, 0x9000, 0xa000, 0xb000];
const MACHINES = {
  laser: { rom: 'basic_v2.0.rom', variables: 0x7800, header: 0 },
  genie: { rom: 'LEVEL2.ROM', variables: 0x4000, header: 1 },
};

/** Calls the routine that tokenises a typed line in place. */
function romTokens(rom, variables, text) {
  const memory = Buffer.alloc(0x10000);
  rom.copy(memory);
  rom.copy(memory, variables, 0x06d2, 0x06d2 + 21); // the vectors of RST
  memory.write(text, INPUT + 0x100, 'latin1');
  memory.writeUInt16LE(INPUT, variables + 0xa7);
  memory.writeUInt16LE(RETURN, STACK);
  const z80 = new Z80({
    tStateCount: 0,
    readMemory: (address) => memory[address],
    writeMemory: (address, value) => (memory[address] = value),
    contendMemory() {},
  });
  Object.assign(z80.regs, { pc: TOKENISE, hl: INPUT + 0x100, sp: STACK });
  while (z80.regs.pc !== RETURN) z80.step();
  return memory.subarray(INPUT - 2, memory.indexOf(0, INPUT - 2));
}

/** Each starts with a high bit. Those that the Laser has blanked out are left out. */
function keywordsOf(rom) {
  const table = rom.toString('latin1', KEYWORDS, rom.indexOf(0x80, KEYWORDS));
  const plain = (word) => String.fromCharCode(word.charCodeAt(0) - 0x80) + word.slice(1);
  return table
    .split(/(?=[\x80-\xff])/)
    .map(plain)
    .filter((word) => word >= ' ');
}

for (const [system, { rom: name, variables, header }] of Object.entries(MACHINES)) {
  test(`${system} lines are tokenised as by ${name}`, needsRom(name), async (t) => {
    const rom = readFileSync(romAt(name));
    const words = keywordsOf(rom);
    const pieces = [...words, ...'AEFGNORTX19 $%(),.:::;?""', 'GO TO', 'print', 'x'];
    const random = dice(14);
    const piece = () => pieces[random.bytes(1)[0] % pieces.length];
    const lines = [
      ...words,
      ...Array.from({ length: 200 }, () => `X=${Array.from({ length: 8 }, piece).join('')}`),
    ];
    const daemon = await Daemon.start(t);
    await daemon.run('new', 'work', '--system', system);
    writeFileSync(daemon.path('p.bas'), lines.map((line, i) => `${i + 1} ${line}\n`).join(''));
    await daemon.run('put', 'work', 'p.bas', '--name', 'P');
    const { bytes } = await daemon.run('get', 'work', 'P', '--raw', '-o', '-');
    let at = header;
    for (const line of lines) {
      const end = bytes.indexOf(0, at + 4);
      assert.deepEqual(bytes.subarray(at + 4, end), romTokens(rom, variables, line), line);
      at = end + 1;
    }
  });
}

const [BASIC, DOS] = ['basic_v2.0.rom', 'dos_basic_v1.2_patched.rom'];

test('a listing runs on the Laser', needsLaser.skip ? needsLaser : needsRom(DOS), async (t) => {
  const daemon = await Daemon.start(t);
  await daemon.run('new', 'work', '--system', 'laser');
  const program = [
    '10 for i=1 to 3:read a:s=s+a^2:next',
    '20 if s>13.9 then gosub 50 else print "NO"',
    '30 ? "▗▖▝▘▚{INVERSE}":end',
    '40 data 1,2,3',
    '50 on 2 goto 10,60',
    '60 print "SUM";s:return',
  ];
  writeFileSync(daemon.path('sum.bas'), program.join('\r\n'));
  await daemon.run('put', 'work', 'sum.bas');
  const args = ['--basic', romAt(BASIC), '--dos', romAt(DOS), 'work'];
  const script = ['wait READY', 'type RUN"SUM"', 'wait READY', 'screen'];
  const { stdout, stderr } = await runLaser(daemon, args, script);
  assert.match(stdout, /^SUM 14\n▗▖▝▘▚INVERSE\nREADY$/m, stderr);
});
