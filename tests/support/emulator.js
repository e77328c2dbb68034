// A stand-in for an emulator: a process that does to its image file what a test tells it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { BUILD, Daemon, execute, until } from './daemon.js';
import { laserImage } from './disks.js';

// It prints its files, then calls a function of node:fs for each line, and prints the outcome.
const PROGRAM = `
  const fs = require('node:fs');
  const revive = (_, value) => (value?.base64 === undefined ? value : Buffer.from(value.base64, 'base64'));
  console.log(JSON.stringify({ pid: process.pid, files: process.argv.slice(1) }));
  require('node:readline').createInterface(process.stdin).on('line', (line) => {
    const [name, ...args] = JSON.parse(line, revive);
    try {
      const value = fs[name + 'Sync'](...args);
      console.log(JSON.stringify({ value: Buffer.isBuffer(value) ? [...value] : value }));
    } catch (error) {
      console.log(JSON.stringify({ code: error.code }));
    }
  });`;

/** A process whose standard error is collected in `log`. It ends with the test. */
export class Child {
  log = '';

  constructor(program, args, daemon) {
    this.process = spawn(program, args, { env: daemon.env, cwd: daemon.folder });
    this.process.stderr.on('data', (chunk) => (this.log += chunk));
    this.exited = once(this.process, 'exit').then(([status]) => status);
    this.lines = createInterface(this.process.stdout)[Symbol.asyncIterator]();
    daemon.children.push(this);
  }

  async line() {
    const { value } = await this.lines.next();
    assert.ok(value, `it ended: ${this.log}`);
    return value;
  }

  says(pattern) {
    return until(() => pattern.exec(this.log), `${pattern} on standard error`);
  }

  kill(signal = 'SIGKILL') {
    this.process.kill(signal);
    return this.exited;
  }
}

export class Emulator extends Child {
  /** Under `hubring run`, with its disks and options. */
  static run(daemon, args = ['work'], holes = ['{}']) {
    const words = ['run', ...args, '--', process.execPath, '-e', PROGRAM, ...holes];
    return new Emulator(join(BUILD, 'hubring'), words, daemon).#ready();
  }

  static on(daemon, file) {
    return new Emulator(process.execPath, ['-e', PROGRAM, file], daemon).#ready();
  }

  async #ready() {
    // Node would close this pipe when hubring dies, and the emulator must be able to outlive it.
    [this.input, this.process.stdin] = [this.process.stdin.on('error', () => {}), null];
    Object.assign(this, JSON.parse(await this.line()));
    this.file = this.files[0];
    return this;
  }

  /** `call('open', file, 'r+')` is fs.openSync there. A failure rejects with its `code`. */
  async call(...words) {
    const plain = words.map((w) => (Buffer.isBuffer(w) ? { base64: w.toString('base64') } : w));
    this.input.write(`${JSON.stringify(plain)}\n`);
    const { value, code } = JSON.parse(await this.line());
    if (code) throw Object.assign(new Error(`${words[0]}: ${code}`), { code });
    return value;
  }

  open(flags = 'r+') {
    return this.call('open', this.file, flags);
  }

  write(descriptor, data, at = 0) {
    return this.call('write', descriptor, data, 0, data.length, at);
  }

  /** Gives the exit status. */
  quit() {
    this.input.end();
    return this.exited;
  }
}

export class Mount extends Child {
  static async start(daemon, wrapper = [], options = []) {
    const [program, ...args] = [...wrapper, join(BUILD, 'hubring'), 'mount', daemon.path('mnt')];
    const mount = new Mount(program, [...args, ...options], daemon);
    mount.path = (...names) => join(daemon.path('mnt'), ...names);
    assert.match(await mount.line(), /is mounted/);
    return mount;
  }

  async quit() {
    if (this.process.signalCode) await execute('fusermount3', ['-uqz', this.path()]);
    else assert.equal(await this.kill('SIGTERM'), 0, this.log);
  }
}

async function whyNoFuse() {
  try {
    accessSync('/dev/fuse', constants.R_OK | constants.W_OK);
  } catch {
    return 'no FUSE';
  }
  const CAP_SYS_ADMIN = 1n << 21n;
  const [, bounding] = /CapBnd:\s*(\w+)/.exec(readFileSync('/proc/self/status', 'utf8'));
  if (!(BigInt(`0x${bounding}`) & CAP_SYS_ADMIN)) return 'mounting is not allowed here';
  const { stdout } = await execute('ldd', [join(BUILD, 'hubring')]);
  return !stdout.includes('libfuse3') && 'built without libfuse3';
}

/** The options of a test that mounts. */
export const needsFuse = { skip: await whyNoFuse() };

/** A daemon with the disk "work". The test's emulators and mounts end before it does. */
export async function startLibrary(t, image = laserImage()) {
  const children = [];
  t.after(async () => {
    const results = [];
    for (const child of children.reverse()) results.push(await child.quit?.().catch((e) => e));
    assert.ifError(results.find((result) => result instanceof Error));
  });
  const daemon = Object.assign(await Daemon.start(t), { children });
  await daemon.import('work', image);
  return daemon;
}

export async function diskNamed(daemon, name = 'work') {
  return daemon.api('GET', `/lookup?${new URLSearchParams({ name })}`);
}

export async function diskNames(daemon) {
  return (await daemon.api('GET', '/disks')).disks.map(({ name }) => name);
}

export async function exported(daemon, name = 'work', query = {}) {
  const { id } = await diskNamed(daemon, name);
  return daemon.api('GET', `/disks/${id}/image?${new URLSearchParams(query)}`);
}

/** Waits until the disk exists, and exports as `image`. */
export function arrives(daemon, image, name = 'work') {
  const there = async () =>
    (await diskNames(daemon)).includes(name) && image.equals(await exported(daemon, name));
  return until(there, `the image to arrive in ${name}`);
}

/** The paths below the state folder's `spool` or `kept`. */
export function stateFiles(daemon, part) {
  const walk = (folder) =>
    readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? walk(join(folder, entry.name)) : [join(folder, entry.name)],
    );
  try {
    return walk(daemon.path(`state/hubring/${part}`));
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    return [];
  }
}

/** Waits until the spool's queue has a state that is `image`. */
export function isSpooled(daemon, image) {
  const queued = () => stateFiles(daemon, 'spool').filter((path) => /queue\/\d/.test(path));
  return until(() => queued().some((path) => image.equals(readFileSync(path))), 'the spool');
}
