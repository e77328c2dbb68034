// Byte streams to a server. One takes bytes at once, even while it is still connecting.
import { refuse } from './codec.js';
import { SUBPROTOCOL } from './wire.js';

/** @typedef {{ send(bytes: Uint8Array): void, close(): void }} Stream */
/** @typedef {{ receive(bytes: Uint8Array): void, lost(why: string): void }} Sink */
/** @typedef {(url: URL, sink: Sink) => Stream} Dial */

/**
 * A browser never tells why a WebSocket failed. The `ws` package does.
 * @param {URL} url
 * @param {Event & { message?: string }} event
 */
function whyFailed(url, { message = '' }) {
  if (url.protocol !== 'wss:') return 'it is not running, or does not allow this origin';
  if (!/certificate/i.test(message))
    return 'it is not running, does not allow this origin, or has a certificate that is not trusted';
  return `${message}; its certificate must be in date, be for this name, and be known, as by NODE_EXTRA_CA_CERTS`;
}

/**
 * @param {typeof WebSocket} Socket
 * @param {URL} url
 * @param {Sink} sink
 * @returns {Stream}
 */
function dialWebSocket(Socket, url, { receive, lost }) {
  const socket = new Socket(url.href, SUBPROTOCOL);
  /** @type {Uint8Array[]} */
  const early = [];
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => early.splice(0).forEach((bytes) => socket.send(bytes));
  socket.onmessage = ({ data }) => receive(new Uint8Array(data));
  socket.onerror = (event) => lost(whyFailed(url, event));
  socket.onclose = () => lost('the connection closed');
  return {
    send: (bytes) =>
      void (socket.readyState === socket.CONNECTING ? early.push(bytes) : socket.send(bytes)),
    close: () => socket.close(),
  };
}

/**
 * @param {string | URL} address
 * @param {unknown} Socket
 * @returns {Promise<{ host: string, dial: (sink: Sink) => Stream }>}
 */
export async function chooseTransport(address, Socket = globalThis.WebSocket) {
  if (!/^(tcp|https?|wss?):\/\/[^/]/i.test(String(address)))
    throw refuse(`"${address}" is no URL such as http://HOST:8310 or tcp://HOST:7310`);
  const url = new URL(address);
  if (url.protocol === 'tcp:') {
    if (!globalThis.process?.versions?.node) throw refuse('a browser needs an http: or ws: URL');
    const { dialTcp } = await import('./tcp.js');
    return { host: url.host, dial: (sink) => dialTcp(url, sink) };
  }
  if (!Socket) throw refuse('there is no WebSocket here: pass one as an option, or use a tcp: URL');
  url.protocol = url.protocol.replace('http', 'ws');
  url.hash = '';
  if (url.pathname === '/') url.pathname = '/wire';
  const Class = /** @type {typeof WebSocket} */ (Socket);
  return { host: url.host, dial: (sink) => dialWebSocket(Class, url, sink) };
}
