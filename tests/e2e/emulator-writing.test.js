// Each way in which emulators write their files, through both `run` and `mount`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { until } from '../support/daemon.js';
import { SAMPLE_FILES, laserImage } from '../support/disks.js';
import {
  Emulator,
  Mount,
  arrives,
  diskNamed,
  diskNames,
  exported,
  isSpooled,
  needsFuse,
  startLibrary,
  stateFiles,
} from '../support/emulator.js';

const ORIGINAL = laserImage();
const [ONE, TWO, THREE] = ['1', '2', '3'].map((n) =>
  laserImage({ ...SAMPLE_FILES, [`NEW${n}`]: n.repeat(300) }),
);
const TRACK = 2480;

/** The pieces of 154 bytes in which `image` differs from the emulator's last one. */
function changes(emulator, image) {
  const [old, pieces] = [emulator.image ?? ORIGINAL, []];
  for (let at = 0; at < image.length; at += 154) {
    const piece = image.subarray(at, at + 154);
    if (!piece.equals(old.subarray(at, at + 154))) pieces.push([piece, at]);
  }
  emulator.image = image;
  return pieces;
}

const MANNERS = {
  async 'in place, each sector in two'(emulator, image) {
    emulator.descriptor ??= await emulator.open();
    for (const [piece, at] of changes(emulator, image)) {
      await emulator.write(emulator.descriptor, piece.subarray(0, 70), at);
      await emulator.write(emulator.descriptor, piece.subarray(70), at + 70);
    }
  },
  async 'truncate and rewrite'(emulator, image) {
    emulator.descriptor ??= await emulator.open();
    await emulator.call('ftruncate', emulator.descriptor, 0);
    await emulator.write(emulator.descriptor, image.subarray(0, 20 * TRACK));
    await emulator.write(emulator.descriptor, image.subarray(20 * TRACK), 20 * TRACK);
  },
  async 'open and close for each write'(emulator, image) {
    for (const [piece, at] of changes(emulator, image)) {
      const descriptor = await emulator.open();
      await emulator.write(descriptor, piece, at);
      await emulator.call('close', descriptor);
    }
  },
  async 'replacement by rename'(emulator, image) {
    await emulator.call('writeFile', `${emulator.file}.tmp`, image);
    await emulator.call('rename', `${emulator.file}.tmp`, emulator.file);
  },
};

// Each gives the emulator, and the hubring process that looks after its file.
const WAYS = {
  async run(daemon) {
    const emulator = await Emulator.run(daemon);
    return { emulator, keeper: emulator };
  },
  async mount(daemon) {
    const keeper = await Mount.start(daemon);
    return { emulator: await Emulator.on(daemon, keeper.path('work.dsk')), keeper };
  },
};

async function history(daemon, name = 'work') {
  const { revision } = await diskNamed(daemon, name);
  const revisions = Array.from({ length: revision }, (_, i) => i + 1);
  return Promise.all(revisions.map((at) => exported(daemon, name, { at })));
}

for (const [way, begin] of Object.entries(WAYS)) {
  const options = way === 'mount' ? needsFuse : {};
  const scenario = (title, body) =>
    test(title, options, async (t) => {
      const daemon = await startLibrary(t);
      await body({ daemon, ...(await begin(daemon)) });
    });

  describe(`through ${way}`, () => {
    for (const [manner, save] of Object.entries(MANNERS)) {
      scenario(`${manner}: with the server killed midway`, async ({ daemon, emulator, keeper }) => {
        await save(emulator, ONE);
        await arrives(daemon, ONE);
        await daemon.kill();
        await save(emulator, TWO);
        await isSpooled(daemon, TWO);
        await save(emulator, THREE);
        await daemon.start();
        await arrives(daemon, THREE);

        assert.ok(THREE.equals(readFileSync(emulator.file)));
        assert.equal(await emulator.quit(), 0);
        await keeper.quit();
        const images = await history(daemon);
        assert.ok(
          images.some((image) => image.equals(TWO)),
          'the outage has its own revision',
        );
        assert.ok(images.every((image) => image.length === ORIGINAL.length));
        assert.ok(THREE.equals(images.at(-1)));
        assert.deepEqual(await diskNames(daemon), ['work']);
        assert.deepEqual(stateFiles(daemon, ''), []);
      });
    }

    scenario('a crash right after saving loses nothing', async ({ daemon, emulator }) => {
      await MANNERS['truncate and rewrite'](emulator, ONE);
      process.kill(emulator.pid, 'SIGKILL');
      assert.equal(await emulator.exited, way === 'run' ? 137 : null);
      await arrives(daemon, ONE);
    });

    scenario('lost sectors wait for the close', async ({ daemon, emulator }) => {
      const descriptor = await emulator.open();
      const short = ONE.subarray(0, 30 * TRACK);
      // The queue shows that the state was judged, and that it came before the next.
      await daemon.kill();
      await emulator.call('ftruncate', descriptor, 10 * TRACK);
      await isSpooled(daemon, ORIGINAL.subarray(0, 10 * TRACK));
      await emulator.write(descriptor, short);
      await isSpooled(daemon, short);
      await daemon.start();
      await until(() => !stateFiles(daemon, 'spool').some((path) => path.includes('/queue/')));
      assert.equal((await diskNamed(daemon)).revision, 1);

      await emulator.call('close', descriptor);
      await arrives(daemon, short);
      assert.equal((await diskNamed(daemon)).revision, 2);
    });

    scenario(
      'a file that is closed and is no disk is kept',
      async ({ daemon, emulator, keeper }) => {
        await emulator.call('writeFile', emulator.file, 'no disk at all');
        await keeper.says(/work was closed in a state that cannot be stored/);
        await emulator.quit();
        const [, path] = await keeper.says(/kept on this computer as (.*)\n/);
        assert.equal(readFileSync(path, 'utf8'), 'no disk at all');
        assert.ok(ORIGINAL.equals(await exported(daemon)));
      },
    );

    scenario('writes after a rollback become a new disk', async ({ daemon, emulator, keeper }) => {
      const save = MANNERS['in place, each sector in two'];
      await save(emulator, ONE);
      await arrives(daemon, ONE);
      await daemon.run('rollback', 'work', 1);
      await keeper.says(/from now on becomes a new disk/);
      await save(emulator, TWO);
      await keeper.says(/new disk "work \(2\)"/);
      await save(emulator, THREE);
      await arrives(daemon, THREE, 'work (2)');
      assert.ok(ORIGINAL.equals(await exported(daemon)));
      assert.deepEqual(await diskNames(daemon), ['work', 'work (2)']);
    });

    scenario('the spool survives the death of hubring', async ({ daemon, emulator, keeper }) => {
      const save = MANNERS['truncate and rewrite'];
      await save(emulator, ONE);
      await arrives(daemon, ONE);
      await daemon.kill();
      await save(emulator, TWO);
      await isSpooled(daemon, TWO);
      await save(emulator, THREE);
      await keeper.kill();
      await daemon.start();

      assert.deepEqual(await daemon.report('sync'), { sent: 1, kept: 0, waiting: 0 });
      const [second, third] = (await history(daemon)).slice(-2);
      assert.ok(TWO.equals(second) && THREE.equals(third));
      await emulator.quit();
      await until(async () => (await daemon.run('sync'), !stateFiles(daemon, '').length));
    });

    scenario(
      'a spool that lost its disk to another writer',
      async ({ daemon, emulator, keeper }) => {
        const descriptor = await emulator.open();
        await daemon.kill();
        await emulator.write(descriptor, ONE);
        await keeper.kill();
        await daemon.start();
        await daemon.api('PUT', `/disks/${(await diskNamed(daemon)).id}/image`, TWO);

        const { stderr } = await daemon.run('run', 'work', '--', 'test', '-f', '{}');
        assert.match(stderr, /new disk "work \(2\)"/);
        assert.ok(ONE.equals(await exported(daemon, 'work (2)')));
        assert.ok(TWO.equals(await exported(daemon)));
      },
    );

    scenario('a second emulator may only read', async ({ daemon, emulator }) => {
      const descriptor = await emulator.open();
      const refused = await daemon.attempt('run', 'work', '--', 'test', '-f', '{}');
      assert.equal(refused.status, 1);
      assert.match(refused.stderr, way === 'run' ? /\(node\)[^]*--read-only/ : /\(mount\)/);

      const second = await Emulator.run(daemon, ['work', '--read-only']);
      await emulator.write(descriptor, ONE);
      await until(() => ONE.equals(readFileSync(second.file)));
    });
  });
}
