// An open disk as users see it: a handle behind a track cache. types.d.ts describes each call.
import { findSector, keyOf, TrackCache, unknownEdit, writeEdit } from './cache.js';
import { encode, refuse, rest } from './codec.js';
import { Emitter } from './emitter.js';
import { expected, HubringError } from './error.js';
import { Handle } from './handle.js';
import { fromInfo, OPS, toAddress } from './wire.js';

/** @import { Edit } from './cache.js' */
/** @import * as api from './types.js' */
/** @import { Op } from './wire.js' */

/** @param {Uint8Array} data */
const copy = (data) => encode(rest, data);

/** @implements {api.Disk} */
export class Disk {
  /** @type {Emitter<api.DiskEvents>} */
  #events = new Emitter();
  #cache = new TrackCache();
  /** @type {Set<number>} Tracks that a peek has asked for. */
  #fetching = new Set();
  /** @type {Set<Promise<unknown>>} */
  #changes = new Set();
  #handle;
  #onClose;

  /**
   * @param {import('./session.js').Session} session
   * @param {api.OpenOptions} options
   * @param {() => void} onClose
   */
  constructor(session, options, onClose) {
    this.#onClose = onClose;
    this.#handle = new Handle(session, options, this.#cache, (kind, detail) =>
      this.#events.emit(kind, detail),
    );
  }

  /**
   * @param {Disk} disk
   * @param {Parameters<Handle['open']>[0]} target
   */
  static open(disk, target) {
    return disk.#handle.open(target);
  }

  /**
   * @param {Disk} disk
   * @param {HubringError} error
   */
  static abandon(disk, error) {
    disk.#onClose();
    disk.#cache.clear();
    return disk.#handle.close(error);
  }

  get info() {
    return this.#handle.info;
  }

  get epoch() {
    return this.#handle.epoch;
  }

  get mode() {
    return this.#handle.mode;
  }

  get held() {
    return this.#handle.held;
  }

  get writable() {
    if (this.#handle.refusal) return false;
    return this.mode === 'scratch' || (this.mode === 'write' && !this.info.protected);
  }

  /** @type {api.Disk['on']} */
  on(kind, listener) {
    return this.#events.on(kind, listener);
  }

  /** @type {api.Disk['idam']} */
  async idam(address) {
    return this.#call(OPS.IDAM, toAddress(address));
  }

  /** @type {api.Disk['read']} */
  async read(address) {
    return this.#call(OPS.READ, toAddress(address));
  }

  /** @type {api.Disk['readTrack']} */
  readTrack(cylinder, head = 0) {
    const place = { cylinder, head };
    return this.#call(OPS.READ_TRACK, place, (t) => t && this.#cache.set(keyOf(place), t));
  }

  /** @type {api.Disk['getImage']} */
  getImage(container = '') {
    return this.#call(OPS.GET_IMAGE, container);
  }

  async load() {
    const { cylinders, heads } = this.info;
    const tracks = Array.from({ length: cylinders * heads }, (_, i) =>
      this.readTrack(Math.floor(i / heads), i % heads),
    );
    await Promise.all(tracks);
  }

  /** @type {api.Disk['peekTrack']} */
  peekTrack(cylinder, head = 0) {
    const key = keyOf({ cylinder, head });
    const track = this.#cache.get(key);
    if (!track && !this.#fetching.has(key)) {
      this.#fetching.add(key);
      const done = () => this.#fetching.delete(key);
      this.readTrack(cylinder, head).catch(expected).finally(done);
    }
    return track;
  }

  /** @type {api.Disk['peek']} */
  peek(address) {
    if (address.by === 'logical') throw refuse('only the server knows logical sectors: use read');
    const { cylinder, head } = toAddress(address);
    const track = this.peekTrack(cylinder, head);
    return track && (findSector(track, address) ?? null);
  }

  /** @type {api.Disk['write']} */
  async write(address, data, mark = 0) {
    const request = { address: toAddress(address), mark, data };
    return this.#change(OPS.WRITE, request, writeEdit({ ...address }, copy(data), mark));
  }

  /** @type {api.Disk['format']} */
  async format(cylinder, head, sectors) {
    const track = sectors.map((sector) => ({ ...sector, data: copy(sector.data) }));
    const edit = { key: keyOf({ cylinder, head }), apply: () => track };
    return this.#change(OPS.FORMAT, { cylinder, head, sectors }, edit);
  }

  /** @type {api.Disk['putImage']} */
  putImage(data) {
    return this.#change(OPS.PUT_IMAGE, data, unknownEdit());
  }

  /** @type {api.Disk['keep']} */
  async keep(name = '') {
    return fromInfo(await this.#call(OPS.KEEP, name));
  }

  async flush() {
    for (const result of await Promise.allSettled(this.#changes))
      if (result.status === 'rejected') throw result.reason;
  }

  async close() {
    try {
      while (this.#changes.size > 0) await this.flush();
    } finally {
      await Disk.abandon(this, new HubringError('CLOSED', 'the disk is closed'));
    }
  }

  /**
   * @template Request
   * @param {Op<Request, number>} op
   * @param {Request} request
   * @param {Edit} edit
   */
  #change(op, request, edit) {
    this.#cache.begin(edit);
    const done = this.#call(op, request, (revision) => {
      this.#cache.end(edit, revision !== undefined);
    });
    const forget = () => this.#changes.delete(done);
    this.#changes.add(done);
    done.then(forget, forget);
    return done;
  }

  /**
   * @template Request, Reply
   * @param {Op<Request, Reply>} op
   * @param {Request} request
   * @param {(reply: Reply | undefined) => void} [settled] Runs before any later frame is seen.
   * @returns {Promise<Reply>}
   */
  #call(op, request, settled) {
    return new Promise((resolve, reject) => {
      /** @type {(error: unknown, reply?: any) => void} */
      const settle = (error, reply) => {
        settled?.(error ? undefined : reply);
        if (error) reject(error);
        else resolve(reply);
      };
      try {
        this.#handle.submit(op, request, settle);
      } catch (error) {
        settle(error);
      }
    });
  }
}
