// The DI40 ports against a server that stays up.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { BUILD, CORPUS, Daemon, ROOT, execute, needsCorpus, until } from '../support/daemon.js';
import { SECOND, Machine, bench, dataField, filled } from '../support/di40.js';
import { sectorIn, sectorOf, sectorsOf } from '../support/di40.js';
import { SAMPLE_FILES, laserImage, laserSectors } from '../support/disks.js';
import { BY, MODE, OP, Wire, bytes } from '../support/wire.js';

const WORK = laserSectors(SAMPLE_FILES);
const SPARE = laserSectors({ DELTA: 'd' });
const fromDos = (name) => readFileSync(join(CORPUS, 'laser/dos', name));

test('the archive exports what the header declares, and nothing else', async () => {
  const header = readFileSync(join(ROOT, 'clients/dd20/di40/include/hubring_di40.h'), 'utf8');
  const archive = join(BUILD, 'clients/dd20/di40/libhubring-di40.a');
  const { stdout } = await execute('nm', ['--extern-only', '--defined-only', archive]);
  const names = (text, pattern) => new Set([...text.matchAll(pattern)].map((match) => match[1]));
  const declared = names(header, /^HUBRING_API [^(]*?(\w+)\(/gm);
  assert.ok(declared.has('hubring_di40_in'));
  assert.deepEqual(names(stdout, / [A-Z] ([a-z]\w*)$/gm), declared);
});

test('recordings of the real DOS', needsCorpus, async (t) => {
  const { daemon, machine } = await bench(t);
  await daemon.import('after init', fromDos('1-init.dsk'));
  await daemon.import('after save', fromDos('2-save.dsk'));

  await t.test('INIT formats the disk, as one wipe', async () => {
    machine.input.write(gunzipSync(fromDos('init.port10.gz')));
    assert.equal(await machine.ask('flush'), 'OK');
    assert.deepEqual(await sectorsOf(daemon, 'work'), await sectorsOf(daemon, 'after init'));
    const [{ kind, client, summary }] = (await daemon.report('log', 'work')).episodes;
    assert.deepEqual([kind, client, summary], ['wipe', 'laser', 'wiped: 3 files lost']);
  });

  await t.test('SAVE writes the sectors that the DOS did', async () => {
    // The recording has no reads, so the test finds each ID, as the DOS did before it wrote.
    const ids = [0x000, 0x100, 0x000, 0x00f];
    for (const line of String(gunzipSync(fromDos('save.port10.gz')))
      .trim()
      .split('\n')) {
      const [wait, latch] = [Number(line.split(' ')[0]), parseInt(line.split(' ')[1], 16)];
      const id = machine.latch & ~latch & 0x40 ? ids.shift() : null;
      if (id !== null) assert.equal(await machine.findId(id >> 8, id & 0xff), 'found');
      machine.out(id === null ? wait : 0, latch);
    }
    assert.equal(await machine.ask('flush'), 'OK');
    assert.deepEqual(await sectorsOf(daemon, 'work'), await sectorsOf(daemon, 'after save'));
    assert.deepEqual([ids, machine.notices], [[], []]);
  });
});

test('reading and writing', async (t) => {
  const { daemon, machine } = await bench(t);
  const wire = await Wire.connect(daemon);
  t.after(() => wire.close());
  await wire.open('work');

  await t.test('a sector write is on the server before the machine runs on', async () => {
    assert.equal(await machine.select(1), false);
    assert.deepEqual(await machine.read(1, 2), sectorIn(WORK, 1, 2));
    await machine.write(39, 7, filled(0xa5));
    assert.deepEqual(await wire.read(39, 7), filled(0xa5));
    assert.deepEqual(await machine.read(39, 7), filled(0xa5));
    assert.deepEqual(await machine.drive(1), { name: 'work', cylinder: 39, flags: ['selected'] });
  });

  await t.test('a format keeps its order, a number twice, and an ID without data', async () => {
    await machine.format(5, [[9, filled(1)], [3], [9, filled(2)]]);
    await machine.find(5, 3);
    await machine.write(5, 9, filled(4));
    await machine.write(5, 3, filled(5));
    const at = (position) => wire.read(5, position, { by: BY.POSITION });
    assert.equal((await wire.call(OP.READ_TRACK, bytes(5, 0)))[0], 3);
    assert.deepEqual([await at(0), await at(1), await at(2)], [1, 5, 4].map(filled));
  });

  await t.test('a garbled write is reported, and reads as bad only here', async () => {
    await machine.find(1, 0);
    await machine.writeField(dataField(filled(7), 0));
    await machine.hears('IGNORED', /^drive 1: .*track 1 .*bad checksum/);
    assert.equal(await machine.read(1, 0), null);
    assert.deepEqual(await wire.read(1, 0), sectorIn(WORK, 1, 0));
  });

  await t.test('other ports float, and only the low byte of a port counts', async () => {
    for (const port of [0x10, 0x14, 0x1100]) assert.equal(await machine.ask('in', port), '255');
    assert.equal(await machine.ask('in', 0xab13), '0');
    for (const unit of [0, 3]) {
      assert.equal(await machine.ask('insert', unit, 'work'), 'BAD_REQUEST');
      for (const command of ['drive', 'image', 'discard'])
        assert.equal(await machine.ask(command, unit), '');
    }
    assert.deepEqual(machine.notices, []);
  });
});

test('swapping disks', async (t) => {
  const { daemon, machine } = await bench(t);

  await t.test('a machine that waits on an empty drive gets the disk', async () => {
    assert.equal(await machine.select(2), true);
    assert.equal(await machine.findId(0, 0), 'missing');
    await daemon.run('insert', 'laser', 2, 'spare');
    await until(async () => (await machine.findId(0, 0)) === 'found');
    await machine.hears('DISK', /^drive 2: "spare" is writable/);
    await machine.write(20, 1, filled(2));
    assert.deepEqual(await sectorOf(daemon, 'spare', 20, 1), filled(2));
    assert.equal((await machine.drive(1)).cylinder, 0);
  });

  await t.test('a running command ends on the old disk', async () => {
    await machine.select(1);
    await daemon.run('insert', 'laser', 1, 'spare');
    await daemon.run('insert', 'laser', 2, 'work');
    await machine.hears('DISK', /^drive 2: "work" is read-only/);
    await machine.write(30, 0, filled(3));
    await machine.select(0);
    await machine.hears('DISK', /^drive 1: "spare" is writable/);
    await machine.hears('DISK', /^drive 2: "work" is writable/);
    assert.deepEqual(await sectorOf(daemon, 'work', 30, 0), filled(3));
    assert.deepEqual(await sectorOf(daemon, 'spare', 30, 0), filled(0));
  });

  await t.test('a drive that is left selected swaps after five idle seconds', async () => {
    await machine.select(2);
    await daemon.run('eject', 'laser', 2);
    await machine.ask('poll', 4 * SECOND);
    assert.equal((await machine.drive(2)).name, 'work');
    await machine.ask('poll', 2 * SECOND);
    await machine.hears('DISK', /^drive 2: empty/);
    assert.equal(await machine.ask('image', 2), '');
    await machine.select(0);
  });

  await t.test("a disk by name overrides the server's, until it is let go", async () => {
    assert.equal(await machine.ask('insert', 1, 'no such disk'), 'NO_DISK');
    assert.equal(await machine.ask('insert', 1, 'WORK'), 'OK');
    await machine.select(1);
    assert.deepEqual(await machine.read(0, 0), sectorIn(WORK, 0, 0));
    await machine.select(0);
    assert.equal(await machine.ask('insert', 1), 'OK');
    await machine.select(1);
    assert.deepEqual(await machine.read(0, 0), sectorIn(SPARE, 0, 0));
  });
});

test('disks that may not be written', async (t) => {
  const { daemon, machine } = await bench(t);

  await t.test('the tab raises the line, and stops a machine that ignores it', async () => {
    await daemon.run('protect', 'work', 'on');
    await machine.hears('DISK', /"work" is write-protected/);
    assert.equal(await machine.select(1), true);
    await machine.write(0, 0, filled(9));
    await machine.hears('IGNORED', /write-protected/);
    assert.deepEqual(await machine.read(0, 0), sectorIn(WORK, 0, 0));
    assert.deepEqual(await sectorsOf(daemon, 'work'), WORK);
    await daemon.run('protect', 'work', 'off');
    await machine.hears('DISK', /"work" is writable/);
    assert.equal(await machine.select(1), false);
    await machine.select(0);
  });

  await t.test("a busy disk shows its writer's changes, and is taken once free", async () => {
    const wire = await Wire.connect(daemon);
    await wire.open('spare', MODE.WRITE);
    await daemon.run('insert', 'laser', 2, 'spare');
    await machine.hears('DISK', /"spare" is read-only while it has another writer/);
    await wire.write(8, 8, filled(8));
    await until(async () => {
      assert.equal(await machine.select(2), true);
      const data = await machine.read(8, 8);
      await machine.select(0);
      return data.equals(filled(8));
    });
    await wire.close();
    await machine.hears('DISK', /"spare" is writable/);
    assert.equal(await machine.select(2), false);
    await machine.select(0);
  });

  await t.test('a disk of another system is protected from INIT', async () => {
    await daemon.run('new', 'texas', '--system', 'ti99');
    await daemon.run('insert', 'laser', 2, 'texas');
    await machine.hears('DISK', /"texas" is read-only, as it is no Laser disk/);
    assert.equal(await machine.select(2), true);
  });
});

test('a token that may only read', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--require-token'] });
  daemon.token = daemon.adminToken;
  await daemon.import('work', laserImage());
  await daemon.run('insert', 'laser', 1, 'work');
  const { secret } = await daemon.api('POST', '/tokens', { name: 'guest', role: 'read' });
  const machine = new Machine(t, daemon, secret);
  assert.equal(await machine.select(1), true);
  await machine.hears('DISK', /"work" is read-only, as the token may not write/);
  assert.deepEqual(await machine.read(0, 0), sectorIn(WORK, 0, 0));
});
