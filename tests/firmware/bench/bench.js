// A bridge on the bench: the UF2 that `hubring bridge-config` makes, between a DI40 and a daemon.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises';
import { Daemon, execute } from '../../support/daemon.js';
import { dice, vzImage } from '../../support/disks.js';
import { Wire } from '../../support/wire.js';
import { Chip, MS } from './chip.js';
import { Di40 } from './di40.js';
import { Dos } from './dos.js';
import { Lan, SERVER } from './lan.js';
import { W5500 } from './w5500.js';

export const NAME = 'Laser 310';
const LED = 25;
const SLICE = 2 * MS;
/** On the chip's clock. It only keeps a broken test from hanging. */
const PATIENCE = 60_000 * MS;

/** The random bytes that a disk of `addDisk` starts with. */
export const sectorsOf = (name) => dice(name.charCodeAt(0)).bytes(640 * 128);
export const sectorOf = (name, track, sector) =>
  sectorsOf(name).subarray((track * 16 + sector) * 128, (track * 16 + sector + 1) * 128);
export const filled = (text) => Buffer.alloc(128, text);

export class Bench {
  /** Disks by name. */
  disks = {};
  /** What the bridge is told that the server is called. */
  host = SERVER;
  #starts = 0;

  /** Everything but power. `drives` names a new disk of random sectors for each unit. */
  static async build(t, { drives = ['A'], options = [], args = [] } = {}) {
    const bench = new Bench();
    t.after(() => bench.lan?.dispose());
    const daemon = (bench.daemon = await Daemon.start(t, { args }));
    if (args.includes('--require-token')) daemon.token = daemon.adminToken;
    await bench.configure(...options);
    for (const [i, name] of drives.entries()) await bench.insert(i + 1, await bench.addDisk(name));
    return bench;
  }

  /** Built, switched on, and with its disks in RAM. */
  static async start(t, settings = {}) {
    const bench = await Bench.build(t, settings);
    bench.powerOn();
    for (const unit of (settings.drives ?? ['A']).keys())
      await bench.logs(`drive ${unit + 1}: all tracks are loaded`, 0);
    return bench;
  }

  async configure(...options) {
    const [server, path] = [`${this.host}:${this.daemon.port}`, this.daemon.path('bridge.uf2')];
    await this.daemon.run('bridge-config', NAME, server, '-o', path, '--overwrite', ...options);
    this.uf2 = readFileSync(path);
  }

  /** The server is not told of the end of a board that ran before. */
  powerOn() {
    this.leader = this.chip = new Chip(this.uf2, dice(++this.#starts));
    this.lan = new Lan(this.chip, this.daemon.port, this.lan);
    this.w5500 = new W5500(this.chip, this.lan);
    this.di40 = new Di40(this.chip);
    this.dos = new Dos(this.chip, this.di40);
  }

  /** The chip's clock is slowed while the daemon works, so that load causes no time-outs. */
  async until(condition, what = String(condition)) {
    const end = this.chip.now + PATIENCE;
    while (!condition()) {
      assert.ok(this.chip.now < end, `gave up waiting for ${what}\n${this.chip.log}`);
      assert.equal(this.chip.bites, 0, `the watchdog ran out\n${this.chip.log}`);
      this.leader.runUntil(this.chip.now + SLICE);
      await breathe();
      for (let i = 0; i < 20 && this.lan.awaited; i++) await sleep(1);
    }
  }

  async pass(time) {
    const end = this.chip.now + time;
    await this.until(() => this.chip.now >= end);
  }

  /** Waits for text on the UART, by default from now on. */
  async logs(text, from = this.chip.log.length) {
    await this.until(() => this.chip.log.includes(text, from), `"${text}" in the log`);
  }

  /** Runs routines of the DOS in turn, and gives the result of the last. */
  async run(...routines) {
    let job;
    for (const routine of routines) {
      job = this.dos.start(routine);
      await this.until(() => job.done, 'the DOS');
    }
    return job.result;
  }

  /** The same as one command, with the drive selected for its length. */
  async command(unit, ...routines) {
    const result = await this.run(this.dos.select(unit), ...routines);
    await this.run(this.dos.select(0));
    return result;
  }

  /** Waits until the LED is steady, which says that the server has every write. */
  async saved() {
    let darkAt = this.chip.now;
    await this.until(() => {
      if (!this.chip.getPin(LED)) darkAt = this.chip.now;
      return this.chip.now - darkAt > 300 * MS;
    }, 'a steady LED');
  }

  /** How often the LED comes on between two long pauses. */
  async blinks() {
    const [groups, clock] = [[], this.chip];
    let litAt = clock.now;
    clock.onPin(LED, (lit) => {
      if (lit && clock.now - litAt > 1000 * MS) groups.push(0);
      if (lit && groups.length) groups[groups.length - 1]++;
      if (lit) litAt = clock.now;
    });
    await this.until(() => groups.length === 2);
    return groups[0];
  }

  /** With a `size` of 0 the daemon can store nothing, until it is 'unlimited' again. */
  async limitFiles(size) {
    const limit = await execute('prlimit', ['--pid', this.daemon.process.pid, `--fsize=${size}:`]);
    assert.equal(limit.status, 0, limit.stderr);
  }

  async addDisk(name, image = vzImage(sectorsOf(name))) {
    this.disks[name] = (await this.daemon.import(name, image)).id;
    return name;
  }

  /** With no name it ejects. */
  insert(unit, name) {
    return this.daemon.api('PUT', '/drives', {
      client: NAME,
      unit,
      disk: this.disks[name] ?? null,
    });
  }

  api(method, name, path = '', body = undefined) {
    return this.daemon.api(method, `/disks/${this.disks[name]}${path}`, body);
  }

  async names() {
    return (await this.daemon.api('GET', '/disks')).disks.map(({ name }) => name).sort();
  }

  /** What the server has in sectors given as [track, sector]. */
  async stored(name, ...places) {
    const wire = await Wire.connect(this.daemon);
    await wire.open(name);
    const sectors = await Promise.all(places.map((place) => wire.read(...place)));
    await wire.close();
    return sectors;
  }
}
