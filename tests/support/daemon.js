// The real daemon on loopback in a scratch folder, with the command and HTTP pointed at it.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BUILD = resolve(process.env.HUBRING_BUILD ?? join(ROOT, 'build'));
export const CORPUS = process.env.HUBRING_CORPUS ?? join(ROOT, '../shared/corpus');
/** The options of a test that reads real disks. */
export const needsCorpus = { skip: !existsSync(CORPUS) && 'no corpus' };

// No program that a test starts may reach this machine's Avahi, and through it the real network.
process.env.DBUS_SYSTEM_BUS_ADDRESS = 'unix:path=/nonexistent';

/** Runs a program to its end. `stdout` is text, and `bytes` the same as a Buffer. */
export async function execute(program, args, { input, ...options } = {}) {
  const child = spawn(program, args.map(String), options);
  const [out, err] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {}).end(input);
  const [status] = await once(child, 'close');
  const bytes = Buffer.concat(out);
  return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() };
}

/** Gives the first truthy result of `probe`. The limit only keeps a broken test from hanging. */
export async function until(probe, what = String(probe), limit = 30_000) {
  for (const end = Date.now() + limit; Date.now() < end; await sleep(20)) {
    const result = await probe();
    if (result) return result;
  }
  assert.fail(`gave up waiting for ${what}`);
}

export class Daemon {
  /** The folder of hubringd and hubring. */
  programs = BUILD;

  /** Starts one for test `t`, after which it must stop cleanly. `env` is added to its own. */
  static async start(t, { args = [], env = {}, wrapper = [], programs = BUILD } = {}) {
    const daemon = Object.assign(new Daemon(args, env, wrapper), { programs });
    t.after(() => daemon.dispose());
    await daemon.start();
    return daemon;
  }

  constructor(args = [], env = {}, wrapper = []) {
    Object.assign(this, { args, extraEnv: env, wrapper, port: 0, httpPort: 0, log: '', token: '' });
    this.folder = mkdtempSync(join(tmpdir(), 'hubring-'));
    this.database = this.path('library.db');
  }

  path(name) {
    return join(this.folder, name);
  }

  /** Starts it, or starts it again on the same ports and database. */
  async start() {
    const where = ['--db', this.database, '--port', this.port, '--http-port', this.httpPort];
    const [program, ...args] = [
      ...this.wrapper,
      join(this.programs, 'hubringd'),
      ...where,
      ...this.args,
    ];
    const child = spawn(program, args.map(String), { env: { ...process.env, ...this.extraEnv } });
    this.process = child;
    this.ended = once(child, 'close');
    child.stderr.on('data', (chunk) => (this.log += chunk));
    let output = '';
    const ready = await new Promise((done, fail) => {
      child.stdout.on('data', (chunk) => {
        const line = /tcp=(?:\S+:(\d+)|off) http=\S+:(\d+)\s/.exec((output += chunk));
        if (line) done(line);
      });
      this.ended.then(() => fail(new Error(`hubringd ended: ${this.log}`)), fail);
    });
    [this.port, this.httpPort] = [Number(ready[1] ?? 0), Number(ready[2])];
    this.url = `http://127.0.0.1:${this.httpPort}`;
  }

  async kill() {
    this.process.kill('SIGKILL');
    await this.ended;
    this.process = null;
  }

  async stop(signal = 'SIGTERM') {
    this.process.kill(signal);
    const [status] = await this.ended;
    this.process = null;
    assert.equal(status, 0, `hubringd did not end cleanly:\n${this.log.slice(-6000)}`);
  }

  async dispose() {
    try {
      if (this.process) await this.stop();
    } finally {
      rmSync(this.folder, { recursive: true, force: true });
    }
  }

  get adminToken() {
    return readFileSync(`${this.database}.admin-token`, 'utf8').trim();
  }

  /** The environment in which the command finds this daemon, and nothing of the user's. */
  get env() {
    return {
      ...process.env,
      HUBRING_URL: this.url,
      HUBRING_TOKEN: this.token,
      XDG_CONFIG_HOME: this.path('config'),
      XDG_DATA_HOME: this.path('data'),
      XDG_STATE_HOME: this.path('state'),
    };
  }

  attempt(...args) {
    return execute(join(this.programs, 'hubring'), args, { env: this.env, cwd: this.folder });
  }

  /** Runs the command, which must succeed. */
  async run(...args) {
    const result = await this.attempt(...args);
    assert.equal(result.status, 0, `hubring ${args.join(' ')}: ${result.stderr}`);
    return result;
  }

  async report(verb, ...args) {
    return JSON.parse((await this.run(verb, '--json', ...args)).stdout);
  }

  /** A request below /api/v1. A Buffer is sent as it is, and any other body as JSON. */
  fetch(method, path, body, headers = {}) {
    const json = body !== undefined && !(body instanceof Uint8Array);
    return fetch(`${this.url}/api/v1${path}`, {
      method,
      body: json ? JSON.stringify(body) : body,
      headers: { ...(this.token && { authorization: `Bearer ${this.token}` }), ...headers },
    });
  }

  /** The JSON or the bytes of a request that must succeed. */
  async api(method, path, body) {
    const response = await this.fetch(method, path, body);
    const bytes = Buffer.from(await response.arrayBuffer());
    assert.ok(response.ok, `${method} ${path}: ${response.status} ${bytes.subarray(0, 600)}`);
    return response.headers.get('content-type')?.includes('json') ? JSON.parse(bytes) : bytes;
  }

  /** Imports an image, and gives the disk. */
  async import(name, image) {
    const path = `/imports?${new URLSearchParams({ name })}`;
    return (await this.api('POST', path, image)).results[0].disk;
  }
}
