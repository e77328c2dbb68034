// A daemon that needs tokens, and its members. Each member is that daemon, with its own token.
import { randomUUID } from 'node:crypto';
import { Daemon, until } from './daemon.js';
import { Wire } from './wire.js';

export async function startClub(t, args = []) {
  const daemon = await Daemon.start(t, { args: ['--require-token', ...args] });
  daemon.token = daemon.adminToken;
  const join = async (name, role) => {
    const { secret } = await daemon.api('POST', '/tokens', { name, role });
    return Object.assign(Object.create(daemon), { token: secret });
  };
  return {
    admin: daemon,
    alice: await join('alice', 'write'),
    bob: await join('bob', 'write'),
    rita: await join('rita', 'read'),
  };
}

/** A wire connection of that member, for the length of the test. */
export async function connectAs(t, member, options) {
  const wire = await Wire.connect(member, options);
  t.after(wire.close);
  return wire;
}

/** Waits until a stream's `events` have all that has happened so far. Gives the disk that it made. */
export async function catchUp(member, events) {
  const { id } = await member.api('POST', '/disks', { name: randomUUID(), system: 'laser' });
  await until(async () => {
    await member.api('PATCH', `/disks/${id}?note=again`); // a crowded event names no more disks
    return events.some(({ disks }) => disks.includes(id));
  });
  return id;
}

/** 'OK', or the status with which a wire call was refused. */
export const statusOf = (pending) =>
  pending.then(
    () => 'OK',
    (error) => error.status ?? error,
  );
