// A token's last use, its expiry and its renewal.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { connectAs, startClub } from '../support/club.js';
import { until } from '../support/daemon.js';
import { laserImage } from '../support/disks.js';
import { bearer, listen, refused } from '../support/http.js';

const tokenOf = async (club, name) =>
  (await club.admin.api('GET', '/tokens')).tokens.find((token) => token.name === name);
const expire = (member, name, expires) => member.fetch('PATCH', '/tokens', { name, expires });

test('the last use counts requests and open connections, and survives a restart', async (t) => {
  const club = await startClub(t);
  assert.equal((await tokenOf(club, 'alice')).last_used, null);
  const start = Date.now();
  await club.alice.api('GET', '/whoami');
  const { last_used: used } = await tokenOf(club, 'alice');
  assert.ok(Date.parse(used) >= start && Date.parse(used) <= Date.now());
  assert.match((await club.admin.run('token', 'list')).stdout, /^bob .* never$/m);

  await connectAs(t, club.bob);
  const joined = Date.now();
  await until(async () => Date.parse((await tokenOf(club, 'bob')).last_used) > joined);
  assert.match((await club.admin.run('token', 'list')).stdout, /^bob .* connected$/m);

  await club.admin.stop();
  await club.admin.start();
  assert.equal((await tokenOf(club, 'alice')).last_used, used);
  const bob = await tokenOf(club, 'bob');
  assert.ok(Date.parse(bob.last_used) > joined && !bob.in_use);
});

test('expiry ends connections and streams, names its cause, and can be lifted', async (t) => {
  const club = await startClub(t);
  const { admin, alice } = club;
  const [wire, stream] = [await connectAs(t, alice), await listen(alice)];
  await admin.run('token', 'expire', 'alice', '1s');
  await Promise.all([wire.closed, stream.ended]);
  await until(() => club.admin.log.includes('left: its token expired'));
  const cause = /the token "alice" expired at \d{4}-\d\d-\d\d \d\d:\d\d UTC/;
  await refused(alice.fetch('GET', '/disks'), 401, 'NO_TOKEN', cause);
  await assert.rejects(connectAs(t, alice), cause);
  assert.match((await admin.run('token', 'list')).stdout, /^alice .* \(expired\)$/m);
  const { activity } = await admin.api('GET', '/activity?member=alice');
  assert.deepEqual(
    activity.map(({ kind }) => kind),
    ['refusal', 'refusal'],
  );
  await refused(admin.fetch('POST', '/tokens/renew?name=alice'), 400, 'BAD_REQUEST', /has expired/);

  assert.match((await admin.run('token', 'expire', 'alice', 'never')).stdout, /never expires/);
  await alice.api('GET', '/disks');
});

test('an expiry is a span, a date or a time, in the future', async (t) => {
  const { admin } = await startClub(t);
  for (const [given, meant] of [
    ['2099-01-31', '2099-01-31T00:00:00.000Z'],
    ['2099-01-31T18:00Z', '2099-01-31T18:00:00.000Z'],
    ['2099-01-31T18:00:05.25+01:30', '2099-01-31T16:30:05.250Z'],
    ['never', null],
  ])
    assert.equal((await (await expire(admin, 'alice', given)).json()).expires, meant);
  const start = Date.now();
  const made = await admin.api('POST', '/tokens', { name: 'cy', role: 'read', expires: '30d' });
  const from = Date.parse(made.expires) - 30 * 24 * 3600_000;
  assert.ok(from >= start && from <= Date.now());
  for (const bad of [
    '30',
    'd',
    '-1d',
    '1m',
    '9999999d',
    '2099-02-30',
    '2099-01-31T18:00',
    '2099-01-31x',
  ])
    await refused(expire(admin, 'alice', bad), 400, 'BAD_REQUEST', /never, or like/);
  for (const past of ['0d', '2001-01-01', '1970-01-01'])
    await refused(expire(admin, 'alice', past), 400, 'BAD_REQUEST', /future/);
  await refused(expire(admin, 'nobody', '1d'), 404, 'NOT_FOUND');
});

test('expiry does not lock the host out', async (t) => {
  const club = await startClub(t);
  const { admin } = club;
  await refused(expire(admin, 'admin', '1d'), 400, 'BAD_REQUEST', /last admin token/);
  const { secret } = await admin.api('POST', '/tokens', { name: 'spare', role: 'admin' });
  assert.ok((await expire(admin, 'admin', '1s')).ok);
  assert.ok((await admin.fetch('DELETE', '/tokens?name=spare', undefined, bearer(secret))).ok);
  await until(async () => (await admin.fetch('GET', '/tokens')).status === 401);
  await club.admin.stop();
  await club.admin.start();
  admin.token = admin.adminToken;
  assert.equal((await tokenOf(club, 'admin')).expires, null);
});

test('a renewed token ends the old secret, and keeps its role, expiry and disks', async (t) => {
  const club = await startClub(t);
  const { admin, alice } = club;
  const { id } = await alice.import('Diary', laserImage());
  await alice.api('PATCH', `/disks/${id}`, { access: 'hidden' });
  await expire(admin, 'alice', '2099-01-31');
  const wire = await connectAs(t, alice);
  const { stdout } = await admin.run('token', 'renew', 'alice');
  await wire.closed;
  await refused(alice.fetch('GET', '/disks'), 401, 'NO_TOKEN');
  alice.token = stdout.trim();
  assert.equal((await alice.api('GET', `/disks/${id}`)).owner, 'alice');
  const { role, expires } = await tokenOf(club, 'alice');
  assert.deepEqual([role, expires], ['write', '2099-01-31T00:00:00.000Z']);
});
