// Emulators that have a disk open while its access changes, or that open one which is read-only.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { connectAs, startClub } from '../support/club.js';
import { until } from '../support/daemon.js';
import { Machine } from '../support/di40.js';
import { laserImage } from '../support/disks.js';
import { arrives, diskNamed, Emulator, exported, Mount, needsFuse } from '../support/emulator.js';
import { needsSamba, Share } from '../support/share.js';
import { bytes, le, MODE, OP, parseInfo, str } from '../support/wire.js';

const SECTOR = Buffer.alloc(128, 7);
const CHANGED = laserImage({ NEW: 'new' });
const [PROTECTED, HAS_WRITER] = [1, 2];

async function start(t) {
  const children = [];
  t.after(async () => {
    for (const child of children.reverse()) await child.quit();
  });
  const club = await startClub(t);
  club.admin.children = children;
  const { id } = await club.alice.import('work', laserImage());
  return { ...club, id, change: (fields) => club.alice.api('PATCH', `/disks/${id}`, fields) };
}

/** The events so far, which it forgets. */
async function eventsOf(wire) {
  await wire.call(OP.PING);
  return wire.events.splice(0).map(({ kind, flags }) => `${kind} ${flags}`);
}

test('a read-only disk is write-protected for others, who hold up nobody', async (t) => {
  const { alice, bob, change } = await start(t);
  const [other, owner] = [await connectAs(t, bob), await connectAs(t, alice)];
  await other.open('work', MODE.WRITE);
  await change({ access: 'read-only' });
  assert.deepEqual(await eventsOf(other), [`PROTECT ${PROTECTED}`, `FREE ${PROTECTED}`]);
  await assert.rejects(other.write(9, 0, SECTOR), /WRITE_PROTECTED.*read-only for all but alice/);

  await change({ access: 'open' });
  assert.deepEqual(await eventsOf(other), [`PROTECT ${HAS_WRITER}`]);
  await other.write(9, 0, SECTOR);

  await change({ access: 'read-only' });
  assert.equal((await owner.open('work', MODE.WRITE)).flags, HAS_WRITER);
  await eventsOf(other);
  await owner.write(9, 1, SECTOR);
  assert.deepEqual(await eventsOf(other), [`CHANGED ${PROTECTED | HAS_WRITER}`]);
  assert.deepEqual(await other.read(9, 1), SECTOR);
  const late = await connectAs(t, bob);
  assert.equal((await late.open('work', MODE.WRITE)).flags, PROTECTED | HAS_WRITER);
  const { users } = await diskNamed(alice);
  assert.deepEqual(
    users.map(({ mode }) => mode),
    ['read', 'write', 'read'],
  );

  // The first has seen the disk change under its DOS. The last takes the place of the old owner.
  await change({ owner: 'bob' });
  await assert.rejects(owner.write(9, 2, SECTOR), { status: 'WRITE_PROTECTED' });
  await assert.rejects(other.write(9, 2, SECTOR), { status: 'STALE' });
  await late.write(9, 2, SECTOR);
});

test('a disk that is hidden leaves handles and drives at once, and in silence', async (t) => {
  const { admin, alice, bob, id, change } = await start(t);
  await admin.api('PUT', '/drives', { client: 'desk', unit: 1, disk: id });
  const [other, owner] = [await connectAs(t, bob, { name: 'desk' }), await connectAs(t, alice)];
  await other.open('', MODE.READ, { unit: 1 });
  await change({ access: 'hidden' });
  assert.deepEqual((await eventsOf(other)).sort(), ['DRIVE 0', 'REPLACED 0']);

  await owner.open('work', MODE.WRITE);
  await owner.write(9, 0, SECTOR);
  await owner.call(OP.CLOSE);
  await change({ name: 'diary', protected: true });
  assert.deepEqual(await eventsOf(other), []);
  await assert.rejects(other.read(9, 0), /STALE: the disk was hidden from this member$/);
  await assert.rejects(other.open('', MODE.READ, { unit: 1 }), /no disk in drive 1/);

  await change({ access: 'open' });
  assert.deepEqual(await eventsOf(other), ['DRIVE 0']);
  assert.equal((await other.open('', MODE.READ, { unit: 1 })).name, 'diary');
});

test("work on a disk that is then hidden can be kept, as its author's hidden disk", async (t) => {
  const { bob, id, change } = await start(t);
  const { epoch } = await bob.api('GET', '/whoami');
  const wire = await connectAs(t, bob);
  const keep = async () => diskNamed(bob, parseInfo(await wire.call(OP.KEEP, str(''))).name);
  await wire.open('work', MODE.SCRATCH);
  await wire.write(9, 0, SECTOR);
  await change({ access: 'hidden' });
  await change({ name: 'diary', folder: 'diaries' });
  const scratch = await keep();

  const base = bytes(le(1, 8), le(id, 8), str('work'), le(`0x${epoch}`, 8), 1, 40, 1);
  await wire.call(OP.OPEN, bytes(130, 0, base));
  await wire.write(9, 0, SECTOR);
  for (const disk of [scratch, await keep()]) {
    assert.deepEqual([disk.owner, disk.access], ['bob', 'hidden']);
    assert.doesNotMatch(JSON.stringify(disk), /diar/);
    const { data } = await bob.api('GET', `/disks/${disk.id}/sector?cylinder=9&r=0`);
    assert.equal(data, SECTOR.toString('hex'));
  }
});

for (const [access, saved] of [
  ['read-only', 'open'],
  ['hidden', 'hidden'],
]) {
  test(`under run, a save to a disk that has become ${access} goes to a new one`, async (t) => {
    const { alice, bob, change } = await start(t);
    const emulator = await Emulator.run(bob);
    await change({ access });
    await emulator.call('writeFile', emulator.file, CHANGED);
    await emulator.says(/Nothing is lost: they are in the new disk "work \(2\)"/);
    await arrives(bob, CHANGED, 'work (2)');
    const fork = await diskNamed(bob, 'work (2)');
    assert.deepEqual([fork.owner, fork.access], ['bob', saved]);
    assert.ok(laserImage().equals(await exported(alice)));
  });
}

test('under run, a disk that is read-only for a while takes saves again', async (t) => {
  const { bob, change } = await start(t);
  const emulator = await Emulator.run(bob);
  for (const image of [CHANGED, laserImage()]) {
    await emulator.call('writeFile', emulator.file, image);
    await arrives(bob, image);
    await change({ access: 'read-only' });
    await change({ access: 'open' });
  }
});

test("a Laser's write-protect line follows the access", async (t) => {
  const { admin, bob, id, change } = await start(t);
  await admin.api('PUT', '/drives', { client: 'laser', unit: 1, disk: id });
  await change({ access: 'read-only' });
  const machine = new Machine(t, admin, bob.token);
  await machine.hears('DISK', /^drive 1: "work" is write-protected$/);
  await change({ access: 'open' });
  await machine.hears('DISK', /^drive 1: "work" is writable$/);
  await change({ access: 'hidden' });
  await machine.hears('DISK', /^drive 1: empty$/);
});

test('run gives a read-only disk as a read-only file, and leaves it to its owner', async (t) => {
  const { alice, bob, id, change } = await start(t);
  await change({ access: 'read-only' });
  const emulator = await Emulator.run(bob);
  assert.equal(statSync(emulator.file).mode & 0o222, 0);
  await alice.api('PUT', `/disks/${id}/image?session=1`, CHANGED);
});

test("a mount shows its member's rights, and makes disks for them", needsFuse, async (t) => {
  const { bob, change } = await start(t);
  const mount = await Mount.start(bob);
  const file = mount.path('work.dsk');
  assert.ok(statSync(file).mode & 0o200);
  await change({ access: 'read-only' });
  await until(() => !(statSync(file).mode & 0o200));
  assert.throws(() => writeFileSync(file, CHANGED), { code: 'EACCES' });
  assert.ok(laserImage().equals(readFileSync(file)));

  const emulator = await Emulator.on(bob, file);
  const descriptor = await emulator.open('r');
  await change({ access: 'hidden' });
  await until(() => !existsSync(file));
  assert.deepEqual(readdirSync(mount.path()), ['as']);
  await assert.rejects(emulator.call('readFile', descriptor), { code: 'EIO' });

  writeFileSync(mount.path('mine.dsk'), CHANGED);
  await arrives(bob, CHANGED, 'mine');
  assert.equal((await diskNamed(bob, 'mine')).owner, 'bob');
});

test("a share has its token's rights", needsSamba, async (t) => {
  const { bob, change } = await start(t);
  await change({ access: 'read-only' });
  const share = await Share.start(bob);
  share.offer({ changed: CHANGED });
  assert.match((await share.list())['work.dsk'], /R/);
  assert.match((await share.attempt('put changed work.dsk')).output, /ACCESS_DENIED/);
  await change({ access: 'hidden' });
  await until(async () => !('work.dsk' in (await share.list())));
  await share.run('put changed mine.dsk');
  await arrives(bob, CHANGED, 'mine');
  assert.equal((await diskNamed(bob, 'mine')).owner, 'bob');
});
