// Several clients save, delete, format, copy, undo and roll back at random, on several disks at
// once. A model says what each revision holds, and where each episode and wipe begins.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon } from '../support/daemon.js';
import { dice, laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { eraseWrites, filesOn, saveWrites } from '../support/laser-model.js';
import { MODE, OP, Wire } from '../support/wire.js';

const ROUNDS = 60;
const DISKS = 3;
const EMULATORS = ['vz200', 'laser310'];

const contents = (sectors) =>
  Object.fromEntries(
    Object.entries(filesOn(sectors)).map(([name, { start, content }]) => [
      name,
      { start, content },
    ]),
  );
const hasDos = (sectors) => sectors[0] !== 0xe5;

/** One disk: the model of it, and what clients do to both that and the real one. */
class ModelledDisk {
  revisions = [null, laserSectors(SAMPLE_FILES)];
  episodes = [{ first: 1, kind: 'import' }];
  /** The revisions at which no client was in the middle of anything. */
  settled = [1];

  constructor(daemon, id, roll) {
    Object.assign(this, { daemon, id, roll });
  }

  get newest() {
    return this.revisions.length - 1;
  }

  get sectors() {
    return this.revisions.at(-1);
  }

  pick(list) {
    return list[this.roll(list.length)];
  }

  anyFile(sectors = this.sectors) {
    const names = hasDos(sectors) ? Object.keys(filesOn(sectors)) : [];
    return names.length > 0 && this.pick(names);
  }

  newFile() {
    const content = this.roll.bytes(1 + this.roll(900));
    return [`F${this.newest}`, { start: 0x8000 + this.roll(4096), content }];
  }

  api(method, path, body) {
    return this.daemon.api(method, `/disks/${this.id}${path}`, body);
  }

  /** An emulator's changes join its last episode, unless they are a wipe. */
  begin(kind, client) {
    const joins = client && kind === 'write' && this.episodes.at(-1).client === client;
    if (!joins) this.episodes.push({ first: this.newest + 1, kind, client });
  }

  add(sectors) {
    if (!sectors.equals(this.sectors)) this.revisions.push(sectors);
    return this.newest;
  }

  /** An emulator makes `writes`, a revision each or in image files of `batch` sectors. */
  async emulate(kind, writes, batch = 1) {
    const last = this.episodes.at(-1);
    const client = this.pick(
      EMULATORS.filter((name) => kind !== 'wipe' || last.kind !== 'wipe' || name !== last.client),
    );
    const wire = await Wire.connect(this.daemon, { name: client });
    await wire.open('', MODE.WRITE, { disk: this.id });
    this.begin(kind, client);
    const [sent, expected] = [[], []];
    for (let i = 0; i < writes.length; i += batch) {
      const next = Buffer.from(this.sectors);
      for (const [n, data] of writes.slice(i, i + batch)) data.copy(next, n * 128);
      const [n, data] = writes[i];
      sent.push(batch > 1 ? wire.putImage(next) : wire.write(n >> 4, n & 15, data));
      expected.push(this.add(next));
    }
    assert.deepEqual(await Promise.all(sent), expected);
    await wire.call(OP.CLOSE);
    await wire.close();
  }

  /** A file command. The server chooses its sectors, so the model says only what files result. */
  async edit(files, ...request) {
    this.begin('edit');
    const { revision } = await this.api(...request);
    const sectors = await this.api('GET', '/image');
    assert.deepEqual(contents(sectors), files);
    assert.equal(revision, this.add(sectors));
  }

  /** Two clients ask at once, each naming the newest revision. Only one may change the disk. */
  async goBack(to, path, body) {
    if (this.revisions[to].equals(this.sectors)) return false;
    const request = { ...body, if_revision: this.newest };
    const ask = () => this.daemon.fetch('POST', `/disks/${this.id}${path}`, request);
    const replies = await Promise.all([ask(), ask()]);
    assert.deepEqual(replies.map(({ status }) => status).sort(), [200, 409]);
    this.begin('rollback');
    const { restored, revision } = await replies.find(({ ok }) => ok).json();
    assert.deepEqual([restored, revision], [to, this.add(this.revisions[to])]);
  }
}

/** Each gives false if the disk is in no state for it. `sources` are revisions of any disk. */
const ACTIONS = {
  save(disk) {
    const [name, { start, content }] = disk.newFile();
    return (
      hasDos(disk.sectors) && disk.emulate('write', saveWrites(disk.sectors, name, start, content))
    );
  },
  put(disk) {
    if (!hasDos(disk.sectors)) return false;
    const [name, file] = disk.newFile();
    const path = `/file?name=${name}&form=raw&type=B&start=${file.start}`;
    return disk.edit({ ...contents(disk.sectors), [name]: file }, 'PUT', path, file.content);
  },
  erase(disk) {
    const name = disk.anyFile();
    return name && disk.emulate('write', eraseWrites(disk.sectors, name));
  },
  remove(disk) {
    const name = disk.anyFile();
    if (!name) return false;
    const files = contents(disk.sectors);
    delete files[name];
    return disk.edit(files, 'DELETE', `/file?name=${name}`);
  },
  copy(disk, sources) {
    const { id, at, sectors } = disk.pick(sources);
    const [name, to] = [disk.anyFile(sectors), `C${disk.newest}`];
    if (!name || !hasDos(disk.sectors)) return false;
    const files = { ...contents(disk.sectors), [to]: contents(sectors)[name] };
    return disk.edit(files, 'POST', '/file/copy', { from_disk: id, at, name, to });
  },
  format(disk) {
    const fill = disk.pick([0, 0, 0xe5]);
    const writes = Array.from({ length: 640 }, (_, n) => [n, Buffer.alloc(128, fill)]);
    if (disk.roll(2)) writes.reverse();
    const batch = fill || disk.roll(2) ? 40 + disk.roll(200) : 1;
    return disk.anyFile() && disk.emulate('wipe', writes, batch);
  },
  undo(disk) {
    return disk.newest > 1 && disk.goBack(disk.episodes.at(-1).first - 1, '/undo', {});
  },
  undoWipe(disk) {
    const wipe = disk.episodes.findLast(({ kind }) => kind === 'wipe');
    return !!wipe && disk.goBack(wipe.first - 1, '/undo', { wipe: true });
  },
  rollBack(disk) {
    const to = disk.pick(disk.settled);
    return disk.goBack(to, '/rollback', { to });
  },
};

async function expectAsModelled(disk) {
  for (let revision = 1; revision <= disk.newest; revision++) {
    const image = await disk.api('GET', `/image?at=${revision}`);
    assert.ok(image.equals(disk.revisions[revision]), `disk ${disk.id}, revision ${revision}`);
  }
  const outline = (episodes) => episodes.map(({ first, kind }) => `${first} ${kind}`);
  const { episodes } = await disk.api('GET', '/log?limit=1000');
  assert.deepEqual(outline(episodes.reverse()), outline(disk.episodes));
}

for (const seed of (process.env.HUBRING_SEEDS ?? '1').split(',').map(Number)) {
  test(`every revision and episode is as the model has it, with seed ${seed}`, async (t) => {
    const daemon = await Daemon.start(t, { args: ['--episode-gap', '3600'] });
    const disks = [];
    for (let i = 0; i < DISKS; i++) {
      const { id } = await daemon.import(`disk ${i}`, laserSectors(SAMPLE_FILES));
      disks.push(new ModelledDisk(daemon, id, dice(seed * DISKS + i)));
    }

    const done = new Set();
    async function act(disk, sources) {
      const name = disk.pick(Object.keys(ACTIONS));
      if ((await ACTIONS[name](disk, sources)) === false) return;
      done.add(name);
      disk.settled.push(disk.newest);
    }
    for (let round = 1; round <= ROUNDS; round++) {
      const sources = disks.flatMap(({ id, settled, revisions }) =>
        settled.map((at) => ({ id, at, sectors: revisions[at] })),
      );
      await Promise.all(disks.map((disk) => act(disk, sources)));
      if (round % 20) continue;
      await daemon.kill();
      await daemon.start();
    }

    assert.deepEqual([...done].sort(), Object.keys(ACTIONS).sort());
    for (const disk of disks) await expectAsModelled(disk);
    assert.deepEqual((await daemon.api('POST', '/verify')).flaws, []);
  });
}
