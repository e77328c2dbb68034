// A format made of plain sector writes is one wipe, however it arrives; and what is no wipe.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CORPUS, Daemon, needsCorpus, until } from '../support/daemon.js';
import { dice, laserImage, laserSectors, SAMPLE_FILES, vzImage } from '../support/disks.js';
import { arrives, Emulator, startLibrary } from '../support/emulator.js';
import { fillWith, imagesAfter, sectorsOf, writeAll, writesOfSave } from '../support/sectors.js';
import { MODE, Wire } from '../support/wire.js';

const LONG_GAP = ['--episode-gap', '3600'];
const TEXT = 'SAVED JUST BEFORE THE FORMAT\n'.repeat(20);
const FORMATS = [0xe5, 0x00].flatMap((fill) =>
  [false, true].map((backwards) => ({ fill: [fill], backwards })),
);

const corpusFile = (path) => readFileSync(join(CORPUS, path));
const pieces = (list, count) =>
  Array.from({ length: count }, (_, i) =>
    list.slice(Math.ceil((i * list.length) / count), Math.ceil(((i + 1) * list.length) / count)),
  );

/** A disk under test. `source` is an image, or the number of a disk to fork. */
async function work(daemon, source) {
  const { id } = Buffer.isBuffer(source)
    ? (await daemon.api('POST', '/imports?filename=work', source)).results[0].disk
    : await daemon.api('POST', `/disks/${source}/fork`, { name: 'work', adapt: true });
  const api = (method, path = '', body = undefined) =>
    daemon.api(method, `/disks/${id}${path}`, body);
  const episodes = async () => (await api('GET', '/log')).episodes;
  const instance = dice(id).bytes(8);
  await api('PATCH', '', { protected: false });
  return {
    id,
    api,
    episodes,
    kinds: async () => (await episodes()).map(({ kind }) => kind),
    wipe: async () => (await api('GET')).wipe,
    async writer(name = 'emulator') {
      const wire = await Wire.connect(daemon, { name, instance });
      await wire.open('', MODE.WRITE, { disk: id });
      return wire;
    },
    async format({ fill, backwards }) {
      const writes = fillWith(await sectorsOf(daemon, id), ...fill);
      return backwards ? writes.reverse() : writes;
    },
    /** There is one wipe, which began after revision `saved`, and one undo takes it back. */
    async expectOneWipe(saved) {
      const [wipe, before] = await episodes();
      assert.deepEqual([wipe.kind, wipe.first, before.last], ['wipe', saved + 1, saved]);
      assert.equal((await api('GET')).wipe.saved_since, 0);
      await api('POST', '/undo', { wipe: true });
      assert.ok((await api('GET', '/image')).equals(await api('GET', `/image?at=${saved}`)));
      return before;
    },
  };
}

/** The number of a new disk of that system with `files` files on it. */
async function made(daemon, system, files) {
  const { id } = await daemon.api('POST', '/disks', { name: `${system} ${files}`, system });
  for (let i = 0; i < files; i++) {
    const text = Buffer.from(`FILE ${i} OF A DISK THAT IS TO BE FORMATTED\n`.repeat(90));
    await daemon.api('PUT', `/disks/${id}/file?name=FILE${i}&form=text`, text);
  }
  return id;
}

const WAYS = {
  'sector by sector': async (daemon, disk, wire, writes) => writeAll(wire, writes),
  'as image files': async (daemon, disk, wire, writes) => {
    for (const image of await imagesAfter(daemon, disk.id, pieces(writes, 5)))
      await wire.putImage(image);
  },
};

async function saveAndFormat(t, daemon, what, source, formats, ways) {
  const save = await writesOfSave(daemon, source, 'SAVED', TEXT);
  for (const format of formats) {
    for (const way of ways(format)) {
      const fill = Buffer.from(format.fill).toString('hex');
      await t.test(
        `${what}: ${fill} ${format.backwards ? 'back' : 'for'}wards, ${way}`,
        async () => {
          const disk = await work(daemon, source);
          const wire = await disk.writer();
          const saved = await writeAll(wire, save);
          await WAYS[way](daemon, disk, wire, await disk.format(format));
          const before = await disk.expectOneWipe(saved);
          assert.match(before.summary, /^added SAVED/);
          await wire.close();
        },
      );
    }
  }
}

const [BY_SECTOR, BY_IMAGE] = Object.keys(WAYS);

test('a format straight after a save is one wipe', async (t) => {
  const daemon = await Daemon.start(t, { args: LONG_GAP });
  for (const system of ['laser', 'genie', 'ti99']) {
    for (const files of [0, 6]) {
      const ways = ({ fill }) => [!fill[0] === !files ? BY_SECTOR : BY_IMAGE];
      const source = await made(daemon, system, files);
      await saveAndFormat(t, daemon, `${system}, ${files} files`, source, FORMATS, ways);
    }
  }
  const doubleDensity = [{ fill: [0x6d, 0xb6], backwards: true }];
  const source = await made(daemon, 'genie', 5);
  await saveAndFormat(t, daemon, 'genie', source, doubleDensity, () => [BY_SECTOR]);
});

test('so it is on real disks', needsCorpus, async (t) => {
  const daemon = await Daemon.start(t, { args: LONG_GAP });
  const paths = [
    'genie/SIDEKICK.JV1',
    'genie/NEWDOS80-80Track.DSK',
    'ti99/asmsrcs.dsk',
    'laser/hello.dsk',
  ];
  const ways = ({ fill, backwards }) =>
    !fill[0] === backwards ? [BY_SECTOR] : [BY_SECTOR, BY_IMAGE];
  for (const path of paths) {
    const { id } = await work(daemon, corpusFile(path));
    await saveAndFormat(t, daemon, path, id, FORMATS, ways);
  }
});

test('a format outlasts restarts, before and after it does harm', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--episode-gap', '0.001'] });
  const disk = await work(daemon, laserImage());
  let wire = await disk.writer();
  const saved = await writeAll(wire, await writesOfSave(daemon, disk.id, 'SAVED', TEXT));
  const writes = await disk.format({ fill: [0xe5], backwards: true });
  const [first] = await imagesAfter(daemon, disk.id, [writes.slice(0, 100)]);
  await wire.putImage(first);
  for (const [from, to, isWipe] of [
    [100, 400, false],
    [400, 620, true],
    [620, 640, true],
  ]) {
    await daemon.kill();
    await daemon.start();
    wire = await disk.writer();
    await writeAll(wire, writes.slice(from, to));
    assert.equal(!!(await disk.wipe()), isWipe);
  }
  await disk.expectOneWipe(saved);
  assert.equal((await disk.kinds()).filter((kind) => kind === 'wipe').length, 1);
  assert.deepEqual((await daemon.api('POST', '/verify')).flaws, []);
});

test('a format under hubring run, in pieces that are cut in mid-sector, is one wipe', async (t) => {
  const daemon = await startLibrary(t, laserSectors(SAMPLE_FILES));
  const emulator = await Emulator.run(daemon);
  const saved = laserSectors({ ...SAMPLE_FILES, NEW: 'new' });
  const image = Buffer.from(saved);
  for (const from of [image.length, 60_000, 5000, 2500, 0]) {
    await emulator.call('writeFile', emulator.files[0], image.fill(0xe5, from));
    await arrives(daemon, image);
  }
  const { stderr } = await daemon.run('undo', 'work', '--wipe');
  assert.match(stderr, /next save will fork: it goes to a new disk/);
  await arrives(daemon, saved);
});

test('what is a wipe, and what has been done since', async (t) => {
  const daemon = await Daemon.start(t, { args: LONG_GAP });
  const zeros = { fill: [0], backwards: true };
  const { ALPHA, BETA, GAMMA } = SAMPLE_FILES;

  await t.test('pieces that come by replace are one wipe too', async () => {
    const disk = await work(daemon, laserImage());
    const writes = await disk.format({ fill: [0xe5], backwards: true });
    for (const image of await imagesAfter(daemon, disk.id, pieces(writes, 4)))
      await disk.api('PUT', '/image', image);
    await disk.expectOneWipe(1);
  });

  await t.test('a saved file of one repeated byte is no part of the format', async () => {
    const disk = await work(daemon, laserImage());
    const wire = await disk.writer();
    const saved = await writeAll(
      wire,
      fillWith((await sectorsOf(daemon, disk.id)).slice(64, 96), 0x41),
    );
    await writeAll(wire, await disk.format(zeros));
    await disk.expectOneWipe(saved);
  });

  await t.test(
    'nor is the blank map that erasing the last file leaves part of an INIT',
    async () => {
      const disk = await work(daemon, laserImage({ ALPHA }));
      const wire = await disk.writer();
      await wire.write(0, 0, laserSectors({ ALPHA }).fill(1, 0, 1).subarray(0, 128));
      const erased = await wire.write(0, 15, Buffer.alloc(128));
      await wire.init();
      await disk.expectOneWipe(erased);
    },
  );

  await t.test('a second format takes back only what was saved after the first', async () => {
    const disk = await work(daemon, laserImage());
    const wire = await disk.writer();
    await wire.init();
    const saved = await writeAll(wire, await writesOfSave(daemon, disk.id, 'SAVED', TEXT));
    await writeAll(wire, await disk.format(zeros));
    await disk.expectOneWipe(saved);
    assert.equal((await disk.wipe()).first, 2);
  });

  await t.test('another disk copied over it, sector by sector, is one wipe', async () => {
    const many = (letter) =>
      laserSectors(
        Object.fromEntries(
          Array.from({ length: 20 }, (_, i) => [letter + i, TEXT.repeat(letter === 'A' ? 1 : 2)]),
        ),
      );
    const disk = await work(daemon, many('A'));
    const other = many('B');
    const copy = (sector, n) => ({ ...sector, data: other.subarray(n * 128, n * 128 + 128) });
    await writeAll(await disk.writer(), (await sectorsOf(daemon, disk.id)).map(copy));
    assert.deepEqual(await disk.kinds(), ['wipe', 'import']);
  });

  await t.test(
    'a disk with no catalogue is wiped by a format, and not by a few sectors',
    async () => {
      const data = dice(1).bytes(640 * 128);
      const disk = await work(daemon, vzImage(data));
      await disk.api('PUT', '/image', vzImage(data.fill(0, 320 * 128, 336 * 128)));
      assert.equal(await disk.wipe(), null);
      const wire = await disk.writer();
      const saved = await wire.write(3, 3, dice(2).bytes(128));
      await writeAll(wire, await disk.format(zeros));
      await disk.expectOneWipe(saved);
    },
  );

  await t.test('what loses no file and formats nothing is none', async () => {
    const littered = laserSectors(SAMPLE_FILES).fill('left by an erased file', 80 * 128, 87 * 128);
    const cases = {
      'free sectors are blanked': [littered, laserSectors(SAMPLE_FILES)],
      'every file is renamed': [littered, laserSectors({ A: ALPHA, B: BETA, C: GAMMA })],
      'files move, and leave a track blank': [
        laserSectors({ ...SAMPLE_FILES, BETA: BETA.repeat(2) }),
        laserSectors({ ...SAMPLE_FILES, ALPHA: 'shorter' }),
      ],
      'an empty disk is tidied': [
        laserSectors().fill('litter', 80 * 128, 87 * 128),
        laserSectors(),
      ],
      'an empty directory is overwritten': [
        laserSectors(),
        laserSectors().fill('no entry', 0, 128),
      ],
    };
    for (const [name, [before, after]] of Object.entries(cases)) {
      const disk = await work(daemon, vzImage(before));
      await disk.api('PUT', '/image', vzImage(after));
      assert.deepEqual(await disk.kinds(), ['write', 'import'], name);
    }
    const disk = await work(daemon, vzImage(littered));
    await writeAll(
      await disk.writer(),
      fillWith((await sectorsOf(daemon, disk.id)).slice(48), 0xe5),
    );
    assert.deepEqual(await disk.kinds(), ['write', 'import']);
  });

  await t.test('a file saved under an old name just after an INIT is work since', async () => {
    const disk = await work(daemon, laserImage());
    const wire = await disk.writer();
    await wire.init();
    await wire.putImage(laserImage({ ALPHA: 'another text' }));
    assert.deepEqual(
      [await disk.kinds(), (await disk.wipe()).saved_since],
      [['wipe', 'import'], 1],
    );
  });

  await t.test('so it is with what the real DOS wrote', needsCorpus, async () => {
    const disk = await work(daemon, corpusFile('laser/hello.dsk'));
    const wire = await disk.writer();
    await wire.putImage(corpusFile('laser/dos/1-init.dsk'));
    assert.equal((await disk.wipe()).saved_since, 0);
    await wire.putImage(corpusFile('laser/dos/2-save.dsk'));
    assert.equal((await disk.wipe()).saved_since, 1);
  });

  await t.test('a wipe stands until every lost file is back, under whatever name', async () => {
    const disk = await work(daemon, laserImage());
    await disk.api('PUT', '/image', laserImage({}));
    for (const [name, lost] of [
      ['GAMMA', 3],
      ['BETA', 2],
      ['ALPHA', 1],
    ]) {
      assert.equal((await disk.wipe()).lost, lost);
      const file = await disk.api('GET', `/file?name=${name}&at=1`);
      await disk.api('PUT', `/file?name=${name === 'BETA' ? 'OLDBETA' : name}`, file);
    }
    assert.equal(await disk.wipe(), null);
    await disk.api('POST', '/undo');
    await until(async () => (await disk.wipe())?.lost === 1);
  });
});
