// node tests/formats/make.js N: keeps a database of today's format, N, with each kind of record.
// Run it once, when a format is released, and never for an old one. It needs Debian's faketime.
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Daemon, execute } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { MODE, Wire } from '../support/wire.js';
import { observe } from './observe.js';

const CONTAINERS = {
  laser: ['raw', 'mfi'],
  genie: ['jv1', 'jv3', 'dmk'],
  ti99: ['v9t9', 'pc99', 'hfe'],
  dai: ['imd'],
};

async function writer(daemon, name) {
  const wire = await Wire.connect(daemon, { name: 'emulator', instance: Buffer.alloc(8, 1) });
  await wire.open(name, MODE.WRITE);
  return wire;
}

/** A small disk with enough writes for keyframes, which `prune` will thin. */
async function makeOldHistory(daemon) {
  await daemon.api(
    'POST',
    '/imports?name=old&filename=old.img&folder=Odd&geometry=2x1x4x1024',
    Buffer.alloc(8192),
  );
  const wire = await writer(daemon, 'old');
  for (let i = 1; i <= 150; i++) await wire.write(0, i, Buffer.alloc(1024, i), { by: 1 });
  await daemon.run('snapshot', 'old', 'half way', '--at', 70);
}

async function addEveryContainer(daemon) {
  for (const [system, formats] of Object.entries(CONTAINERS)) {
    const { id } = await daemon.api('POST', '/disks', { name: system, system });
    for (const format of formats) {
      const image = await daemon.api('GET', `/disks/${id}/image?format=${format}&force=true`);
      await daemon.api('POST', `/imports?name=in+${format}&system=${system}`, image);
      const wire = await writer(daemon, `in ${format}`);
      const sector = await wire.read(20, 3, { by: 1 });
      await wire.write(20, 3, sector.fill(0x42), { by: 1 });
    }
  }
}

async function addEveryEpisode(daemon) {
  await daemon.import('Wörk', laserImage());
  await daemon.run('mv', 'Wörk', 'BETA', 'DELTA');
  await (await writer(daemon, 'Wörk')).init();
  await daemon.run('undo', 'Wörk');
  for (const name of ['wiped', 'binned', 'purged']) await daemon.run('fork', 'Wörk', name);
  await (await writer(daemon, 'wiped')).init();
  await (await writer(daemon, 'in v9t9')).write(1, 0, Buffer.alloc(256), { mark: 0xf8 });
  await daemon.run('tag', 'Wörk', 'games');
  await daemon.run('note', 'Wörk', 'The second copy');
  await daemon.run('move', 'Wörk', 'Laser/Own');
  await daemon.run('protect', 'Wörk', 'on');
  await daemon.run('insert', 'bridge', 1, 'Wörk');
  for (const name of ['binned', 'purged']) await daemon.run('delete', name);
  await daemon.run('purge', 'purged', '--yes');
}

/** Members' disks of each access, an episode of another member, and tokens in each state. */
async function addMembers(daemon) {
  const join = async (name, role) => {
    const { secret } = await daemon.api('POST', '/tokens', { name, role });
    return Object.assign(Object.create(daemon), { token: secret });
  };
  const [alice, bob] = [await join('alice', 'write'), await join('Böb', 'write')];
  for (const access of ['open', 'read-only', 'hidden']) {
    await alice.run('fork', 'Wörk', access);
    await alice.run('access', access, access);
  }
  await (await writer(bob, 'open')).write(39, 0, Buffer.alloc(128, 2));
  await alice.run('give', 'read-only', 'Böb');
  await daemon.run('token', 'add', 'visitor', '--role', 'read', '--expires', '2099-01-01');
  await daemon.run('token', 'revoke', 'alice');
}

const format = Number(process.argv[2]);
process.env.HUBRING_CLIENT = 'keeper';
const { stdout } = await execute('faketime', ['now', 'printenv', 'LD_PRELOAD']);
const daemon = new Daemon([], {
  LD_PRELOAD: stdout.trim(),
  FAKETIME: '-30d',
  DONT_FAKE_MONOTONIC: 1,
});
await daemon.start();
await makeOldHistory(daemon);
await daemon.stop();

daemon.extraEnv = {};
await daemon.start();
await daemon.api('POST', '/prune');
await addEveryContainer(daemon);
await addEveryEpisode(daemon);
const { secret } = await daemon.api('POST', '/tokens', { name: 'keeper', role: 'admin' });
await daemon.stop();

Object.assign(daemon, { args: ['--require-token'], token: secret });
await daemon.start();
await addMembers(daemon);
await observe(daemon, format); // which has every episode described
await (await writer(daemon, 'old')).write(1, 1, Buffer.alloc(1024, 1)); // left undescribed
await daemon.stop();

const keep = (extension, data) =>
  writeFileSync(new URL(`${format}.${extension}`, import.meta.url), data, { flag: 'wx' });
keep('db.gz', gzipSync(readFileSync(daemon.database), { level: 9 }));
await daemon.start();
keep('json', JSON.stringify({ secret, library: await observe(daemon, format) }));
await daemon.dispose();
