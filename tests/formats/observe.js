// All that a library holds, as its users see it.
import { createHash } from 'node:crypto';

const pick = (fields) => (record) =>
  Object.fromEntries(fields.split(' ').map((field) => [field, record[field]]));

/** One hash of the exported image of every revision, or of its having been pruned. */
async function hashHistory(daemon, { id, revision }) {
  const hash = createHash('sha256');
  for (let at = 1; at <= revision; at++) {
    const response = await daemon.fetch('GET', `/disks/${id}/image?at=${at}`);
    const image = Buffer.from(await response.arrayBuffer());
    hash.update(response.ok ? image : `${at}: ${response.status}`);
  }
  return hash.digest('hex');
}

async function observeFiling(daemon, disk) {
  const { origins } = await daemon.api('GET', `/disks/${disk.id}/origins`);
  return { ...pick('folder tags note size')(disk), origins };
}

async function observeDisk(daemon, disk, format) {
  const { episodes } = await daemon.api('GET', `/disks/${disk.id}/log`);
  const { snapshots } = await daemon.api('GET', `/disks/${disk.id}/snapshots`);
  return {
    ...pick('id name system container revision protected created changed binned files')(disk),
    ...(format >= 2 && (await observeFiling(daemon, disk))),
    ...(format >= 3 && { ...pick('owner access')(disk), members: episodes.map((e) => e.member) }),
    wipe: disk.wipe && pick('first client lost')(disk.wipe),
    episodes: episodes.map((episode) =>
      Object.values(pick('first last kind client started summary')(episode)).join(' | '),
    ),
    snapshots: snapshots.map(pick('name revision')),
    history: await hashHistory(daemon, disk),
  };
}

async function observeActivity(daemon) {
  const { activity } = await daemon.api('GET', '/activity?limit=1000');
  return activity.map((entry) =>
    Object.values(pick('time kind client member summary')(entry)).join(' | '),
  );
}

/** As much as a database of that format held. */
export async function observe(daemon, format) {
  const get = (path) => daemon.api('GET', path);
  const disks = [];
  for (const path of ['/disks', '/disks?binned=true'])
    for (const disk of (await get(path)).disks) disks.push(await observeDisk(daemon, disk, format));
  return {
    disks,
    drives: (await get('/drives')).drives.map(pick('client unit disk')),
    tokens: (await get('/tokens')).tokens.map(
      pick(format >= 3 ? 'name role expires' : 'name role'),
    ),
    ...(format >= 3 && { activity: await observeActivity(daemon) }),
    found: (await get('/search?text=alpha')).matches.map(({ disk }) => disk.id),
  };
}
