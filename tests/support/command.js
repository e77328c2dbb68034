// What the tests of the hubring command share.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { BUILD, Daemon, execute } from './daemon.js';
import { laserImage } from './disks.js';

export const HUBRING = join(BUILD, 'hubring');

/** The command in a scratch folder, for a daemon or for anything else that has a `url`. */
export class Command {
  constructor(t, server) {
    this.folder = mkdtempSync(join(tmpdir(), 'hubring-command-'));
    t.after(() => rmSync(this.folder, { recursive: true, force: true }));
    this.env = {
      PATH: process.env.PATH,
      HOME: this.folder,
      TZ: 'UTC',
      HUBRING_URL: server.url,
      HUBRING_CLIENT: 'tester',
    };
  }

  path(name) {
    return join(this.folder, name);
  }

  read(name) {
    return readFileSync(this.path(name));
  }

  write(name, content, options) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content, options);
    return name;
  }

  /** A last argument that is an object may have `input`, and additions to `env`. */
  attempt(...args) {
    const { env, input } = typeof args.at(-1) === 'object' ? args.pop() : {};
    return execute(HUBRING, args, { cwd: this.folder, env: { ...this.env, ...env }, input });
  }

  async #expect(status, pattern, args) {
    const result = await this.attempt(...args);
    const told = `hubring ${args.join(' ')}: ${result.stdout}${result.stderr}`;
    assert.equal(result.status, status, told);
    assert.doesNotMatch(result.stderr, /Sanitizer/); // whose exit status is 1 too
    if (pattern) assert.match(status ? result.stderr : result.stdout + result.stderr, pattern);
    return result;
  }

  run(...args) {
    return this.#expect(0, null, args);
  }

  says(pattern, ...args) {
    return this.#expect(0, pattern, args);
  }

  fails(pattern, ...args) {
    return this.#expect(1, pattern, args);
  }

  misused(pattern, ...args) {
    return this.#expect(2, pattern, args);
  }

  async report(...args) {
    return JSON.parse((await this.run(...args, '--json')).stdout);
  }

  async files(disk, ...args) {
    return (await this.report('dir', disk, ...args)).files.map(({ name }) => name);
  }

  async disks(...args) {
    return (await this.report('list', ...args)).disks.map(({ name }) => name);
  }

  async image(disk, ...args) {
    return (await this.run('export', disk, '-o', '-', ...args)).bytes;
  }

  /** Runs a shell line, in which `hubring` is the command. */
  shell(line, { terminal = false, input } = {}) {
    const env = { ...this.env, PATH: `${BUILD}:${this.env.PATH}`, SHELL: '/bin/bash' };
    const [program, ...args] = terminal
      ? ['script', '-qec', line, '/dev/null']
      : ['bash', '--norc', '-c', line];
    return execute(program, args, { cwd: this.folder, env, input });
  }
}

/** A daemon that has the sample disk as `work`, and the command. */
export async function library(t, options) {
  const daemon = await Daemon.start(t, options);
  await daemon.import('work', laserImage());
  return { daemon, cli: new Command(t, daemon) };
}

/** A server on loopback that answers as `handler` likes, for what the daemon would never do. */
export async function impostor(t, handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  t.after(() => {
    server.close();
    server.closeAllConnections();
  });
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${server.address().port}` };
}
