// One connection, from its first byte to its loss. It never retries.
//
// Replies and events reach their callbacks synchronously, in the order that they came. Promises
// would let an event overtake the reply before it, and an outdated track into the cache.
import { decode, encode, join, text } from './codec.js';
import { expected, HubringError } from './error.js';
import { header, HEADER_SIZE, MAX_PAYLOAD, OPS, sector, STATUSES } from './wire.js';

/** @import { Op, OpenRequest, WireEvent, WireInfo } from './wire.js' */
/** @import { Sink, Stream } from './transport.js' */
/** @typedef {{ event(event: WireEvent): void, lost(error: HubringError): void }} Watcher */
/** @typedef {(error: HubringError | null, reply: any, handle: number) => void} Answer */

/**
 * @param {number} number
 * @param {Uint8Array} payload
 */
function refusal(number, payload) {
  const status = STATUSES[number] ?? `STATUS_${number}`;
  if (status !== 'CHECKSUM') return new HubringError(status, decode(text, payload));
  const error = new HubringError(status, 'the sector has a bad checksum');
  error.sector = decode(sector, payload);
  return error;
}

export class Link {
  /** @type {Map<number, Watcher>} By handle; 0 is the client's. */
  watchers = new Map();
  /** @type {HubringError | null} Why it is over. */
  error = null;
  /** @type {bigint | undefined} Of the server's library, if it is new enough to have one. */
  epoch;
  /** @type {{ op: Op<any, any>, tag: number, answer: Answer }[]} */
  #waiting = [];
  /** @type {Uint8Array[]} */
  #chunks = [];
  #missing = HEADER_SIZE;
  #tag = 0;
  #silentTicks = 0;
  #host;
  #stream;
  #watchdog;

  /**
   * @param {{ host: string, dial: (sink: Sink) => Stream }} transport
   * @param {number} timeout
   */
  constructor({ host, dial }, timeout) {
    this.#host = host;
    this.#stream = dial({ receive: (bytes) => this.#receive(bytes), lost: (w) => this.#lose(w) });
    this.#watchdog = setInterval(() => this.#tick(), Math.min(timeout / 2, 2 ** 31 - 1));
  }

  /**
   * @param {Op<any, any>} op
   * @param {number} handle
   * @param {Uint8Array} payload
   * @param {Answer} answer
   */
  send(op, handle, payload, answer) {
    if (this.error) return queueMicrotask(() => answer(this.error, undefined, 0));
    const tag = (this.#tag = (this.#tag + 1) >>> 0);
    if (this.#waiting.length === 0) this.#silentTicks = 0;
    this.#waiting.push({ op, tag, answer });
    const head = encode(header, { length: payload.length, op: op.code, status: 0, handle, tag });
    this.#stream.send(join([head, payload]));
  }

  /**
   * @template Request, Reply
   * @param {Op<Request, Reply>} op
   * @param {number} handle
   * @param {Request} request
   * @param {(reply: Reply, handle: number) => void} [accept] Runs before any later frame is seen.
   * @returns {Promise<Reply>}
   */
  call(op, handle, request, accept) {
    return new Promise((resolve, reject) => {
      this.send(op, handle, encode(op.request, request), (error, reply, given) => {
        if (error) return reject(error);
        accept?.(reply, given);
        resolve(reply);
      });
    });
  }

  /**
   * OPEN. The `epoch` is the one in which its disk and revision were seen.
   * @param {OpenRequest} request
   * @param {(reply: WireInfo, handle: number) => void} accept
   */
  async open(request, accept) {
    if (request.epoch && !this.epoch)
      throw new HubringError('STALE', 'the server now has another library');
    return this.call(OPS.OPEN, 0, request, accept);
  }

  /**
   * Never fails: a handle also ends with its connection.
   * @param {number} handle
   */
  async release(handle) {
    this.watchers.delete(handle);
    await this.call(OPS.CLOSE, handle, {}).catch(expected);
  }

  /** @param {HubringError} error */
  end(error) {
    if (this.error) return;
    this.error = error;
    clearInterval(this.#watchdog);
    this.#stream.close();
    for (const watcher of [...this.watchers.values()]) watcher.lost(error);
    for (const { answer } of this.#waiting.splice(0)) answer(error, undefined, 0);
  }

  /** @param {string} why */
  #lose(why) {
    this.end(new HubringError('OFFLINE', `no connection to the server at ${this.#host}: ${why}`));
  }

  /** Pings an idle server, since a browser learns of a dead connection in no other way. */
  #tick() {
    if (this.#waiting.length === 0) this.call(OPS.PING, 0, {}).catch(expected);
    else if (++this.#silentTicks > 2) this.#lose('it does not answer');
  }

  /** @param {Uint8Array} bytes */
  #receive(bytes) {
    this.#silentTicks = 0;
    this.#chunks.push(bytes);
    this.#missing -= bytes.length;
    if (this.#missing > 0) return;
    try {
      this.#chunks = [this.#takeFrames(join(this.#chunks))];
    } catch (error) {
      const why = `${this.#host} does not speak the Hubring protocol: ${expected(error).message}`;
      this.end(new HubringError('BAD_REPLY', why));
    }
  }

  /**
   * Gives what is left after the last whole frame.
   * @param {Uint8Array} input
   */
  #takeFrames(input) {
    while (!this.error) {
      const head = input.length >= HEADER_SIZE ? decode(header, input) : null;
      const size = HEADER_SIZE + (head?.length ?? 0);
      if (size > HEADER_SIZE + MAX_PAYLOAD)
        throw new HubringError('BAD_REPLY', 'a frame is too large');
      this.#missing = size - input.length;
      if (!head || this.#missing > 0) break;
      this.#deliver(head, input.slice(HEADER_SIZE, size));
      input = input.subarray(size);
    }
    return input;
  }

  /**
   * @param {ReturnType<typeof header.get>} head
   * @param {Uint8Array} payload
   */
  #deliver({ op, status, handle, tag }, payload) {
    if (op === OPS.EVENT.code)
      return this.watchers.get(handle)?.event(decode(OPS.EVENT.reply, payload));
    const call = this.#waiting[0];
    if (call?.op.code !== op || call.tag !== tag) {
      if (op > OPS.EVENT.code && tag === 0) return; // a later version's kind of notice
      throw new HubringError('BAD_REPLY', 'a reply answers no request');
    }
    const error = status === 0 ? null : refusal(status, payload);
    const reply = error ? undefined : decode(call.op.reply, payload);
    this.#waiting.shift();
    call.answer(error, reply, handle);
  }
}
