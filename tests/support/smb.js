// Just enough of an SMB 2.1 guest to keep a file open, write pieces of it, and ask to cache it, as
// a program on Windows does. smbclient can do none of these.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';

const [NEGOTIATE, SESSION_SETUP, TREE_CONNECT, CREATE, CLOSE, READ, WRITE] = [0, 1, 3, 5, 6, 8, 9];
const HEADER_SIZE = 64;
const PIECE_SIZE = 65536;
const STATUSES = {
  0xc0000011: 'END_OF_FILE',
  0xc0000016: 'MORE_PROCESSING_REQUIRED',
  0xc0000022: 'ACCESS_DENIED',
  0xc0000034: 'OBJECT_NAME_NOT_FOUND',
};
const NTLM_FLAGS = 0x00000a05; // Unicode, a target, NTLM, anonymous
const ACCESS = { r: 0x00120089, 'r+': 0x0012019f, w: 0x0012019f };
const [OPEN, OVERWRITE_IF] = [1, 5];
export const [BATCH_OPLOCK, LEASE] = [9, 0xff];

const wide = (text) => Buffer.from(text, 'utf16le');

/** Each field is a Buffer, or [size, number] for a little-endian integer. */
function pack(...fields) {
  const integer = ([size, value]) => {
    const bytes = Buffer.alloc(Math.max(size, 8));
    bytes.writeBigUInt64LE(BigInt(value));
    return bytes.subarray(0, size);
  };
  return Buffer.concat(fields.map((field) => (Array.isArray(field) ? integer(field) : field)));
}

const ntlm = (type, ...fields) => pack(Buffer.from('NTLMSSP\0'), [4, type], ...fields);

function ntlmAnonymous(machine) {
  const part = (size) => pack([2, size], [2, size], [4, 64]);
  const [none, name] = [part(0), wide(machine)];
  return ntlm(3, none, none, none, none, part(name.length), none, [4, NTLM_FLAGS], name);
}

function leaseContext() {
  const READ_WRITE_HANDLE = 7;
  const head = pack([4, 0], [2, 16], [2, 4], [2, 0], [2, 24], [4, 32], Buffer.from('RqLs\0\0\0\0'));
  return pack(head, randomBytes(16), [4, READ_WRITE_HANDLE], [12, 0]);
}

export class SmbClient {
  #count = 0;
  #session = 0n;
  #tree = 0;
  #received = Buffer.alloc(0);

  /** Connects to the share `hubring` on loopback as that machine, until test `t` ends. */
  static async connect(t, port, machine) {
    const client = new SmbClient();
    client.socket = connect({ port, host: '127.0.0.1', noDelay: true });
    t.after(() => client.socket.destroy());
    await once(client.socket, 'connect');
    client.chunks = client.socket.on('error', () => {})[Symbol.asyncIterator]();
    await client.#ask(
      NEGOTIATE,
      [2, 36],
      [2, 1],
      [2, 1],
      [6, 0],
      randomBytes(16),
      [8, 0],
      [2, 0x210],
    );
    for (const token of [ntlm(1, [4, NTLM_FLAGS], [16, 0]), ntlmAnonymous(machine)]) {
      const fixed = pack(
        [2, 25],
        [1, 0],
        [1, 1],
        [8, 0],
        [2, HEADER_SIZE + 24],
        [2, token.length],
        [8, 0],
      );
      client.#session = (await client.#ask(SESSION_SETUP, fixed, token)).readBigUInt64LE(40);
    }
    const path = wide('\\\\127.0.0.1\\hubring');
    const reply = await client.#ask(
      TREE_CONNECT,
      [4, 9],
      [2, HEADER_SIZE + 8],
      [2, path.length],
      path,
    );
    client.#tree = reply.readUInt32LE(36);
    return client;
  }

  async #take(size) {
    while (this.#received.length < size) {
      const { value } = await this.chunks.next();
      if (!value) throw new Error('the share has hung up');
      this.#received = Buffer.concat([this.#received, value]);
    }
    const bytes = this.#received.subarray(0, size);
    this.#received = this.#received.subarray(size);
    return bytes;
  }

  /** Gives the reply with its header. A refusal rejects with its `code`. */
  async #ask(command, ...body) {
    const start = pack(
      Buffer.from('\xfeSMB', 'latin1'),
      [2, HEADER_SIZE],
      [2, 1],
      [4, 0],
      [2, command],
      [2, 1],
      [8, 0],
    );
    const message = pack(
      start,
      [8, this.#count++],
      [4, 0],
      [4, this.#tree],
      [8, this.#session],
      [16, 0],
      ...body,
    );
    this.socket.write(pack(pack([4, message.length]).reverse(), message));
    const reply = await this.#take((await this.#take(4)).readUInt32BE());
    const status = reply.readUInt32LE(8);
    const code = STATUSES[status] ?? status.toString(16);
    if (!status || code === 'MORE_PROCESSING_REQUIRED') return reply;
    throw Object.assign(new Error(`SMB command ${command}: ${code}`), { code });
  }

  /** `mode` is r, r+ or w. Gives the file, whose `caching` is the oplock that was granted. */
  async open(path, mode = 'r+', caching = 0) {
    const name = wide(path);
    const padding = [8 - (name.length % 8), 0];
    const context = caching === LEASE ? leaseContext() : Buffer.alloc(0);
    const [nameAt, shareAll] = [HEADER_SIZE + 56, 7];
    const reply = await this.#ask(
      CREATE,
      pack([3, 57], [1, caching], [4, 2], [16, 0], [4, ACCESS[mode]], [4, 0], [4, shareAll]),
      pack([4, mode === 'w' ? OVERWRITE_IF : OPEN], [4, 0], [2, nameAt], [2, name.length]),
      pack([4, context.length && nameAt + name.length + padding[0]], [4, context.length]),
      pack(name, padding, context),
    );
    const body = reply.subarray(HEADER_SIZE);
    return { caching: body[2], id: body.subarray(64, 80) };
  }

  async write({ id }, data, offset = 0) {
    for (let done = 0; done < data.length; done += PIECE_SIZE) {
      const piece = data.subarray(done, done + PIECE_SIZE);
      await this.#ask(
        WRITE,
        [2, 49],
        [2, HEADER_SIZE + 48],
        [4, piece.length],
        [8, offset + done],
        id,
        [16, 0],
        piece,
      );
    }
  }

  /** The whole file. */
  async read({ id }) {
    for (let data = Buffer.alloc(0); ;) {
      try {
        const reply = await this.#ask(
          READ,
          [4, 49],
          [4, PIECE_SIZE],
          [8, data.length],
          id,
          [17, 0],
        );
        data = Buffer.concat([data, reply.subarray(reply[HEADER_SIZE + 2])]);
      } catch (error) {
        if (error.code === 'END_OF_FILE') return data;
        throw error;
      }
    }
  }

  async close({ id }) {
    await this.#ask(CLOSE, [8, 24], id);
  }

  /** Opens the file for one piece of work, as Classic99 does. */
  async using(path, mode, work) {
    const file = await this.open(path, mode);
    const result = await work(file);
    await this.close(file);
    return result;
  }
}
