// Works the DI40 with the timing of DOS 1.2. Its routines are generators that run on the chip's
// clock: they yield a time to wait, or BIT for the next bit that the drive sends.
import assert from 'node:assert/strict';
import { bytes, le } from '../../support/wire.js';
import { MS, SECOND, US } from './chip.js';
import { LATCH } from './di40.js';

export const T_STATE = SECOND / 3546900;
const BIT = Symbol('bit');
const [ID_MARK, DATA_MARK] = [0xfee718c3, 0xc318e7fe];
const WRONG_IDS = 165;

const sum = (data) => data.reduce((total, byte) => total + byte);
export const dataField = (data, checksum = sum(data)) =>
  bytes(Buffer.alloc(5, 0x80), [0, 0xc3, 0x18, 0xe7, 0xfe], data, le(checksum, 2));
const idField = (c, r) => bytes(Buffer.alloc(6, 0x80), [0, 0xfe, 0xe7, 0x18, 0xc3, c, r, c + r]);

export class Dos {
  #tracks = { 1: 0, 2: 0 };
  #unit = 0;
  #wantsBit = null;

  constructor(chip, di40) {
    Object.assign(this, { chip, di40 });
    let [clockAt, bit] = [-Infinity, 0];
    di40.onPulse = () => {
      if (chip.now - clockAt < 20 * US) return void (bit = 1);
      const resume = this.#wantsBit;
      const finished = bit;
      [clockAt, bit, this.#wantsBit] = [chip.now, 0, null];
      resume?.(finished);
    };
  }

  /** Starts a routine. The job gets `done` and `result` when it ends. */
  start(routine) {
    const job = { done: false };
    const alarm = this.chip.clock.createAlarm(() => resume());
    const resume = (bit) => {
      const { done, value } = routine.next(bit);
      if (done) Object.assign(job, { done, result: value });
      else if (value === BIT) this.#wantsBit = resume;
      else alarm.schedule(value);
    };
    resume();
    return job;
  }

  #out(set, clear = 0) {
    this.di40.output((this.di40.latch & ~clear) | set);
  }

  /** Unit 0 deselects. Gives whether the disk is protected. */
  *select(unit) {
    this.#unit = unit;
    const phase = 1 << ((2 * this.#tracks[unit]) % 4);
    this.#out([0, LATCH.DRIVE_1 | phase, LATCH.DRIVE_2 | phase][unit], ~(LATCH.READ | LATCH.DATA));
    yield 20 * US;
    return unit ? this.di40.protected : null;
  }

  *seek(track) {
    const distance = track - this.#tracks[this.#unit];
    this.#tracks[this.#unit] = track;
    for (let i = 0; i < 2 * Math.abs(distance); i++) {
      const from = this.di40.latch & LATCH.PHASES;
      this.#out((distance > 0 ? (from << 1) | (from >> 3) : (from >> 1) | (from << 3)) & 15);
      yield 2 * MS;
      this.#out(0, from);
      yield 14 * MS;
    }
  }

  *#readBytes(size) {
    const data = Buffer.alloc(size);
    for (let i = 0; i < size * 8; i++) data[i >> 3] = (data[i >> 3] << 1) | (yield BIT);
    return data;
  }

  *#findMark(mark) {
    for (let bits = 0; bits >>> 0 !== mark;) bits = (bits << 1) | (yield BIT);
  }

  /** The next ID, as [track, sector]. */
  *readId() {
    yield* this.#findMark(ID_MARK);
    const [c, r, checksum] = yield* this.#readBytes(3);
    assert.equal(checksum, (c + r) & 0xff);
    return [c, r];
  }

  /** The next data field, or null if its checksum is wrong. */
  *readData() {
    yield* this.#findMark(DATA_MARK);
    const field = yield* this.#readBytes(130);
    const data = field.subarray(0, 128);
    return field.readUInt16LE(128) === sum(data) ? data : null;
  }

  *find(track, sector) {
    yield* this.seek(track);
    for (let tries = 0; String(yield* this.readId()) !== String([track, sector]); tries++)
      assert.ok(tries < WRONG_IDS, `sector ${track}:${sector} not found`);
  }

  *read(track, sector) {
    yield* this.find(track, sector);
    return yield* this.readData();
  }

  *#writeBytes(data) {
    for (let i = 0; i < data.length * 8; i++) {
      yield 87 * T_STATE;
      this.di40.output(this.di40.latch ^ LATCH.DATA);
      yield 28 * T_STATE;
      if (data[i >> 3] & (0x80 >> (i % 8))) this.di40.output(this.di40.latch ^ LATCH.DATA);
    }
  }

  *writeFields(...fields) {
    this.#out(0, LATCH.READ);
    for (const field of fields) {
      yield* this.#writeBytes(field);
      yield 165 * T_STATE;
    }
    this.#out(LATCH.READ);
    yield 100 * US;
  }

  /** Like the DOS, it does not look at the write-protect line here. */
  *write(track, sector, data, checksum) {
    yield* this.find(track, sector);
    yield* this.writeFields(dataField(data, checksum));
  }

  /** Writes sectors in INIT's order, and reads nothing first. */
  *format(track, data = Buffer.alloc(128), count = 16) {
    yield* this.seek(track);
    const sector = (_, i) => bytes(idField(track, (i * 11) % 16), dataField(data));
    yield* this.writeFields(...Array.from({ length: count }, sector));
  }
}
