// The Shugart bridge on the bench: its UF2 between a daemon and the pins of a controller.
import { dice } from '../../support/disks.js';
import { Daemon } from '../../support/daemon.js';
import { addDisk } from '../../support/shugart.js';
import { Bench } from './bench.js';
import { Chip, MS, US } from './chip.js';
import { Lan } from './lan.js';
import { W5500 } from './w5500.js';

export const IN = { SELECT_1: 2, SELECT_2: 3, MOTOR: 4, INWARD: 5, STEP: 6, GATE: 7, SIDE: 8 };
export const OUT = { READ: 10, INDEX: 11, TRACK_0: 12, PROTECTED: 13, READY: 14 };
const [WRITE_DATA, OUTPUTS] = [9, 15];
const [SYNC, FM_ID, FM_DATA] = ['0100010010001001', '1111010101111110', '1111010101101111'];

function crc(bytes) {
  let sum = 0xffff;
  for (const byte of bytes) {
    sum ^= byte << 8;
    for (let i = 0; i < 8; i++) sum = ((sum << 1) ^ (sum & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return sum;
}

const lead = (mfm) => (mfm ? [0xa1, 0xa1, 0xa1] : []);

/** The cells of what Write Track is given, as text. */
function cellsOf(bytes, mfm) {
  let [cells, last, field] = ['', 0, []];
  const put = (byte) => {
    for (let bit = 7; bit >= 0; bit--) {
      const data = (byte >> bit) & 1;
      cells += `${Number(!mfm || !(data | last))}${(last = data)}`;
    }
    field.push(byte);
  };
  for (const byte of bytes) {
    const sum = byte === 0xf7 && crc(field);
    if (sum !== false) [sum >> 8, sum & 255].forEach(put);
    else if (mfm && byte === 0xf5) [cells, last, field] = [cells + SYNC, 1, lead(mfm)];
    else if (mfm || (byte !== 0xfe && byte !== 0xfb)) put(byte);
    else [cells, field] = [cells + (byte === 0xfe ? FM_ID : FM_DATA), [byte]];
  }
  return cells;
}

/** A controller of 256-byte sectors with the mark FB, wired as docs/shugart.md shows. */
export class Controller {
  mfm = false;
  /** Of its clock for writing, against the right one. */
  speed = 1;
  /** Each called as that passes. A field counts only if its CRC is good. */
  on = {};
  /** When each index pulse began. */
  indexes = [];
  #roll = dice(1);
  #pulseAt = 0;
  #window = 0;
  #cells = 0;
  #field = null;
  #id = null;

  constructor(chip) {
    this.chip = chip;
    for (const pin of [...Object.values(IN), WRITE_DATA]) chip.setPin(pin, false);
    chip.onPin(OUT.READ, (level) => level && this.driven && this.#takePulse());
    chip.onPin(OUT.INDEX, (level) => {
      if (!level || !this.driven) return;
      this.indexes.push(chip.now);
      this.on.index?.();
    });
  }

  /** Whether the bridge's outputs reach the cable. */
  get driven() {
    return this.chip.getPin(OUTPUTS) === false;
  }

  sees(pin) {
    return this.driven && this.chip.getPin(pin);
  }

  step(inward) {
    this.chip.setPin(IN.INWARD, inward);
    this.chip.setPin(IN.STEP, true);
    this.chip.after(US, () => this.chip.setPin(IN.STEP, false));
  }

  #takePulse() {
    const count = Math.round((this.chip.now - this.#pulseAt) / (this.mfm ? 2 * US : 4 * US));
    this.#pulseAt = this.chip.now;
    this.on.pulse?.();
    for (let i = Math.min(count, 32); i > 0; i--) this.#takeCell(Number(i === 1));
  }

  #takeCell(cell) {
    const window = (this.#window = (this.#window << 1) | cell);
    const isFmMark = window === (0xaaaaf57e | 0) || window === (0xaaaaf56f | 0);
    if (this.mfm ? window === 0x44894489 : isFmMark)
      [this.#field, this.#cells] = [[], this.mfm ? -1 : 15];
    if (!this.#field || ++this.#cells < 16) return;
    this.#cells = 0;
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) byte |= ((window >> (2 * bit)) & 1) << bit;
    const field = this.#field;
    if (field.push(byte) < (field[0] === 0xfe ? 7 : 259)) return;
    this.#field = null;
    if (crc([...lead(this.mfm), ...field]) !== 0) return;
    if (field[0] !== 0xfe) return this.on.sector?.(this.#id, Buffer.from(field.slice(1, -2)));
    this.#id = { c: field[1], h: field[2], r: field[3] };
    this.on.id?.(this.#id);
  }

  /** Opens the gate, and writes pulses of 200 ns with jitter until they end or `isOver()`. */
  write(bytes, done, isOver = () => false) {
    const { chip } = this;
    const [cells, start] = [cellsOf(bytes, this.mfm), chip.now];
    const cell = ((this.mfm ? 2 : 4) * US) / this.speed;
    let [at, high] = [-1, true];
    const alarm = chip.clock.createAlarm(() => {
      chip.setPin(WRITE_DATA, (high = !high));
      if (high) return alarm.schedule(200);
      at = cells.indexOf('1', at + 1);
      if (at >= 0 && !isOver())
        return alarm.schedule(start + (at + 1) * cell + this.#roll(401) - 200 - chip.now);
      chip.setPin(IN.GATE, false);
      done();
    });
    chip.setPin(IN.GATE, true);
    alarm.schedule(0);
  }
}

export class ShugartBench extends Bench {
  /** Switched on, with a disk of those tracks in unit 1, and a fixed address. */
  static async start(t, tracks, roundTrip = 2 * MS) {
    const bench = new ShugartBench();
    t.after(() => bench.lan?.dispose());
    bench.daemon = await Daemon.start(t);
    await bench.configure('--drive', 'shugart', '--ip', '192.0.2.77/24');
    bench.disks.work = await addDisk(bench.daemon, 'work', tracks);
    await bench.insert(1, 'work');
    bench.leader = bench.chip = new Chip(bench.uf2, dice(1));
    bench.lan = new Lan(bench.chip, bench.daemon.port);
    bench.lan.delay = roundTrip / 2;
    bench.w5500 = new W5500(bench.chip, bench.lan);
    bench.controller = new Controller(bench.chip);
    await bench.logs('drive 2: empty');
    return bench;
  }

  async select(mfm) {
    this.controller.mfm = mfm;
    this.chip.setPin(IN.MOTOR, true);
    this.chip.setPin(IN.SELECT_1, true);
    await this.pass(MS);
  }

  async step(count, time = 3 * MS) {
    for (let i = 0; i < Math.abs(count); i++)
      this.chip.after(i * time, () => this.controller.step(count > 0));
    await this.pass((Math.abs(count) - 1) * time + 10 * US);
  }

  /** Runs with the listeners that `make(finish)` gives, and gives what they finish with. */
  async listen(make) {
    const results = [];
    this.controller.on = make((result) => ((this.controller.on = {}), results.push(result)));
    await this.until(() => results.length > 0, 'the controller');
    return results[0];
  }

  /** The next sectors that pass, as { c, h, r, data }. */
  read(count) {
    const sectors = [];
    return this.listen((finish) => ({
      sector: (id, data) => sectors.push({ ...id, data }) === count && finish(sectors),
    }));
  }

  /** `data` has no bytes from F5 up. */
  writeSector(number, data) {
    const { controller } = this;
    const start = controller.mfm ? [...Buffer.alloc(12), 0xf5, 0xf5, 0xf5] : Buffer.alloc(6);
    const write = (finish) => controller.write([...start, 0xfb, ...data, 0xf7, 0x4e], finish);
    return this.listen((finish) => ({
      id: ({ r }) => r === number && this.chip.after(704 * US, () => write(finish)),
    }));
  }

  writeTrack(bytes) {
    const { controller } = this;
    const padded = [...bytes, ...Buffer.alloc(1000, bytes.at(-1))];
    const last = controller.indexes.length + 2;
    const isOver = () => controller.indexes.length === last;
    return this.listen((finish) => ({
      index: () =>
        isOver() || this.chip.after(30 * US, () => controller.write(padded, finish, isOver)),
    }));
  }
}
