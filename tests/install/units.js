// The package's systemd units, unpacked below `root`. No systemd runs them: their commands are run
// here as it would, with each path moved below `root`.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { diskNames } from '../support/backups.js';
import { Daemon, execute } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';

const USER = 65534; // stands for the user hubring, which only installing the package makes
const AS_USER = [`--reuid=${USER}`, `--regid=${USER}`, '--clear-groups'];
const UNITS = ['hubringd.service', 'hubring-backup.service', 'hubring-backup.timer'];

const unitText = (root, name) =>
  fs
    .readFileSync(join(root, 'usr/lib/systemd/system', name), 'utf8')
    .replace(/\/(usr\/bin|var\/lib)\//g, `${root}$&`);
const setting = (unit, name) => RegExp(`^${name}=(.*)$`, 'm').exec(unit)?.[1];

export async function checkUnits(root) {
  const paths = UNITS.map((name) => join(root, name));
  for (const [i, name] of UNITS.entries()) fs.writeFileSync(paths[i], unitText(root, name));
  const { status, stderr } = await execute('systemd-analyze', ['verify', '--man=no', ...paths]);
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /hubring/); // it only warns of a setting that it does not know
}

/** Makes the unit's state directory, and gives its command. `defaults` is /etc/default/hubringd. */
function commandOf(root, name, defaults) {
  const unit = unitText(root, name);
  assert.equal(setting(unit, 'User'), 'hubring');
  assert.equal(setting(unit, 'EnvironmentFile'), '-/etc/default/hubringd');
  const state = join(root, 'var/lib', setting(unit, 'StateDirectory'));
  fs.mkdirSync(state, { recursive: true });
  fs.chownSync(state, USER, USER);
  const pairs = (setting(unit, 'Environment')?.split(' ') ?? []).map((pair) => pair.split('='));
  const env = { ...Object.fromEntries(pairs), ...defaults };
  return setting(unit, 'ExecStart')
    .split(' ')
    .flatMap((word) => {
      const [, whole, split] = /^\$(?:\{(\w+)\}|(\w+))$/.exec(word) ?? [];
      return split ? env[split].split(' ') : whole ? env[whole] : word;
    });
}

export async function backUpAndRestore(t, root) {
  fs.chmodSync(root, 0o755);
  const defaults = { HUBRINGD_FLAGS: '--port off --no-announce', HUBRING_BACKUP_KEEP: '2' };
  const [hubringd, , database, ...flags] = commandOf(root, 'hubringd.service', defaults);
  const daemon = new Daemon(flags, {}, ['setpriv', ...AS_USER]);
  t.after(() => daemon.dispose());
  Object.assign(daemon, { database, programs: join(root, 'usr/bin') });
  const start = async () => {
    await daemon.start();
    daemon.token = daemon.adminToken;
  };
  const timer = async () => {
    const words = commandOf(root, 'hubring-backup.service', defaults);
    const { status, stdout, stderr } = await execute('setpriv', [...AS_USER, ...words]);
    assert.equal(status, 0, stderr);
    return /^Saved and verified (.*?): /.exec(stdout)[1];
  };

  await start();
  await timer();
  await daemon.import('first', laserImage());
  const backup = await timer();
  await daemon.import('second', laserImage([]));
  await daemon.stop();
  await timer();
  assert.equal(fs.readdirSync(join(root, 'var/lib/hubring-backups')).length, 4);

  const { status, stderr } = await execute(hubringd, ['--db', database, '--restore', backup]);
  assert.equal(status, 0, stderr);
  await start();
  assert.deepEqual(await diskNames(daemon), ['first']);
}
