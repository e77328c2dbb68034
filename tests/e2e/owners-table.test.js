// Every route and every wire operation, as each kind of member, on a disk of each access.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { catchUp, connectAs, startClub, statusOf } from '../support/club.js';
import { laserImage } from '../support/disks.js';
import { listen } from '../support/http.js';
import { address, bytes, le, MODE, OP, parseInfo, str, Wire } from '../support/wire.js';

const ACCESSES = ['open', 'read-only', 'hidden'];
const CALLERS = ['alice', 'bob', 'rita', 'admin']; // the owner, another member, a reader, an admin
const SIGNS = { '+': 'OK', '-': 'DENIED', '?': 'NO_DISK', p: 'WRITE_PROTECTED', s: 'STALE' };

// A sign for each of the callers, on an open, a read-only and a hidden disk.
const ANYONE = '++++ ++++ ++++';
const LISTS = '++++ ++++ +??+'; // it succeeds for all, and `?` is a reply without the disk
const READS = '++++ ++++ +??+';
const MAKES = '++-+ ++-+ ++-+';
const COPIES = '++-+ ++-+ +?-+';
const WRITES = '++-+ +--+ +?-+';
const MANAGES = '+--+ +--+ +?-+';
const ADMIN = '---+ ---+ ---+';

const expected = (signs, access, caller) =>
  SIGNS[signs.split(' ')[ACCESSES.indexOf(access)][CALLERS.indexOf(caller)]];

const MARK = /zephyr/i; // in all that the disk is known by
const IMAGE = laserImage({ ZEPHYR: 'zephyr text', OTHER: 'x', GONE: 'y' });
const NO_DISK = { id: 987654, name: 'Nothing' };
const SECTOR = Buffer.alloc(128, 7);
const FORM = bytes(
  '--b\r\nContent-Disposition: form-data; name="file"; filename="NEW"\r\n\r\nnew\r\n--b--\r\n',
);

// Steps that a route needs first. `{disk}`, `{name}` and `{own}`, the caller's own disk, are filled in.
const binned = ({ alice }, disk) => alice.api('DELETE', `/disks/${disk.id}`);
const inDrive = ({ admin }, disk) =>
  admin.api('PUT', '/drives', { client: 'tester', unit: 1, disk: disk.id });
const snapshot = ({ alice }, disk) => alice.api('POST', `/disks/${disk.id}/snapshots?name=old`);
const changed = ({ alice }, disk) => alice.api('DELETE', `/disks/${disk.id}/file?name=GONE`);
const tagged = ({ alice }, disk) => alice.api('PATCH', `/disks/${disk.id}?tag=zephyr`);
const guest = ({ admin }) => admin.fetch('POST', '/tokens?name=guest&role=read');
const written = async ({ alice, t }, disk) =>
  (await connectAs(t, alice)).open('', MODE.WRITE, { disk: disk.id });

/** The request, who may make it, and any of `body`, `first` and `lists`. */
const ROUTES = [
  ...'health whoami openapi.yaml routes systems events session?session=1'
    .split(' ')
    .map((path) => [`GET /${path}`, ANYONE]),
  ['POST /session?session=2', ANYONE],

  ...[
    ['GET /disks?sort=added'],
    ['GET /disks?brief&owner=alice'],
    ['GET /disks?binned', binned],
    ['GET /search?text=phyr&count'],
    ['GET /search?text=phyr+text&content'],
    ['GET /activity', tagged],
    ['GET /folders'],
    ['GET /tags', tagged],
    ['GET /duplicates'],
    ['GET /drives', inDrive],
    ['GET /drives', written],
    ['GET /export/paths'],
    ['GET /export/zip?disks={disk}'],
    ['POST /export/zip?disks={disk}'],
    ['GET /disks/{own}/copies?name=OTHER'],
  ].map(([request, first]) => [request, LISTS, { first, lists: true }]),

  ['GET /lookup?name={name}', READS],
  ['GET /lookup?name={name}&binned', READS, { first: binned }],
  ['GET /disks/{disk}', READS],
  ['GET /activity?disk={disk}', READS],
  ...`image containers catalogue map log snapshots origins hashes file?name=OTHER copies?name=OTHER
    sector?cylinder=0&r=0 episode?revision=1 diff?from=1`
    .split(/\s+/)
    .map((path) => [`GET /disks/{disk}/${path}`, READS]),
  ['GET /disks/{own}/diff?from=1&from_disk={disk}', READS],
  ['GET /disks/{disk}/file/diff?name=OTHER&from=0', READS, { allowed: 'UNSUPPORTED' }], // no text
  [
    'GET /disks/{own}/file/diff?name=ZEPHYR&from=1&from_disk={disk}',
    READS,
    { allowed: 'UNSUPPORTED' },
  ],

  ['POST /disks?name=New+{count}&system=laser', MAKES],
  ['POST /imports?filename=new.dsk', MAKES, { body: laserImage({}) }],
  ['DELETE /disks/{disk}/hold?session=1', MAKES],
  ['POST /disks/{disk}/fork?name=Copy&adapt', COPIES],
  ['POST /merges?disks={own},{disk}&name=Merged+{count}', COPIES],
  ['POST /disks/{own}/file/copy?from_disk={disk}&name=OTHER&replace', COPIES],
  ['PUT /disks/{disk}/hold?session=1', COPIES],
  ['PUT /disks/{disk}/image?fork=on-conflict', COPIES, { body: laserImage({}) }],

  ['PUT /disks/{disk}/image', WRITES, { body: laserImage({}) }],
  ['PUT /disks/{disk}/image?session=1', WRITES, { body: laserImage({}) }],
  ['PUT /disks/{disk}/sector?cylinder=39&n=0&fill=1', WRITES, { body: bytes() }],
  ['PUT /disks/{disk}/file?name=NEW&form=raw&start=8000', WRITES, { body: SECTOR }],
  ['PUT /disks/{disk}/files?form=raw&start=8000', WRITES, { body: FORM }],
  ['POST /disks/{disk}/file/copy?name=OTHER&to=NEW', WRITES],
  ['PATCH /disks/{disk}/file?name=OTHER&start=9000', WRITES],
  ['DELETE /disks/{disk}/file?name=OTHER', WRITES],
  ['DELETE /disks/{disk}/files?match=O*', WRITES],
  ['POST /disks/{disk}/file/rename?name=OTHER&to=NEW', WRITES],
  ['POST /disks/{disk}/file/undelete?name=GONE&to=BACK', WRITES, { first: changed }],
  ['PATCH /disks/{disk}/catalogue?auto=GO', WRITES, { allowed: 'UNSUPPORTED' }], // on a Laser's disk
  ['POST /disks/{disk}/snapshots?name=new', WRITES],

  ...'name=Zephyr+{count} protected folder=a note=a tag=a owner=admin access=hidden'
    .split(' ')
    .map((change) => [`PATCH /disks/{disk}?${change}`, MANAGES]),
  ['PATCH /disks?disks={disk}&tag=a', MANAGES],
  ['DELETE /disks/{disk}', MANAGES],
  ['DELETE /disks?disks={disk}', MANAGES],
  ['POST /disks/{disk}/restore', MANAGES, { first: binned }],
  ['POST /bin/restore?disks={disk}', MANAGES, { first: binned }],
  ['DELETE /disks/{disk}/wipe', MANAGES],
  ['POST /disks/{disk}/undo', MANAGES, { first: changed }], // of the owner's episode
  ['POST /disks/{disk}/rollback?to=1', MANAGES, { first: changed }],
  ['PATCH /disks/{disk}/snapshots?name=old&to=new', MANAGES, { first: snapshot }],
  ['DELETE /disks/{disk}/snapshots?name=old', MANAGES, { first: snapshot }],
  ['POST /disks/{disk}/evict', MANAGES, { first: written }],
  ['PATCH /disks/{disk}?owner=', '---+ ---+ -?-+'],

  ['POST /disks/{disk}/purge', ADMIN, { first: binned }],
  ['POST /bin/purge?disks={disk}', ADMIN, { first: binned }],
  ['DELETE /bin', ADMIN, { first: binned }],
  ['PATCH /folders?folder=zephyrs&to=Zephyrs', ADMIN],
  ['PUT /drives?client=tester&unit=1&disk={disk}', ADMIN],
  ['DELETE /drives?client=tester&unit=1', ADMIN, { first: inDrive }],
  ['GET /tokens', ADMIN],
  ['POST /tokens?name=new&role=read', ADMIN],
  ['PATCH /tokens?name=guest&expires=1d', ADMIN, { first: guest }],
  ['POST /tokens/renew?name=guest', ADMIN, { first: guest }],
  ['DELETE /tokens?name=guest', ADMIN, { first: guest }],
  ['GET /backup?force', ADMIN],
  ['POST /verify', ADMIN],
  ['POST /prune?disk={disk}', ADMIN],
];

const opening = (mode, how) => (wire, disk) => wire.open('', mode, { disk: disk.id, ...how });
const changing = '++-+ +p-+ +s-+';
const reading = '++++ ++++ +ss+';

/** The op, who may use it, the use, and the mode of a handle that was opened while the disk was open. */
const OPERATIONS = [
  ['CHALLENGE', ANYONE, (wire) => assert.rejects(wire.call(0x07), /HELLO already/)],
  ['HELLO', ANYONE, (wire) => assert.rejects(wire.call(OP.HELLO), /HELLO already/)],
  ['PING', ANYONE, (wire) => wire.call(OP.PING)],
  ['DRIVE_STATE', ANYONE, (wire) => wire.call(OP.DRIVE_STATE, bytes(1, 0, 0), 0)],
  ['LIST', LISTS, findListed],
  ['OPEN', READS, (wire, disk) => wire.open(disk.name)],
  ['OPEN', READS, opening(MODE.READ)],
  ['OPEN', READS, opening(MODE.READ, { revision: 1 })],
  ['OPEN', READS, opening(MODE.READ, { disk: 0, unit: 1 })],
  ['OPEN', READS, opening(MODE.SCRATCH)],
  ['OPEN', READS, findRescued],
  ['OPEN', COPIES, opening(MODE.WRITE)],
  ['CLOSE', ANYONE, (wire) => wire.call(OP.CLOSE), MODE.READ],
  ['KEEP', '++-+ ++-+ +s-+', (wire) => wire.call(OP.KEEP, str('')), MODE.SCRATCH],
  ['IDAM', reading, (wire) => wire.call(OP.IDAM, address(0, 0)), MODE.READ],
  ['READ', reading, (wire) => wire.read(0, 0), MODE.READ],
  ['READ_TRACK', reading, (wire) => wire.call(OP.READ_TRACK, bytes(0, 0)), MODE.READ],
  ['GET_IMAGE', reading, (wire) => wire.getImage(), MODE.READ],
  ...Object.entries({
    WRITE: (wire) => wire.write(9, 0, SECTOR),
    FORMAT: (wire) => wire.format(30, [{ r: 0, data: SECTOR }]),
    PUT_IMAGE: (wire) => wire.putImage(laserImage({})),
  }).flatMap(([op, change]) => [
    [op, changing, change, MODE.WRITE],
    [op, reading, change, MODE.SCRATCH],
    [
      op,
      '++-+ +p-+ +?-+',
      (wire, disk) => opening(MODE.WRITE)(wire, disk).then(() => change(wire)),
    ],
  ]),
];

const absent = (bytesSeen) => Object.assign(new Error(bytesSeen), { status: 'NO_DISK' });

async function findListed(wire, disk) {
  const page = await wire.call(OP.LIST, bytes(le(256, 2), str('')));
  if (!page.includes(str(disk.name))) throw absent(page);
}

/** The rescue of a disk that is not there starts from a blank. */
async function findRescued(wire, disk, epoch) {
  const base = bytes(le(1, 8), le(disk.id, 8), str('Lost'), le(`0x${epoch}`, 8), 1, 40, 1);
  const info = await wire.call(OP.OPEN, bytes(130, 0, base));
  if (parseInfo(info).disk !== disk.id) throw absent(info + (await wire.getImage()));
}

/** A club in which each member has a disk, and that makes alice's disks of that access. */
async function start(t, access) {
  const club = { ...(await startClub(t)), t, count: 0, made: [], own: {} };
  const { alice } = club;
  for (const caller of CALLERS) {
    const owner = club[caller === 'rita' ? 'bob' : caller];
    club.own[caller] = await owner.import(`Of ${caller}`, laserImage({ OTHER: 'x' }));
  }
  const { results } = await alice.api('POST', '/imports?filename=zephyrs/zephyr.dsk', IMAGE);
  const master = await alice.api('PATCH', `/disks/${results[0].disk.id}`, { access });
  club.setAccess = (disk, to) => alice.api('PATCH', `/disks/${disk.id}`, { access: to });
  club.make = async () => {
    const disk = await alice.api('POST', `/disks/${master.id}/fork?name=Zephyr ${++club.count}.`);
    club.made.push(disk.id);
    return disk.access === access ? disk : club.setAccess(disk, access);
  };
  return club;
}

async function send(club, caller, [request, , { body } = {}], disk) {
  const values = { disk: disk.id, name: disk.name, own: club.own[caller].id, count: ++club.count };
  const [method, path] = request.replace(/{(\w+)}/g, (_, key) => values[key]).split(/ (.*)/);
  const headers = body === FORM ? { 'content-type': 'multipart/form-data; boundary=b' } : {};
  const response = await club[caller].fetch(method, path, body, headers);
  const type = response.headers.get('content-type');
  const text = type === 'text/event-stream' ? await response.body.cancel() : await response.text();
  const json = type === 'application/json' ? JSON.parse(text) : {};
  const status = (json.error ?? json.failed?.[0])?.status ?? 'OK';
  return { code: response.status, status, text: text ?? '' };
}

/** Asserts that a reply holds nothing of the disk, and is what a disk that never was would give. */
async function assertUnknown(club, caller, row, disk, reply, what) {
  if (row[2]?.lists) {
    assert.doesNotMatch(reply.text, RegExp(`zephyr|"(id|disk)": ?${disk.id}\\b`, 'i'), what);
    return;
  }
  const missing = await send(club, caller, row, NO_DISK);
  const text = missing.text.replaceAll(NO_DISK.id, disk.id).replaceAll(NO_DISK.name, disk.name);
  assert.deepEqual(reply, { ...missing, text }, what);
}

async function tryRoute(club, access, row) {
  const [request, signs, { first, lists, allowed = 'OK' } = {}] = row;
  const look = () => club.admin.api('GET', `/disks/${disk.id}`);
  const changes = !request.startsWith('GET') && !lists;
  let disk = changes || first ? null : (club.unchanged ??= await club.make());
  for (const caller of ['rita', 'bob', 'alice', 'admin']) {
    const what = `${request} as ${caller}`;
    if (!disk) await first?.(club, (disk = await club.make()));
    disk ??= await club.make();
    const wanted = expected(signs, access, caller);
    const before = changes && wanted !== 'OK' && (await look());
    const reply = await send(club, caller, row, disk);
    assert.equal(
      reply.status,
      lists || wanted === 'OK' ? allowed : wanted,
      `${what}: ${reply.text}`,
    );
    if (before) assert.deepEqual(await look(), before, `${what} changed the disk`);
    if (wanted === 'NO_DISK') await assertUnknown(club, caller, row, disk, reply, what);
    else if (lists) assert.match(reply.text, MARK, what);
    else if (access === 'hidden' && ['bob', 'rita'].includes(caller))
      assert.doesNotMatch(reply.text, MARK, what);
    if (changes && wanted === 'OK') disk = null;
  }
}

test('the tables have every route and every operation', async (t) => {
  const { admin } = await startClub(t);
  const keyOf = ([request]) => request.replace(/\?.*/, '').replace('{own}', '{disk}');
  const { routes } = await admin.api('GET', '/routes');
  const served = routes.map(({ method, path }) => `${method} ${path}`);
  assert.deepEqual([...new Set(ROUTES.map(keyOf))].sort(), served.sort());

  const wire = await connectAs(t, admin);
  const known = [];
  for (let op = 0; op < 0x80; op++)
    if ((await statusOf(wire.call(op))) !== 'UNKNOWN_OP') known.push(op);
  const numbers = OPERATIONS.map(([op]) => ({ ...OP, CHALLENGE: 0x07 })[op]);
  assert.deepEqual(new Set(numbers), new Set(known));
});

describe('each member gets what is theirs', { concurrency: true }, () => {
  for (const access of ACCESSES) {
    test(`of every route, on a disk that is ${access}`, async (t) => {
      const club = await start(t, access);
      for (const caller of CALLERS) {
        const session = await club[caller].fetch('POST', '/session?session=1');
        t.after(() => session.body.cancel().catch(() => {}));
      }
      const streams = [await listen(club.bob), await listen(club.rita)];
      for (const row of ROUTES) await tryRoute(club, access, row);

      for (const { events, close } of streams) {
        await catchUp(club.bob, events);
        await close();
        const told = events.flatMap(({ disks }) => disks).filter((id) => club.made.includes(id));
        assert.equal(told.length > 0, access !== 'hidden', `events named ${told}`);
      }
    });

    test(`of every operation, on a disk that is ${access}`, async (t) => {
      const club = await start(t, access);
      const { epoch } = await club.admin.api('GET', '/whoami');
      for (const [op, signs, use, mode] of OPERATIONS) {
        const disk = await club.make();
        await inDrive(club, disk);
        for (const caller of CALLERS) {
          const wire = await Wire.connect(club[caller]);
          const attempt = async () => {
            if (mode !== undefined) {
              await club.setAccess(disk, 'open');
              await opening(mode)(wire, disk).finally(() => club.setAccess(disk, access));
            }
            await use(wire, disk, epoch);
          };
          const { status = 'OK', message = '' } = await attempt().then(Object, (error) => error);
          const what = `${op} in mode ${mode} as ${caller}: ${message}`;
          assert.equal(status, expected(signs, access, caller), what);
          assert.ok(status !== 'OK' || !message, what);
          if (access === 'hidden')
            assert.doesNotMatch(message.replace(`named "${disk.name}"`, ''), MARK, what);
          if (wire.handle && op !== 'CLOSE') await wire.call(OP.CLOSE);
          await wire.close();
        }
      }
    });
  }
});
