// `hubring share` with a real smbd on loopback, and smbclient pointed at it.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BUILD, execute } from './daemon.js';
import { Child, needsFuse, startLibrary } from './emulator.js';
import { SmbClient } from './smb.js';

const hasSamba = ['/usr/sbin/smbd', '/usr/bin/smbclient'].every(existsSync);
/** The options of a test that shares. */
export const needsSamba = { skip: needsFuse.skip || (!hasSamba && 'no Samba') };

export class Share extends Child {
  static async start(daemon, options = []) {
    const runtime = daemon.path('run');
    mkdirSync(runtime, { recursive: true });
    const words = [`XDG_RUNTIME_DIR=${runtime}`, join(BUILD, 'hubring'), 'share', '--port', '0'];
    const share = Object.assign(new Share('env', [...words, ...options], daemon), {
      daemon,
      runtime,
    });
    share.greeting = await share.line();
    share.port = Number(/port (\d+)/.exec(share.greeting)[1]);
    return share;
  }

  connect(t, machine) {
    return SmbClient.connect(t, this.port, machine);
  }

  /** Runs smbclient's commands in the daemon's folder. Gives the status and all that it printed. */
  async attempt(commands, signIn = ['--no-pass']) {
    const where = ['//127.0.0.1/hubring', '--port', this.port, '--configfile', '/dev/null'];
    const args = [...where, ...signIn, '--netbiosname', 'DESK', '--command', commands];
    const { status, stdout, stderr } = await execute('smbclient', args, {
      cwd: this.daemon.folder,
    });
    return { status, output: stdout + stderr };
  }

  async run(commands, signIn) {
    const { status, output } = await this.attempt(commands, signIn);
    assert.ok(status === 0 && !output.includes('NT_STATUS'), `${commands}: ${output}${this.log}`);
    return output;
  }

  /** The folder's entries, as { name: attributes }. */
  async list(folder = '') {
    const lines = (await this.run(`ls "${folder}/*"`)).matchAll(
      /^ {2}(.*?) +([A-Z]+) +\d+ {2}\w{3} /gm,
    );
    return Object.fromEntries(
      [...lines].map((m) => m.slice(1)).filter(([n]) => !/^\.\.?$/.test(n)),
    );
  }

  async get(path) {
    await this.run(`get "${path}" fetched`);
    return readFileSync(this.daemon.path('fetched'));
  }

  /** Makes local files for `put`, from { name: content }. */
  offer(files) {
    for (const [name, content] of Object.entries(files))
      writeFileSync(this.daemon.path(name), content);
  }

  /** The processes that were given this share's configuration. */
  processes() {
    const mentions = (pid) => {
      try {
        return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(
          `${this.runtime}/hubring-share-`,
        );
      } catch {
        return false; // it has ended
      }
    };
    return readdirSync('/proc')
      .filter((name) => /^\d+$/.test(name) && mentions(name))
      .map(Number);
  }

  async quit() {
    if (this.process.signalCode || this.process.exitCode !== null) return;
    assert.equal(await this.kill('SIGTERM'), 0, this.log);
  }
}

/** A test with a library that has the disk "work", and a share of it for guests. */
export function shareTest(title, body) {
  return test(title, needsSamba, async (t) => {
    const daemon = await startLibrary(t);
    await body({ t, daemon, share: await Share.start(daemon) });
  });
}
