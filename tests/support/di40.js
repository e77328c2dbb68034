// A machine on the DI40 ports, by way of tests/di40/ports.c, and the example Laser.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { BUILD, Daemon, execute, until } from './daemon.js';
import { laserImage } from './disks.js';
import { bytes, le } from './wire.js';

export const SECOND = 3546900;
export const LASER = join(BUILD, 'laser310');
export const needsLaser = { skip: !existsSync(LASER) && 'libz80ex is not installed' };

const [PHASES, WRITE_DATA, READING, SELECT] = [0x0f, 0x20, 0x40, [0, 0x10, 0x80]];
const FLAGS = ['selected', 'protected', 'unsaved', 'stranded'];
const NOTICES = 'DISK REPLACED OFFLINE ONLINE HELD SAVED RESCUED STRANDED IGNORED UNREADABLE';

const sumOf = (data) => data.reduce((total, byte) => total + byte);
const idOf = (c, r) => bytes([0xfe, 0xe7, 0x18, 0xc3, c, r, c + r]);
export const dataField = (data, sum = sumOf(data)) =>
  bytes(Buffer.alloc(5, 0x80), [0, 0xc3, 0x18, 0xe7, 0xfe], data, le(sum, 2));
export const filled = (byte) => Buffer.alloc(128, byte);

/** A disk's 640 sectors as the server has them. */
export const sectorsOf = async (daemon, disk) =>
  (await daemon.run('export', disk, '--format', 'raw', '--force', '-o', '-')).bytes;
export const sectorIn = (sectors, c, r) => sectors.subarray((c * 16 + r) * 128).subarray(0, 128);
export const sectorOf = async (daemon, disk, c, r) => sectorIn(await sectorsOf(daemon, disk), c, r);

/** Runs the example on a script, with a daemon's folder as its own. */
export const runLaser = (daemon, args, script) =>
  execute(LASER, ['--port', daemon.port, ...args], {
    input: script.join('\n'),
    cwd: daemon.folder,
    env: daemon.env,
  });

/** A daemon with `work` in drive 1 and `spare` in none, and a machine that has loaded it. */
export async function bench(t, options) {
  const daemon = await Daemon.start(t, options);
  await daemon.import('work', laserImage());
  await daemon.import('spare', laserImage({ DELTA: 'd' }));
  await daemon.run('insert', 'laser', 1, 'work');
  const machine = new Machine(t, daemon);
  await machine.hears('DISK', /^drive 1: "work" is writable$/);
  await machine.hears('DISK', /^drive 2: empty$/);
  return { daemon, machine };
}

export class Machine {
  /** Those that `hears` has not taken yet. */
  notices = [];
  latch = READING;
  #halfTracks = [0, 0, 0];
  #unit = 0;

  constructor(t, daemon, token = '') {
    const args = [String(daemon.port), token];
    const child = spawn(join(BUILD, 'tests/di40_ports'), args, { stdio: ['pipe', 'pipe', 2] });
    const closed = once(child, 'close');
    this.input = child.stdin;
    this.lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    t.after(async () => {
      child.stdin.end();
      assert.deepEqual(await closed, [0, null]);
    });
  }

  async ask(command, number = 0, ...text) {
    this.input.write(`${[command, number.toString(16), ...text].join(' ')}\n`);
    for (;;) {
      const { value: line, done } = await this.lines.next();
      assert.ok(!done, 'the machine has ended');
      if (line.startsWith('=')) return line.slice(2);
      const [, kind, unit, said] = /^! (\d+) (\d) (.*)$/.exec(line);
      this.notices.push({ kind: NOTICES.split(' ')[kind - 1], unit: Number(unit), text: said });
    }
  }

  /** Polls until there is such a notice, and takes it. */
  async hears(kind, pattern = /./) {
    const index = () => this.notices.findIndex((n) => n.kind === kind && pattern.test(n.text));
    await until(async () => (await this.ask('poll'), index() >= 0), `${kind} ${pattern}`);
    return this.notices.splice(index(), 1)[0];
  }

  async drive(unit) {
    const [, flags, cylinder, name] = /^(\d+) (\d+) (.*)$/.exec(await this.ask('drive', unit));
    return { name, cylinder: Number(cylinder), flags: FLAGS.filter((_, i) => flags & (1 << i)) };
  }

  out(wait, latch) {
    this.latch = latch;
    this.input.write(`${wait} ${latch.toString(16)}\n`);
  }

  /** Unit 0 deselects. Gives the write-protect line. */
  async select(unit) {
    this.#unit = unit;
    this.out(100, READING | SELECT[unit] | (1 << (this.#halfTracks[unit] % 4)));
    return (await this.ask('in', 0x13)) === '128';
  }

  seek(track) {
    for (let at = this.#halfTracks[this.#unit]; at !== 2 * track;) {
      at += Math.sign(2 * track - at);
      this.out(50000, (this.latch & ~PHASES) | (1 << (at % 4)));
    }
    this.#halfTracks[this.#unit] = 2 * track;
  }

  /** 'found', 'missing' or 'silent'. */
  findId(c, r) {
    return this.ask('find', idOf(c, r).toString('hex'));
  }

  async find(c, r) {
    this.seek(c);
    assert.equal(await this.findId(c, r), 'found');
  }

  /** The data, or null if its checksum is bad. */
  async read(c, r) {
    await this.find(c, r);
    assert.equal(await this.ask('find', 0xc318e7fe), 'found');
    const field = Buffer.from(await this.ask('read', 130), 'hex');
    const data = field.subarray(0, 128);
    return field.readUInt16LE(128) === sumOf(data) ? data : null;
  }

  /** The lines that write these bytes, with the timing of the DOS. */
  linesOf(field) {
    let latch = this.latch & ~READING;
    const lines = [`87 ${latch.toString(16)}`];
    for (let i = 0; i < field.length * 8; i++) {
      lines.push(`87 ${(latch ^= WRITE_DATA).toString(16)}`);
      if (field[i >> 3] & (0x80 >> (i % 8))) latch ^= WRITE_DATA;
      lines.push(`28 ${latch.toString(16)}`);
    }
    return `${lines.join('\n')}\n87 ${this.latch.toString(16)}\n`;
  }

  async writeField(field) {
    this.input.write(this.linesOf(field));
    await this.ask('drive', 1);
  }

  async write(c, r, data) {
    await this.find(c, r);
    await this.writeField(dataField(data));
  }

  /** `sectors` are [number, data], where no data leaves an ID alone. */
  format(c, sectors) {
    this.seek(c);
    const sector = ([r, data]) =>
      bytes(Buffer.alloc(6, 0x80), [0], idOf(c, r), data ? dataField(data) : []);
    return this.writeField(bytes(...sectors.map(sector)));
  }
}
