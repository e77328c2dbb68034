// The JavaScript client, connected to a daemon that has one disk.
import { once } from 'node:events';
import { connect as dial, createServer } from 'node:net';
import WebSocket from 'ws';
import { connect } from '../../clients/js/src/index.js';
import { Daemon } from './daemon.js';
import { laserImage } from './disks.js';

export const FREE_SECTOR = { cylinder: 39, n: 0 };
export const filled = (byte) => new Uint8Array(128).fill(byte);

/** An array that collects the events of a kind. */
export function heard(source, kind) {
  const details = [];
  source.on(kind, (detail) => details.push(detail));
  return details;
}

/**
 * A network cable to the daemon, which a test can pull. While `deaf`, it loses the replies, as it does
 * once a request has the op `deafFromOp`.
 */
async function layCable(t, daemon) {
  const sockets = new Set();
  const cable = { plugged: true, deaf: false };
  const server = createServer({ noDelay: true }, (near) => {
    if (!cable.plugged) return near.destroy();
    const far = dial({ host: '127.0.0.1', port: daemon.port, noDelay: true });
    near.on('data', (bytes) => (cable.deaf ||= bytes[4] === cable.deafFromOp));
    near.pipe(far).on('data', (bytes) => {
      if (cable.deaf) return;
      near.write(bytes.subarray(0, 5)); // frames may be split anywhere
      near.write(bytes.subarray(5));
    });
    for (const socket of [near, far]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => (near.destroy(), far.destroy()));
    }
  });
  cable.pull = () => ((cable.plugged = false), sockets.forEach((socket) => socket.destroy()));
  cable.plug = () => Object.assign(cable, { plugged: true, deaf: false });
  t.after(() => (cable.pull(), server.close()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cable.url = `tcp://127.0.0.1:${server.address().port}`;
  return cable;
}

export async function setUp(t, { transport = 'tcp', args = [], timeout } = {}) {
  const daemon = await Daemon.start(t, { args });
  if (args.includes('--require-token')) daemon.token = daemon.adminToken;
  const { id } = await daemon.import('work', laserImage());
  const cable = await layCable(t, daemon);
  const options = { name: 'emulator', token: daemon.token, timeout, WebSocket };
  const client = await connect(transport === 'tcp' ? cable.url : daemon.url, options);
  t.after(() => client.destroy());
  return { daemon, client, cable, id };
}
