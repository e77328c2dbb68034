// The frames and records of the wire protocol, version 1.
import {
  big64,
  extended,
  list,
  record,
  refuse,
  rest,
  str,
  text,
  u16,
  u32,
  u64,
  u8,
} from './codec.js';
import { HubringError } from './error.js';

/** @import { Codec } from './codec.js' */
/** @import { Address, Info, Sector } from './types.js' */

export const VERSION = 1;
export const SUBPROTOCOL = 'hubring.v1';
export const TCP_PORT = 7310;
export const HEADER_SIZE = 12;
export const MAX_PAYLOAD = 16 * 1024 * 1024;
const MAGIC = 'HUBR';

// Each name's index is its number on the wire.
export const STATUSES = `OK BAD_REQUEST UNKNOWN_OP DENIED WRITE_PROTECTED NO_DISK IO_ERROR
  STORAGE_FULL BUSY SECTOR_NOT_FOUND CHECKSUM STALE TOO_LARGE BAD_HANDLE BAD_IMAGE
  EXISTS`.split(/\s+/);
export const MODES = ['read', 'write', 'scratch'];
/** Scratch, on whatever is left of its base. */
export const RESCUE_MODE = 0x82;
export const EVENTS = ['', 'changed', 'protect', 'replaced', 'drive', 'free'];
const BY = ['id', 'position', 'logical'];
export const SYSTEMS = /** @type {const} */ (['other', 'laser', 'genie', 'ti99', 'dai']);

export const IdFlag = Object.freeze({ DOUBLE_DENSITY: 1, BAD_ID: 2, BAD_DATA: 4, NO_DATA: 8 });
const InfoFlag = { PROTECTED: 1, HAS_WRITER: 2 };

export const header = record({ length: u32, op: u8, status: u8, handle: u16, tag: u32 });
export const event = record({ kind: u8, unit: u8, flags: u8, revision: u64 });
const address = record({ by: u8, cylinder: u8, head: u8, n: u16 });
const id = record({ c: u8, h: u8, r: u8, size: u8, flags: u8, mark: u8 });
const nothing = record({});

export const info = record({
  revision: u64,
  disk: u64,
  system: u8,
  flags: u8,
  cylinders: u8,
  heads: u8,
  name: str,
  container: str,
});

/** @param {{ size: number, flags: number }} id */
const dataSize = ({ size, flags }) => (flags & IdFlag.NO_DATA ? 0 : 128 * 2 ** size);

/** @type {Codec<Sector>} */
export const sector = {
  put(value, parts) {
    id.put(value, parts);
    rest.put(value.data, parts);
    if (value.data.length !== dataSize(value))
      throw refuse(`sector ${value.r} has ${value.data.length} bytes, not ${dataSize(value)}`);
  },
  get(take) {
    const fields = id.get(take);
    return { ...fields, data: take(dataSize(fields)) };
  },
};

const greeting = record({ version: u16, instance: big64, client: str, token: str });

/** @type {typeof greeting} */
export const hello = {
  put(value, parts) {
    text.put(MAGIC, parts);
    greeting.put(value, parts);
  },
  get(take) {
    if (String.fromCharCode(...take(MAGIC.length)) !== MAGIC)
      throw new HubringError('BAD_REPLY', 'this is no HELLO');
    return greeting.get(take);
  },
};

const welcome = extended(
  record({ version: u16, largest: u32, server: str }),
  record({ library: big64, epoch: big64 }),
  'epoch',
);
const open = extended(
  record({ mode: u8, unit: u8, revision: u64, disk: u64, name: str }),
  extended(record({ epoch: big64 }), record({ system: u8, cylinders: u8, heads: u8 }), 'system'),
  'epoch',
);

/**
 * @template Request, Reply
 * @typedef {{ code: number, request: Codec<Request>, reply: Codec<Reply> }} Op
 */

/** @type {<Q, A>(code: number, request: Codec<Q>, reply: Codec<A>) => Op<Q, A>} */
const op = (code, request, reply) => ({ code, request, reply });

export const OPS = {
  HELLO: op(0x01, hello, welcome),
  PING: op(0x02, nothing, nothing),
  LIST: op(0x03, record({ limit: u16, after: str }), list(u16, info)),
  OPEN: op(0x04, open, info),
  CLOSE: op(0x05, nothing, nothing),
  KEEP: op(0x06, str, info),
  IDAM: op(0x10, address, record({ position: u8, count: u8, id })),
  READ: op(0x11, address, sector),
  WRITE: op(0x12, record({ address, mark: u8, data: rest }), u64),
  READ_TRACK: op(0x13, record({ cylinder: u8, head: u8 }), list(u8, sector)),
  FORMAT: op(0x14, record({ cylinder: u8, head: u8, sectors: list(u8, sector) }), u64),
  GET_IMAGE: op(0x20, str, record({ revision: u64, data: rest })),
  PUT_IMAGE: op(0x21, rest, u64),
  EVENT: op(0x80, nothing, event),
};

/** @typedef {ReturnType<typeof event.get>} WireEvent */
/** @typedef {ReturnType<typeof info.get>} WireInfo */
/** @typedef {ReturnType<typeof OPS.OPEN.request.get>} OpenRequest */

/**
 * @param {readonly string[]} names
 * @param {string} name
 */
export function numberOf(names, name) {
  if (!names.includes(name)) throw refuse(`"${name}" is none of ${names.join(', ')}`);
  return names.indexOf(name);
}

/** @param {Address} address */
export function toAddress({ by = 'id', cylinder = 0, head = 0, n }) {
  return { by: numberOf(BY, by), cylinder, head, n };
}

/** @param {number} flags */
export function fromFlags(flags) {
  return { protected: !!(flags & InfoFlag.PROTECTED), hasWriter: !!(flags & InfoFlag.HAS_WRITER) };
}

/**
 * @param {ReturnType<typeof info.get>} record
 * @returns {Info}
 */
export function fromInfo({ disk, system, flags, ...others }) {
  return { number: disk, system: SYSTEMS[system] ?? 'other', ...fromFlags(flags), ...others };
}
