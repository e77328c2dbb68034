// How revisions become episodes and wipes, and how those are undone.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Daemon, until } from '../support/daemon.js';
import { laserImage, laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { BY, MODE, OP, Wire } from '../support/wire.js';

const filled = (value, size = 128) => Buffer.alloc(size, value);
const LONG_GAP = ['--episode-gap', '3600'];

async function desk(daemon, name, image = laserImage()) {
  const { id } = await daemon.import(name, image);
  const api = (method, path = '', body = undefined) =>
    daemon.api(method, `/disks/${id}${path}`, body);
  const episodes = async () => (await api('GET', '/log')).episodes;
  const log = async () => (await episodes()).map(({ kind, summary }) => `${kind}: ${summary}`);
  const writer = async (client = 'emulator') => {
    const wire = await Wire.connect(daemon, { name: client });
    await wire.open('', MODE.WRITE, { disk: id });
    return wire;
  };
  return { api, episodes, log, writer };
}

test('episodes', async (t) => {
  const daemon = await Daemon.start(t, { args: LONG_GAP });

  await t.test('an INIT is one wipe, apart from the save before it, and is undone', async () => {
    const { api, log, writer } = await desk(daemon, 'init');
    const wire = await writer();
    const saved = laserImage({ ...SAMPLE_FILES, NEW: 'new' });
    await wire.putImage(saved);
    await wire.init();
    assert.deepEqual(await log(), [
      'wipe: wiped: 4 files lost',
      'write: added NEW',
      'import: imported, with 3 files',
    ]);
    const { wipe, files } = await api('GET');
    assert.deepEqual(
      [wipe.before, wipe.client, wipe.lost, wipe.saved_since, files],
      [2, 'emulator', 4, 0, 0],
    );
    assert.deepEqual(
      (await api('GET', '/snapshots')).snapshots.map((each) => each.revision),
      [2],
    );
    assert.equal(daemon.log.match(/wipe: "init" by "emulator"/g).length, 1);

    await api('POST', '/undo');
    await daemon.kill();
    await daemon.start();
    assert.deepEqual(await api('GET', '/image'), saved);
    assert.equal((await api('GET')).wipe, null);
    assert.match((await log())[0], /^rollback: went back to revision 2; added /);
    await api('POST', '/undo');
    assert.equal((await api('GET')).wipe.lost, 4);
  });

  await t.test('a wipe goes on across a restart, and counts what was saved since', async () => {
    const { api, log, writer } = await desk(daemon, 'interrupted');
    await (await writer()).format(0, [{ r: 0, data: filled(0) }]);
    await daemon.kill();
    await daemon.start();
    const wire = await writer();
    await wire.init();
    await wire.call(OP.CLOSE);
    await (await writer('other')).putImage(laserImage({ LATER: 'later' }));
    assert.deepEqual((await log()).slice(0, 2), [
      'write: added LATER',
      'wipe: wiped: 3 files lost',
    ]);
    assert.equal((await api('GET')).wipe.saved_since, 1);
    await api('POST', '/undo', { wipe: true });
    assert.deepEqual(await api('GET', '/image'), laserImage());
  });

  await t.test('going back brings the wipe that stood then, unless it was dismissed', async () => {
    const { api, writer } = await desk(daemon, 'to and fro');
    const standing = async () => (await api('GET')).wipe?.first;
    await (await writer()).init();
    await api('POST', '/evict');
    const later = await (await writer('other')).write(39, 0, filled(1));
    await api('POST', '/undo', { wipe: true });
    for (const expected of [2, undefined, 2, undefined]) {
      await api('POST', '/undo');
      assert.equal(await standing(), expected);
    }
    await api('POST', '/rollback', { to: String(later) });
    await api('DELETE', '/wipe');
    await (await writer()).write(39, 0, filled(2));
    await api('POST', '/undo');
    assert.equal(await standing(), undefined);
  });

  await t.test('only the loss of data or of several files is a wipe', async () => {
    const directory = (files) => laserSectors(files).subarray(0, 128);
    const { ALPHA, BETA } = SAMPLE_FILES;
    const blanked = laserSectors(SAMPLE_FILES).fill(0, 32 * 128);
    const cases = {
      'a blank track is formatted': [
        'write',
        (wire) => wire.format(39, [{ r: 0, data: filled(9) }]),
      ],
      'one file goes': ['write', (wire) => wire.write(0, 0, directory({ ALPHA, BETA }))],
      'two files go': ['wipe', (wire) => wire.write(0, 0, directory({ ALPHA }))],
      'an image blanks a track': ['wipe', (wire) => wire.putImage(blanked)],
    };
    for (const [name, [kind, act]] of Object.entries(cases)) {
      const { episodes, writer } = await desk(daemon, name);
      await act(await writer());
      assert.deepEqual(
        (await episodes()).map((episode) => episode.kind),
        [kind, 'import'],
        name,
      );
    }
  });

  await t.test('a file command or a replacement is an episode of its own', async () => {
    const { api, log } = await desk(daemon, 'edited');
    await assert.rejects(api('POST', '/undo'), /nothing to undo/);
    await api('PUT', '/image', laserImage({ ...SAMPLE_FILES, ONE: '1' }));
    await api('PUT', '/image', laserImage({ ...SAMPLE_FILES, ONE: '1', TWO: '2' }));
    await api('POST', '/file/rename', { name: 'ONE', to: 'UNO' });
    assert.deepEqual((await log()).slice(0, 3), [
      'edit: renamed ONE to UNO',
      'write: added TWO',
      'write: added ONE',
    ]);
    await assert.rejects(api('POST', '/undo', { wipe: true }), /never been wiped/);
    const found = async (text) => (await daemon.api('GET', `/search?text=${text}`)).matches;
    assert.deepEqual(
      (await found('uno')).map((match) => match.files),
      [['UNO']],
    );
    assert.deepEqual(await found('ONE%22'), []);
  });

  await t.test('a disk moves to a container that can hold it, and back with an undo', async () => {
    const made = await daemon.api('POST', '/disks', { name: 'ti', system: 'ti99', format: 'v9t9' });
    const image = await daemon.api('GET', `/disks/${made.id}/image`);
    const { api, log, writer } = await desk(daemon, 'marked', image);
    await (await writer()).write(0, 300, filled(1, 256), { by: BY.LOGICAL, mark: 0xf8 });
    assert.match((await log())[0], /^write: changed 1 sector; moved from the v9t9 container to /);
    const copy = await desk(daemon, 'copy', await api('GET', '/image'));
    const id = await (await copy.writer()).call(OP.IDAM, Buffer.from([BY.LOGICAL, 0, 0, 44, 1]));
    assert.equal(id.at(-1), 0xf8);
    await api('POST', '/undo');
    assert.deepEqual(await api('GET', '/image'), image);
  });
});

test('a pause ends an episode, and lets a file command through', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--episode-gap', '0.2'] });
  const { api, episodes, writer } = await desk(daemon, 'work');
  const wire = await writer();
  for (const value of [1, 2]) {
    await wire.write(39, value, filled(value));
    await until(async () => (await episodes())[0].settled);
  }
  await api('DELETE', '/file?name=ALPHA');
  assert.deepEqual(
    (await episodes()).map(({ first, last, summary }) => [first, last, summary]).slice(0, 3),
    [
      [4, 4, 'removed ALPHA'],
      [3, 3, 'changed 1 sector'],
      [2, 2, 'changed 1 sector'],
    ],
  );
});

test('a slow INIT is one wipe, though blank tracks make no revisions', async (t) => {
  const daemon = await Daemon.start(t, { args: ['--episode-gap', '2'] });
  const image = laserSectors(SAMPLE_FILES).fill('far from the directory', 639 * 128);
  const { api, episodes, writer } = await desk(daemon, 'sparse', image);
  const wire = await writer();
  const blank = Array.from({ length: 16 }, (_, r) => ({ r, data: filled(0) }));
  await wire.format(20, blank);
  await wire.format(0, blank);
  const start = Date.now();
  await until(async () => (await wire.format(20, blank)) && Date.now() > start + 2200);
  await assert.rejects(api('PUT', '/image', image), /emulator is writing/);
  await wire.format(39, blank);
  assert.equal((await episodes()).filter(({ kind }) => kind === 'wipe').length, 1);
});
