// Two machines on one cable, each with its own D-Bus and avahi-daemon. Only for use in a namespace.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BUILD, execute, until } from '../support/daemon.js';
import { must } from '../support/namespace.js';

const busSettings = (socket) => `<busconfig>
  <listen>unix:path=${socket}</listen>
  <policy context="default">
    <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
  </policy>
</busconfig>`;

class Host {
  #children = [];

  /** `wrapper` runs a program on this host. */
  constructor(name, wrapper = []) {
    this.folder = mkdtempSync(join(tmpdir(), 'hubring-host-'));
    this.env = { DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${this.path('bus')}` };
    Object.assign(this, { name, wrapper });
  }

  path(name) {
    return join(this.folder, name);
  }

  /** Starts a program that runs until it is stopped, or the host is. Its output is in `log`. */
  start(words, env = {}) {
    const [program, ...args] = [...this.wrapper, ...words];
    const child = spawn(program, args, { env: { ...process.env, ...this.env, ...env } });
    const ended = once(child, 'close');
    const running = { pid: child.pid, log: '', stop: () => (child.kill(), ended) };
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => (running.log += chunk));
    this.#children.push(running);
    return running;
  }

  async startBus() {
    writeFileSync(this.path('bus.conf'), busSettings(this.path('bus')));
    this.start(['dbus-daemon', '--nofork', '--config-file', this.path('bus.conf')]);
    await until(() => existsSync(this.path('bus')));
  }

  /** Avahi insists on a folder in /run that its own user owns, and root is the only user here. */
  async startAvahi() {
    writeFileSync(this.path('avahi.conf'), `[server]\nhost-name=${this.name}\n`);
    writeFileSync(this.path('passwd'), 'root:x:0:0::/:\navahi:x:0:0::/:\n');
    writeFileSync(this.path('group'), 'root:x:0:\navahi:x:0:\n');
    const script = `set -e; cd "$0"; mount -t tmpfs none /run
      mount --bind passwd /etc/passwd; mount --bind group /etc/group
      exec /usr/sbin/avahi-daemon --no-drop-root --no-chroot --no-rlimits -f "$0/avahi.conf"`;
    const avahi = this.start(['unshare', '--mount', 'sh', '-c', script, this.folder]);
    await until(() => avahi.log.includes('Server startup complete')).catch(() => {
      throw new Error(avahi.log);
    });
    return avahi;
  }

  /** Runs the command, which has been told of no server. */
  attempt(...args) {
    const [program, ...words] = [...this.wrapper, join(BUILD, 'hubring'), ...args];
    const env = { PATH: process.env.PATH, HOME: this.folder, ...this.env };
    return execute(program, words, { env });
  }

  async stop() {
    for (const child of this.#children.reverse()) await child.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** `attic` is 192.0.2.1 and has the test's own loopback. `desk` is 192.0.2.2. */
export async function twoHosts(t) {
  const attic = new Host('attic');
  const { pid } = attic.start(['unshare', '--net', 'sleep', 'infinity']);
  await until(() => readFileSync(`/proc/${pid}/comm`, 'utf8') === 'sleep\n');
  const desk = new Host('desk', ['nsenter', `--net=/proc/${pid}/ns/net`]);
  t.after(() => desk.stop().then(() => attic.stop()));

  await must('ip', ...`link add attic type veth peer name desk netns ${pid}`.split(' '));
  for (const [n, { name, wrapper }] of [attic, desk].entries()) {
    await must(...wrapper, 'ip', 'address', 'add', `192.0.2.${n + 1}/24`, 'dev', name);
    for (const link of ['lo', name]) await must(...wrapper, 'ip', 'link', 'set', link, 'up');
  }
  await Promise.all([attic.startBus(), desk.startBus()]);
  return { attic, desk };
}
