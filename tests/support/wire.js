// A bare client of the wire protocol. It shares no code with the product, and never retries.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import WebSocket from 'ws';

const numbered = (names, first = 0) =>
  Object.fromEntries(names.split(' ').map((name, i) => [name, first + i]));

export const OP = {
  ...numbered('HELLO PING LIST OPEN CLOSE KEEP', 1),
  ...numbered('IDAM READ WRITE READ_TRACK FORMAT', 0x10),
  ...numbered('GET_IMAGE PUT_IMAGE', 0x20),
  DRIVE_STATE: 0x30,
};
export const MODE = numbered('READ WRITE SCRATCH');
export const BY = numbered('ID POSITION LOGICAL');
const EVENT = 0x80;
const EVENTS = ['', 'CHANGED', 'PROTECT', 'REPLACED', 'DRIVE', 'FREE', 'RECEIVING'];
const STATUSES = `OK BAD_REQUEST UNKNOWN_OP DENIED WRITE_PROTECTED NO_DISK IO_ERROR STORAGE_FULL
  BUSY SECTOR_NOT_FOUND CHECKSUM STALE TOO_LARGE BAD_HANDLE BAD_IMAGE EXISTS`.split(/\s+/);

/** Joins bytes, arrays of bytes and Buffers. */
export const bytes = (...parts) =>
  Buffer.concat(parts.map((part) => Buffer.from(typeof part === 'number' ? [part] : part)));
export const le = (value, size) =>
  Array.from({ length: size }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 255n));
export const str = (text) => bytes(Buffer.byteLength(text), text);
export const address = (cylinder, n, head = 0, by = BY.ID) => bytes(by, cylinder, head, le(n, 2));
export const frame = (op, payload, handle = 0, tag = 0) =>
  bytes(le(payload.length, 4), op, 0, le(handle, 2), le(tag, 4), payload);
const u64 = (payload, at = 0) => Number(payload.readBigUInt64LE(at));

export function parseInfo(payload) {
  const [system, flags, cylinders, heads, length] = payload.subarray(16);
  const size = 22 + length + payload[21 + length];
  const name = payload.toString('utf8', 21, 21 + length);
  const container = payload.toString('utf8', 22 + length, size);
  const [revision, disk] = [u64(payload), u64(payload, 8)];
  return { revision, disk, system, flags, cylinders, heads, name, container, size };
}

/** A refused call rejects with an Error that has `status`, such as 'BUSY', and `payload`. */
export class Wire {
  events = [];
  handle = 0;
  #waiting = [];
  #input = Buffer.alloc(0);
  #tag = 0;
  #over = false;

  /** Connects over 'tcp' or 'websocket' (TLS with `ca`), and says HELLO unless `hello` is false. */
  static async connect(daemon, options = {}) {
    const { transport = 'tcp', name = 'tester', token = daemon.token, hello = true } = options;
    const wire = new Wire();
    wire.instance = options.instance ?? randomBytes(8);
    await wire.#dial(daemon, transport, options);
    if (hello) await wire.call(OP.HELLO, bytes('HUBR', 1, 0, wire.instance, str(name), str(token)));
    return wire;
  }

  async #dial(daemon, transport, { origin, ca }) {
    const tcp = transport === 'tcp';
    const socket = tcp
      ? connect({ host: '127.0.0.1', port: daemon.port, noDelay: true })
      : new WebSocket(`${ca ? 'wss' : 'ws'}://127.0.0.1:${daemon.httpPort}/wire`, 'hubring.v1', {
          origin,
          ca,
        });
    this.socket = socket;
    this.send = (data) => (tcp ? socket.write(data) : socket.send(data, () => {}));
    this.close = () => (tcp ? socket.destroy() : socket.terminate(), this.closed);
    this.closed = new Promise((done) => socket.on('close', done)).then(() => {
      this.#over = true;
      for (const { fail } of this.#waiting.splice(0)) fail(new Error('the connection closed'));
    });
    socket.on(tcp ? 'data' : 'message', (data) => this.#receive(data)).on('error', () => {});
    await once(socket, tcp ? 'connect' : 'open');
  }

  #receive(data) {
    let input = Buffer.concat([this.#input, data]);
    while (input.length >= 12 && input.length >= 12 + input.readUInt32LE(0)) {
      const payload = input.subarray(12, 12 + input.readUInt32LE(0));
      const [op, status, handle] = [input[4], STATUSES[input[5]], input.readUInt16LE(6)];
      input = input.subarray(12 + payload.length);
      if (op === EVENT) {
        const [kind, unit, flags] = payload;
        this.events.push({ kind: EVENTS[kind], handle, unit, flags, revision: u64(payload, 3) });
      } else if (status === 'OK') {
        if (op === OP.OPEN) this.handle = handle;
        this.#waiting.shift()?.done(payload);
      } else {
        const refusal = Object.assign(new Error(`${status}: ${payload}`), { status, payload });
        this.#waiting.shift()?.fail(refusal);
      }
    }
    this.#input = input;
  }

  /** The next reply, for a test that sends its own bytes. */
  reply() {
    if (this.#over) return Promise.reject(new Error('the connection closed'));
    return new Promise((done, fail) => this.#waiting.push({ done, fail }));
  }

  /** Sends at once, so calls that are not awaited are pipelined. */
  call(op, payload = bytes(), handle = op <= OP.OPEN ? 0 : this.handle) {
    this.send(frame(op, payload, handle, ++this.#tag));
    return this.reply();
  }

  async open(name, mode = MODE.READ, { revision = 0, unit = 0, disk = 0 } = {}) {
    const request = bytes(mode, unit, le(revision, 8), le(disk, 8), str(name));
    return parseInfo(await this.call(OP.OPEN, request));
  }

  async read(cylinder, n, { head = 0, by = BY.ID } = {}) {
    return (await this.call(OP.READ, address(cylinder, n, head, by))).subarray(6);
  }

  /** This and the other changes give the revision. */
  async write(cylinder, n, data, { head = 0, by = BY.ID, mark = 0 } = {}) {
    return u64(await this.call(OP.WRITE, bytes(address(cylinder, n, head, by), mark, data)));
  }

  /** `sectors` are { r, data }, with any of c, h, size, flags and mark. */
  async format(cylinder, sectors, head = 0) {
    const records = sectors.map(({ c = cylinder, h = head, r, size = 0, flags = 0, ...rest }) =>
      bytes(c, h, r, size, flags, rest.mark ?? 0xfb, rest.data ?? []),
    );
    return u64(await this.call(OP.FORMAT, bytes(cylinder, head, sectors.length, ...records)));
  }

  async getImage(container = '') {
    return (await this.call(OP.GET_IMAGE, str(container))).subarray(8);
  }

  async putImage(image) {
    return u64(await this.call(OP.PUT_IMAGE, image));
  }

  /** What the Laser's INIT does. */
  async init() {
    const blank = (_, i) => ({ r: (i * 11) % 16, data: Buffer.alloc(128) });
    let revision;
    for (let track = 0; track < 40; track++)
      revision = await this.format(track, Array.from({ length: 16 }, blank));
    return revision;
  }
}
