// What a change says of those who have the disk open, and that it is what then happens to them.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { arrives, diskNamed, Emulator, exported, Mount, needsFuse } from '../support/emulator.js';
import { filled, FREE_SECTOR, heard } from '../support/js-client.js';
import { needsSamba, Share } from '../support/share.js';
import { SecureDaemon } from '../support/tls.js';

const ONE = laserImage({ ONE: '1' });
const PUT = ['put', 'work', 'new.bin'];

/** `asAnn` starts a program with that member's token, and all else is the admin's. */
async function start(t) {
  const daemon = await SecureDaemon.start(t);
  await daemon.import('work', laserImage());
  writeFileSync(daemon.path('new.bin'), 'new');
  writeFileSync(daemon.path('other.dsk'), laserImage({ OTHER: '2' }));
  const { secret } = await daemon.api('POST', '/tokens', { name: 'ann', role: 'write' });
  const asAnn = daemon.as(secret);
  const open = async (options) => (await daemon.connect(t, 'bench', secret)).open('work', options);
  const warning = async (...words) => (await daemon.run(...words)).stderr;
  return { daemon, asAnn, secret, open, warning };
}

test('the next save under run forks', async (t) => {
  const { daemon, asAnn, warning } = await start(t);
  const emulator = await Emulator.run(asAnn);
  const [user] = (await diskNamed(daemon)).users;
  assert.deepEqual([user.member, user.on_change], ['ann', 'fork']);
  assert.match(
    user.warning,
    /^ann has the disk open for writing, as .+@.+ \(.+\)\..*save will fork/,
  );
  assert.ok((await warning(...PUT)).includes(user.warning));

  const changed = await exported(daemon);
  await emulator.call('writeFile', emulator.file, ONE);
  await arrives(daemon, ONE, 'work (2)');
  assert.ok(changed.equals(await exported(daemon)));
  assert.equal(await warning('rm', 'work', 'NEW'), '');
});

test('so does that of a file in a mount', needsFuse, async (t) => {
  const { daemon, asAnn, warning } = await start(t);
  const mount = await Mount.start(asAnn);
  const emulator = await Emulator.on(daemon, mount.path('work.dsk'));
  const descriptor = await emulator.open();
  assert.match(
    await warning('replace', 'work', 'other.dsk'),
    /ann .* as .+\(mount\).*save will fork/,
  );
  await emulator.write(descriptor, ONE);
  await arrives(daemon, ONE, 'work (2)');
});

test('a file in the share is held in the name of its machine', needsSamba, async (t) => {
  const { daemon, asAnn, warning } = await start(t);
  const attic = await (await Share.start(asAnn)).connect(t, 'ATTIC');
  const file = await attic.open('work.dsk', 'r+');
  assert.match(await warning(...PUT), /ann .* as attic at 127\.0\.0\.1 \(share\).*will fork/);
  await attic.write(file, ONE);
  await arrives(daemon, ONE, 'work (2)');

  const [{ client }] = await until(async () => {
    const { users } = await diskNamed(daemon, 'work (2)');
    return users.length && users;
  });
  assert.match((await daemon.run('evict', 'work (2)', '--if-client', client)).stdout, /attic at/);
});

test('a wire writer is refused, or forks if it has asked to', async (t) => {
  const { daemon, open, warning } = await start(t);
  const plain = await open({ mode: 'write' });
  assert.match(await warning(...PUT), /ann .* as bench.*fork to a new disk, or be refused/);
  await assert.rejects(plain.write(FREE_SECTOR, filled(1)), { status: 'STALE' });

  const rescuing = await open({ mode: 'write', rescue: true });
  const rescued = heard(rescuing, 'rescued');
  const { users } = await daemon.report('undo', 'work');
  assert.deepEqual(
    users.map((user) => [user.member, user.client, user.on_change]),
    [['ann', 'bench', 'refuse']],
  );
  await rescuing.write(FREE_SECTOR, filled(1));
  assert.equal(rescued[0].name, 'work (2)');
});

// di40-conflicts.test.js shows what a drive then does, between commands and during one.
test('a drive is told to swap the disk', async (t) => {
  const { daemon, secret, warning } = await start(t);
  await daemon.run('insert', 'laser', 1, 'work');
  const client = await daemon.connect(t, 'laser', secret);
  const replaced = heard(await client.openDrive(1, { mode: 'write' }), 'replaced');
  assert.match(await warning(...PUT), /ann has the disk open in a drive, as laser.*swapped disk/);
  await until(() => replaced.length);
});

test('a reader sees the change, and a private copy is not mentioned', async (t) => {
  const { daemon, open, warning } = await start(t);
  await open({ mode: 'scratch' });
  await open({ revision: 1 });
  assert.equal(await warning(...PUT), '');
  const changed = heard(await open(), 'changed');
  assert.match(await warning('rm', 'work', 'NEW'), /ann .* for reading, as bench. They see/);
  await until(() => changed.length);
  assert.deepEqual(
    (await diskNamed(daemon)).users.map((user) => user.on_change),
    ['none', 'none', 'follow'],
  );
});

test('nor is the copy that run has of a disk that it may only read', async (t) => {
  const { daemon, asAnn, warning } = await start(t);
  await daemon.run('access', 'work', 'read-only');
  await Emulator.run(asAnn);
  assert.equal((await diskNamed(daemon)).users[0].on_change, 'none');
  assert.equal(await warning(...PUT), '');
});

test('every verb that takes the disk from its writer says so, and no other', async (t) => {
  const { daemon, open, warning } = await start(t);
  await daemon.run('fork', 'work', 'spare');
  const reaches = async (line) => {
    const disk = await open({ mode: 'write' });
    const text = await warning(...line.split(' '));
    await disk.close().catch(() => {});
    return /^ann ha.* for writing.*bench.*will fork/m.test(text);
  };
  for (const line of [
    'mv work ALPHA A',
    'attrib work A --start 9000h',
    'rm work A',
    'undelete work A',
    'cp spare ALPHA work',
    'replace work other.dsk',
    'undo work',
    'rollback work 1',
    'new work --system laser --replace',
  ])
    assert.ok(await reaches(line), line);
  for (const line of ['new work --system laser --replace', 'snapshot work s', 'protect work off'])
    assert.ok(!(await reaches(line)), line);
  for (const [line, back] of [
    ['protect work on', 'protect work off'],
    ['protect work spare on', 'protect work spare off'],
    ['delete work', 'restore work'],
    ['delete work spare', 'restore work'],
  ]) {
    assert.ok(await reaches(line), line);
    await daemon.run(...back.split(' '));
  }
});
