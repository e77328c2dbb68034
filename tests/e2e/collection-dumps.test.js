// Several dumps of one disk: duplicates, hashes, differences and merges.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { collection, dump, names } from '../support/collection.js';
import { CORPUS, needsCorpus } from '../support/daemon.js';
import { laserSectors, SAMPLE_FILES } from '../support/disks.js';
import { refused } from '../support/http.js';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const SECTORS = laserSectors(SAMPLE_FILES);

/** The sample's sectors, with some, as [track, r], filled with a byte. */
function altered(byte, ...places) {
  const sectors = Buffer.from(SECTORS);
  for (const [track, r] of places)
    sectors.fill(byte, (track * 16 + r) * 128, (track * 16 + r + 1) * 128);
  return sectors;
}

const told = ({ sectors }) =>
  sectors.map((s) => `${s.cylinder}/${s.r} ${s.result} from ${s.from} ${s.differing}`.trim());

test('disks with the same sectors are grouped, whatever their containers', async (t) => {
  const { api, add, all } = await collection(t);
  const raw = await add('raw.dsk', SECTORS);
  await add('blank.dsk', {});
  await add('alone.dsk');
  const vz = await add('vz.dsk', dump(SECTORS));
  await add('blank vz.dsk', dump(laserSectors()));
  await add('flux.mfi', await api('GET', `/disks/${raw.id}/image?format=mfi`));
  const groups = async () =>
    (await all('/duplicates', 'groups', {}, 1)).map(({ disks }) => names(disks).join());
  assert.deepEqual(await groups(), ['raw,vz,flux', 'blank,blank vz']);
  assert.deepEqual(await api('GET', `/disks/${vz.id}/hashes`), {
    revision: 1,
    sha256: sha256(dump(SECTORS)),
    sectors_sha256: sha256(SECTORS),
  });

  await api('DELETE', `/disks/${vz.id}/file?name=GAMMA`);
  await api('DELETE', '/disks/2');
  assert.deepEqual(await groups(), ['raw,flux']);
  const diff = await api('GET', `/disks/${vz.id}/diff?from_disk=${raw.id}&from=1`);
  assert.deepEqual(diff.files, [{ change: 'removed', name: 'GAMMA', old_name: null }]);
  assert.deepEqual(
    diff.sectors.map(({ cylinder, r }) => `${cylinder}/${r}`),
    ['0/0', '0/15'],
  );
});

test('the hashes of real disks are those of another reader', needsCorpus, async (t) => {
  const { api, add } = await collection(t);
  let compared = 0;
  for (const system of readdirSync(CORPUS)) {
    const read = (name) => readFileSync(join(CORPUS, system, name));
    for (const [name, expected] of Object.entries(JSON.parse(read('expected.json')))) {
      if (!expected.sectors_sha256) continue;
      const hashes = await api('GET', `/disks/${(await add(name, read(name))).id}/hashes`);
      assert.equal(hashes.sha256, expected.sha256, name);
      assert.equal(hashes.sectors_sha256, expected.sectors_sha256, name);
      compared++;
    }
  }
  assert.ok(compared > 0);
});

test('a merge takes bad and missing sectors from the other dumps', async (t) => {
  const { api, add } = await collection(t);
  const lastTrack = Array.from({ length: 16 }, (_, r) => [39, r]);
  await add('attic/a.dsk', dump(SECTORS, { bad: [[1, 0]], missing: [[1, 5], ...lastTrack] }));
  await add('b.dsk', dump(SECTORS, { bad: [[1, 1]], missing: [[1, 6]] }));
  const merge = await api('POST', '/merges', { disks: [1, 2], name: 'best' });
  const places = ['1/0', '1/5', ...lastTrack.map((place) => place.join('/'))];
  assert.deepEqual(told(merge).sort(), places.map((place) => `${place} recovered from 2`).sort());
  const { id, damage, folder, container } = merge.disk;
  assert.deepEqual([merge.good, damage, folder, container], [640, null, 'attic', 'vz']);
  assert.ok((await api('GET', `/disks/${id}/image`)).equals(dump(SECTORS)));
  assert.match((await api('GET', `/disks/${id}/log`)).episodes[0].summary, /^merged from a, b/);
});

test('a merge reports good copies that disagree, and sectors that stay bad', async (t) => {
  const { daemon, api, add } = await collection(t);
  const bad = [[30, 0]];
  await add('a.dsk', dump(altered(1, [20, 1], [20, 2]), { bad }));
  await add('b.dsk', dump(altered(2, [20, 2]), { bad }));
  await add('c.dsk', dump(SECTORS, { missing: bad }));
  const dry = await api('POST', '/merges', { disks: [1, 2, 3], dry_run: true });
  assert.deepEqual(told(dry).sort(), [
    '20/1 disputed from 2 1',
    '20/2 disputed from 1 2,3',
    '30/0 bad from 1',
  ]);
  assert.deepEqual([dry.disk, dry.good, (await api('GET', '/disks')).total], [null, 639, 3]);
  const { disk } = await api('POST', '/merges', { disks: [1, 2, 3], name: 'best' });
  const image = await api('GET', `/disks/${disk.id}/image`);
  assert.ok(image.equals(dump(altered(1, [20, 2]), { bad })));

  const ti = await api('POST', '/disks', { name: 'ti', system: 'ti99' });
  const attempt = (disks, name = 'x') => daemon.fetch('POST', '/merges', { disks, name });
  await refused(attempt([1]), 400, 'BAD_REQUEST', /from 2 to 16/);
  await refused(attempt(Array(17).fill(1)), 400, 'BAD_REQUEST', /from 2 to 16/);
  await refused(attempt([1, 1]), 400, 'BAD_REQUEST', /twice/);
  await refused(attempt([1, ti.id]), 400, 'BAD_REQUEST', /ti99 disk/);
  await refused(attempt([1, 99]), 404, 'NO_DISK');
  await refused(attempt([1, 2], 'BEST'), 409, 'EXISTS');
});
