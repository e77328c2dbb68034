// TCP, for Node. Browsers never load this file.
/// <reference types="node" />
import { connect } from 'node:net';
import { TCP_PORT } from './wire.js';

/** @type {import('./transport.js').Dial} */
export function dialTcp(url, { receive, lost }) {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const socket = connect({ host, port: Number(url.port || TCP_PORT), noDelay: true });
  socket.on('data', receive);
  socket.on('error', (error) => lost(error.message || 'the connection failed'));
  socket.on('close', () => lost('the connection closed'));
  return { send: (bytes) => void socket.write(bytes), close: () => void socket.destroy() };
}
