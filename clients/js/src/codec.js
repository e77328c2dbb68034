// Codecs: each says once how a value is laid out in bytes, for both directions.
import { HubringError } from './error.js';

/**
 * @template T
 * @typedef {{ put(value: T, parts: Uint8Array[]): void, get(take: Take): T }} Codec
 */
/** @typedef {(size?: number) => Uint8Array} Take The next bytes, by default all that are left. */

const MAX_STR = 255;

/** @param {readonly Uint8Array[]} parts */
export function join(parts) {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/**
 * @template T
 * @param {Codec<T>} codec
 * @param {T} value
 */
export function encode(codec, value) {
  /** @type {Uint8Array[]} */
  const parts = [];
  codec.put(value, parts);
  return join(parts);
}

/**
 * Bytes after the value are ignored, since a later version may append fields.
 * @template T
 * @param {Codec<T>} codec
 * @param {Uint8Array} bytes
 */
export function decode(codec, bytes) {
  let at = 0;
  return codec.get((size = bytes.length - at) => {
    if (size > bytes.length - at) throw new HubringError('BAD_REPLY', 'a frame is cut short');
    return bytes.subarray(at, (at += size));
  });
}

/** @param {string} message */
export function refuse(message) {
  return new HubringError('BAD_REQUEST', message);
}

/**
 * @param {number} size
 * @returns {Codec<number>}
 */
function unsigned(size) {
  const largest = Math.min(256 ** size - 1, Number.MAX_SAFE_INTEGER);
  return {
    put(value, parts) {
      if (!Number.isInteger(value) || value < 0 || value > largest)
        throw refuse(`${value} is not a whole number from 0 to ${largest}`);
      parts.push(new Uint8Array(size).map((_, i) => (value / 256 ** i) % 256));
    },
    get: (take) => take(size).reduceRight((value, byte) => value * 256 + byte, 0),
  };
}

export const u8 = unsigned(1);
export const u16 = unsigned(2);
export const u32 = unsigned(4);
/** Revisions and disk numbers count up from 1, so a JavaScript number holds them. */
export const u64 = unsigned(8);

/** @type {Codec<bigint>} */
export const big64 = {
  put: (value, parts) =>
    parts.push(new Uint8Array(8).map((_, i) => Number((value >> BigInt(8 * i)) & 255n))),
  get: (take) => take(8).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n),
};

/** @type {Codec<Uint8Array>} */
export const rest = {
  put(value, parts) {
    if (!(value instanceof Uint8Array)) throw refuse('data must be a Uint8Array');
    parts.push(value);
  },
  get: (take) => take(),
};

const [encoder, decoder] = [new TextEncoder(), new TextDecoder('utf-8', { ignoreBOM: true })];

/** @type {Codec<string>} */
export const text = {
  put: (value, parts) => parts.push(encoder.encode(value)),
  get: (take) => decoder.decode(take()),
};

/** @type {Codec<string>} */
export const str = {
  put(value, parts) {
    const bytes = encoder.encode(value);
    if (bytes.length > MAX_STR) throw refuse(`a name or token is longer than ${MAX_STR} bytes`);
    parts.push(Uint8Array.of(bytes.length), bytes);
  },
  get: (take) => decoder.decode(take(u8.get(take))),
};

/**
 * @template {Record<string, Codec<any>>} Fields
 * @param {Fields} fields In their order on the wire.
 * @returns {Codec<{ [Name in keyof Fields]: ReturnType<Fields[Name]['get']> }>}
 */
export function record(fields) {
  const entries = Object.entries(fields);
  return {
    put: (value, parts) => entries.forEach(([name, codec]) => codec.put(value[name], parts)),
    get: (take) =>
      /** @type {any} */ (Object.fromEntries(entries.map(([name, c]) => [name, c.get(take)]))),
  };
}

/**
 * A record with more fields after it, which a peer of the first release leaves out.
 * @template {object} T
 * @template {object} More
 * @param {Codec<T>} first
 * @param {Codec<More>} more
 * @param {keyof More} key One of those fields. They are sent if it is set.
 * @returns {Codec<T & Partial<More>>}
 */
export function extended(first, more, key) {
  return {
    put(value, parts) {
      first.put(value, parts);
      if (value[key] !== undefined) more.put(/** @type {any} */ (value), parts);
    },
    get(take) {
      const [fields, tail] = [first.get(take), take()];
      return { ...fields, ...(tail.length > 0 ? decode(more, tail) : {}) };
    },
  };
}

/**
 * @template T
 * @param {Codec<number>} count
 * @param {Codec<T>} item
 * @returns {Codec<readonly T[]>}
 */
export function list(count, item) {
  return {
    put(values, parts) {
      count.put(values.length, parts);
      for (const value of values) item.put(value, parts);
    },
    get: (take) => Array.from({ length: count.get(take) }, () => item.get(take)),
  };
}
