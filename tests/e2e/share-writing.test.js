// Saving through `hubring share`, with a real smbd.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { arrives, diskNamed, diskNames, exported } from '../support/emulator.js';
import { Share, shareTest } from '../support/share.js';
import { BATCH_OPLOCK, LEASE } from '../support/smb.js';

const ORIGINAL = laserImage();
const [ONE, TWO] = [laserImage({ ONE: '1', MORE: 'm' }), laserImage({ TWO: '2' })];
const BLANK = laserImage({});

const episodes = async (daemon, name = 'work') => (await daemon.report('log', name)).episodes;

shareTest('two machines save, format, undo and read back', async ({ t, daemon, share }) => {
  const [attic, den] = [await share.connect(t, 'ATTIC'), await share.connect(t, 'DEN')];
  const writer = await attic.open('work.dsk', 'r+', BATCH_OPLOCK);
  await assert.rejects(den.open('work.dsk', 'w'), { code: 'ACCESS_DENIED' });
  const reader = await den.open('work.dsk', 'r', LEASE);
  assert.deepEqual([writer.caching, reader.caching], [0, 0], 'neither may cache the file');
  assert.ok(ORIGINAL.equals(await den.read(reader)));

  await attic.write(writer, ONE);
  await arrives(daemon, ONE); // with no close and no flush
  assert.ok(ONE.equals(await den.read(reader)));
  await attic.close(writer);

  await den.using('work.dsk', 'r+', (file) => den.write(file, BLANK));
  const [format, save] = await episodes(daemon);
  assert.match(format.client, /^den at 127\.0\.0\.1 \(share\)$/);
  assert.match(save.client, /^attic at /);
  assert.ok((await diskNamed(daemon)).wipe);

  await daemon.run('undo', 'work', '--wipe');
  assert.ok(ONE.equals(await den.read(reader)) && ONE.equals(await share.get('work.dsk')));
});

shareTest('no writer overwrites a rollback that it has not seen', async ({ t, daemon, share }) => {
  const save = (client, image) =>
    client.using('work.dsk', 'r+', (file) => client.write(file, image));
  await save(await share.connect(t, 'ATTIC'), ONE);
  await daemon.run('undo', 'work');

  // Neither another machine's read nor a new connection makes up for it.
  assert.ok(ORIGINAL.equals(await share.get('work.dsk')));
  const attic = await share.connect(t, 'ATTIC');
  await save(attic, TWO);
  assert.ok(
    ORIGINAL.equals(await exported(daemon)) && TWO.equals(await exported(daemon, 'work (2)')),
  );

  await attic.using('work.dsk', 'r', (file) => attic.read(file));
  const held = await attic.open('work.dsk');
  await attic.write(held, TWO);
  await arrives(daemon, TWO);
  await daemon.run('undo', 'work');
  await attic.write(held, ONE);
  await arrives(daemon, ONE, 'work (3)');
  assert.ok(ORIGINAL.equals(await share.get('work.dsk')));
});

shareTest('each way to save by renaming changes the one disk', async ({ daemon, share }) => {
  share.offer({ one: ONE, two: TWO });
  const ways = [
    ['put one new.tmp; rename new.tmp work.dsk -f', ONE],
    ['put two new.tmp; del work.dsk; rename new.tmp work.dsk', TWO],
    ['put one new.tmp; rename work.dsk work.bak; rename new.tmp work.dsk; del work.bak', ONE],
    ['rename work.dsk work.bak; put two WORK.DSK; del work.bak', TWO],
  ];
  for (const [commands, image] of ways) {
    await share.run(commands);
    await arrives(daemon, image);
  }
  assert.deepEqual(await share.list(), { as: 'DR', 'work.dsk': 'N' });
  await share.run('del work.dsk');
  assert.deepEqual(await diskNames(daemon), ['work']);
  assert.equal((await diskNamed(daemon)).revision, 1 + ways.length);
});

shareTest(
  'a kill in mid-write loses nothing that was acknowledged',
  async ({ t, daemon, share }) => {
    const attic = await share.connect(t, 'ATTIC');
    const [file, dropped] = [await attic.open('work.dsk'), await attic.open('new.dsk', 'w')];
    await attic.write(dropped, TWO);

    // Each write is the whole image with another number, so the library tells which was the last.
    const versions = Array.from({ length: 12 }, (_, i) => laserImage({ COUNT: `number ${i}` }));
    const [acknowledged, inFlight] = versions.slice(-2);
    for (const version of versions.slice(0, -1)) await attic.write(file, version);
    await attic.close(dropped);
    const last = attic.write(file, inFlight).then(
      () => true,
      () => false,
    );
    await share.kill();
    const allowed = (await last) ? [inFlight] : [acknowledged, inFlight];
    await until(() => !share.processes().length, 'Samba to end');

    const again = await Share.start(daemon);
    const image = await again.get('work.dsk');
    assert.ok(allowed.some((version) => version.equals(image)));
    assert.ok(TWO.equals(await exported(daemon, 'new')));
    for (const name of ['work', 'new'])
      assert.match((await episodes(daemon, name))[0].client, /^attic /);
    assert.equal(readdirSync(again.runtime).length, 1, "the killed share's folder is removed");
  },
);
