// A computer with a WD controller, on the Shugart bridge's drives as built for the host.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { BUILD, Daemon } from './daemon.js';
import { dice } from './disks.js';
import { tiImage } from './ti.js';
import { MODE, OP, Wire, bytes } from './wire.js';

export const FLAG = { MFM: 1, BAD_ID: 2, BAD_DATA: 4, NO_DATA: 8 };
export const FAULT = { NONE: 0, NO_REPLIES: 1, STALLED: 2, DOWN: 3 };
const IN = { SELECTS: 3, MOTOR: 4, SIDE: 64 };
const OUTCOMES = ['done', 'not found', 'not ready', 'protected', 'bad CRC'];

/** How the hosts format: bytes of lead, zeros before an ID and gap after a sector. */
export const LAYOUTS = {
  'G-DOS FM': { mfm: false, lead: 11, zeros: 6, gap: 11, order: [0, 5, 1, 6, 2, 7, 3, 8, 4, 9] },
  'G-DOS MFM': { mfm: true, lead: 16, zeros: 8, gap: 16, order: spread(18, 6) },
  'TI FM': { mfm: false, lead: 16, zeros: 6, gap: 45, order: [0, 7, 5, 3, 1, 8, 6, 4, 2] },
  'TI MFM': { mfm: true, lead: 40, zeros: 10, gap: 24, order: spread(18, 11) },
};

function spread(count, step) {
  const next = (i) => (i * step + (count % step ? 0 : Math.floor((i * step) / count))) % count;
  return Array.from({ length: count }, (_, i) => next(i));
}

/** The sectors of a track in that layout. With no `fill` their data is random. */
export function sectorsIn({ mfm, order }, c, h = 0, fill = undefined) {
  const data = (r) => (fill ? Buffer.alloc(256, fill) : dice(1 + r + 99 * c + 37 * h).bytes(256));
  return order.map((r) => ({ c, h, r, size: 1, flags: Number(mfm), mark: 0xfb, data: data(r) }));
}

/** What a DOS hands to Write Track. */
export function trackBytes({ mfm, lead, zeros, gap }, sectors) {
  const gaps = (count) => Buffer.alloc(count, mfm ? 0x4e : 0xff);
  const start = (count) => bytes(Buffer.alloc(count), mfm ? [0xf5, 0xf5, 0xf5] : []);
  const fields = sectors.map(({ c, h, r, size, mark, data }) =>
    bytes(
      bytes(start(zeros), 0xfe, c, h, r, size, 0xf7, gaps(mfm ? 22 : 11)),
      bytes(start(mfm ? 12 : 6), mark, data, 0xf7, gaps(gap)),
    ),
  );
  return bytes(gaps(lead), ...fields);
}

export function parseSectors(records) {
  const sectors = [];
  for (let at = 0; at < records.length;) {
    const [c, h, r, size, flags, mark] = records.subarray(at, (at += 6));
    const data = records.subarray(at, (at += flags & FLAG.NO_DATA ? 0 : 128 << size));
    sectors.push({ c, h, r, size, flags, mark, data });
  }
  return sectors;
}

/** Gives what `use` does with a function that reads a track of the server's. */
export async function withTracks(daemon, name, use) {
  const wire = await Wire.connect(daemon);
  const info = await wire.open(name);
  const track = async (c, h = 0) =>
    parseSectors((await wire.call(OP.READ_TRACK, bytes(c, h))).subarray(1));
  const result = await use(track, info);
  await wire.close();
  return result;
}

export const stored = (daemon, name, c, h = 0) => withTracks(daemon, name, (track) => track(c, h));

/** Adds a disk whose first cylinders are `tracks`, each a list of sectors for each side. */
export async function addDisk(daemon, name, tracks) {
  const { id } = await daemon.import(name, tiImage({ seed: name.charCodeAt(0) }));
  const wire = await Wire.connect(daemon);
  await wire.open(name, MODE.WRITE);
  await Promise.all(tracks.flatMap((sides, c) => sides.map((side, h) => wire.format(c, side, h))));
  await wire.call(OP.CLOSE);
  await wire.close();
  return id;
}

export class Computer {
  log = '';
  #waiting = [];
  #cylinders = [0, 0, 0];
  #unit = 0;

  static async start(t) {
    const computer = new Computer();
    t.after(() => computer.#stop());
    computer.daemon = await Daemon.start(t);
    computer.#spawn();
    await computer.wait(20);
    return computer;
  }

  #spawn() {
    const stdio = ['pipe', 'pipe', 'inherit'];
    this.process = spawn(join(BUILD, 'tests/shugart_model'), [this.daemon.port], { stdio });
    this.ended = once(this.process, 'close');
    this.ended.then(() => this.#waiting.forEach(({ fail }) => fail(new Error(this.log))));
    createInterface(this.process.stdout).on('line', (line) => {
      if (line.startsWith('#')) this.log += `${line.slice(2)}\n`;
      else this.#waiting.shift().done(line.split(' '));
    });
  }

  async #stop() {
    this.process.stdin.end();
    assert.deepEqual(await this.ended, [0, null]);
  }

  /** Commands run in order, whether or not they are awaited. Times are in milliseconds. */
  async do(name, first = 0, second = 0, data = bytes()) {
    this.process.stdin.write(`${name} ${first} ${second} ${data.toString('hex')}\n`);
    const words = await new Promise((done, fail) => this.#waiting.push({ done, fail }));
    const [outcome, outputs, indexes, unsaved, now, stoodStill] = words.map(Number);
    return {
      outcome: OUTCOMES[outcome],
      ...{ track0: !!(outputs & 1), protected: !!(outputs & 2), ready: !!(outputs & 4) },
      ...{ indexes, unsaved, now: now / 1000, stoodStill: stoodStill / 1000 },
      sectors: parseSectors(Buffer.from(words[6], 'hex')),
    };
  }

  wait(time) {
    return this.do('wait', time);
  }

  async insert(unit, disk) {
    await this.daemon.api('PUT', '/drives', { client: 'genie', unit, disk });
    await this.wait(50);
  }

  /** Unit 0 stops the motor. */
  select(unit, mfm = false) {
    this.#unit = unit;
    this.do('density', Number(mfm));
    return this.do('lines', IN.SELECTS | IN.MOTOR, unit && unit | IN.MOTOR);
  }

  seek(cylinder, side = 0) {
    this.do('step', cylinder - this.#cylinders[this.#unit]);
    this.#cylinders[this.#unit] = cylinder;
    return this.do('lines', IN.SIDE, side && IN.SIDE);
  }

  async read(r) {
    const { outcome, sectors } = await this.do('read', r);
    return outcome === 'done' ? sectors[0].data : outcome;
  }

  async write(r, data, mark = 0xfb) {
    return (await this.do('write', r, mark, data)).outcome;
  }

  async format(layout, sectors) {
    this.do('density', Number(layout.mfm));
    return (await this.do('format', 0, 0, trackBytes(layout, sectors))).outcome;
  }

  /** The sectors of one density that pass in a turn. */
  async turn(mfm) {
    this.do('density', Number(mfm));
    const { outcome, sectors } = await this.do('turn');
    assert.equal(outcome, 'done', this.log);
    return sectors;
  }

  /** Waits until the server has every write. */
  async saved() {
    for (let i = 0; (await this.wait(50)).unsaved > 0; i++) assert.ok(i < 200, this.log);
  }

  /** The unit's row of the Drives page. */
  async drive(unit) {
    const { drives } = await this.daemon.api('GET', '/drives');
    return drives.find((drive) => drive.client === 'genie' && drive.unit === unit);
  }
}
