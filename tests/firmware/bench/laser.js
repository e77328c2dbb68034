// A Laser 310 with the user's own ROMs. Its Z80 leads the chip's clock, and both meet at each port.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Z80 } from 'z80-emulator';
import { MS } from './chip.js';
import { T_STATE } from './dos.js';

const [KEYBOARD, SCREEN, SCREEN_SIZE, COLUMNS] = [0x6800, 0x7000, 512, 32];
const FRAME = Math.round((20 * MS) / T_STATE);
/** A row for each address line, from data bit 5 down. */
const KEYS = ['RQE~WT', 'FAD~SG', 'VZC^XB', '413~25', 'M ,~.N', '708-96', 'UPI\nOY', 'J;K:LH'];
const SHIFTED = { '"': '^2', $: '^4', '(': '^8', ')': '^9', '*': '^:', '+': '^;', '=': '^-' };

export class Laser {
  tStateCount = 0;
  #memory = Buffer.alloc(0x10000);
  #held = '';
  #nextFrame = FRAME;

  constructor(bench, roms) {
    Object.assign(this, { bench, startedAt: bench.chip.now, z80: new Z80(this) });
    readFileSync(join(roms, 'basic_v2.0.rom')).copy(this.#memory, 0);
    readFileSync(join(roms, 'vzdos.rom')).copy(this.#memory, 0x4000);
    this.z80.reset();
    bench.leader = this;
  }

  get #now() {
    return this.startedAt + this.tStateCount * T_STATE;
  }

  runUntil(end) {
    while (this.#now < end) {
      this.z80.step();
      if (this.tStateCount < this.#nextFrame) continue;
      this.#nextFrame += FRAME;
      this.z80.maskableInterrupt();
    }
    this.bench.chip.runUntil(this.#now);
  }

  readMemory(address) {
    if (address < KEYBOARD || address >= SCREEN) return this.#memory[address];
    let value = 0xff;
    for (const key of this.#held) {
      const row = KEYS.findIndex((keys) => keys.includes(key));
      if (!(address & (1 << row))) value &= ~(0x20 >> KEYS[row].indexOf(key));
    }
    return value;
  }

  writeMemory(address, value) {
    if (address >= SCREEN) this.#memory[address] = value;
  }

  readPort(address) {
    const port = address & 0xff;
    this.bench.chip.runUntil(this.#now);
    return port > 0x10 && port <= 0x13 ? this.bench.di40.input(port) : 0xff;
  }

  writePort(address, value) {
    this.bench.chip.runUntil(this.#now);
    if ((address & 0xff) === 0x10) this.bench.di40.output(value);
  }

  contendMemory() {}
  contendPort() {}

  /** The lines that are not blank. */
  get screen() {
    const codes = this.#memory.subarray(SCREEN, SCREEN + SCREEN_SIZE).map((code) => code & 63);
    const text = String.fromCharCode(...codes.map((code) => (code < 32 ? code + 64 : code)));
    return text
      .match(new RegExp(`.{${COLUMNS}}`, 'g'))
      .map((line) => line.trimEnd())
      .filter(Boolean);
  }

  async type(text) {
    for (const character of text) {
      this.#held = SHIFTED[character] ?? character;
      await this.bench.pass(80 * MS);
      this.#held = '';
      await this.bench.pass(100 * MS);
    }
  }

  async ready() {
    await this.bench.until(() => this.screen.at(-1) === 'READY');
    await this.bench.pass(100 * MS);
  }

  /** Types a command, and gives the lines that it prints. */
  async command(line) {
    await this.type(`${line}\n`);
    await this.ready();
    return this.screen.slice(this.screen.lastIndexOf(line) + 1, -1);
  }
}
