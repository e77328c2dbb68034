// The client as users see it. types.d.ts describes each call.
import { refuse } from './codec.js';
import { Disk } from './disk.js';
import { Emitter } from './emitter.js';
import { expected, HubringError } from './error.js';
import { Session } from './session.js';
import { chooseTransport } from './transport.js';
import { EVENTS, fromInfo, MODES, OPS } from './wire.js';

/** @import { Link } from './link.js' */
/** @import * as api from './types.js' */

const PAGE_SIZE = 500;
const EMPTY = 0;

/** @type {typeof api.connect} */
export async function connect(url, options) {
  if (!options?.name) throw refuse('a client needs a name');
  const client = new Client(await chooseTransport(url, options.WebSocket), options);
  await Client.greeted(client);
  return client;
}

/** @implements {api.Client} */
class Client {
  /** @type {Emitter<api.ClientEvents>} */
  #events = new Emitter();
  /** @type {Set<Disk>} */
  #disks = new Set();
  /** @type {Map<number, { disk: number, epoch?: bigint }>} By unit: what was last found there. */
  #drives = new Map();
  #session;

  /**
   * @param {import('./session.js').Transport} transport
   * @param {api.ConnectOptions} options
   */
  constructor(transport, options) {
    this.#session = new Session(transport, options, {
      event: ({ kind, unit }) => EVENTS[kind] === 'drive' && this.#events.emit('drive', unit),
      offline: (error) => this.#events.emit('offline', error),
      online: (link) => {
        this.#events.emit('online', undefined);
        for (const unit of this.#drives.keys()) this.#checkDrive(link, unit);
      },
    });
  }

  /** @param {Client} client */
  static greeted(client) {
    return client.#session.link();
  }

  get instance() {
    return this.#session.instance;
  }

  get library() {
    return this.#session.library;
  }

  get online() {
    return this.#session.online;
  }

  get token() {
    return this.#session.token;
  }

  set token(token) {
    this.#session.token = token;
  }

  /** @type {api.Client['on']} */
  on(kind, listener) {
    return this.#events.on(kind, listener);
  }

  async ping() {
    await this.#session.retry((link) => link.call(OPS.PING, 0, {}));
  }

  async *list() {
    for (let after = ''; ;) {
      const request = { limit: PAGE_SIZE, after };
      const page = await this.#session.retry((link) => link.call(OPS.LIST, 0, request));
      if (page.length === 0) return;
      yield* page.map(fromInfo);
      after = page[page.length - 1].name;
    }
  }

  /** @type {api.Client['open']} */
  open(disk, options = {}) {
    return this.#open(typeof disk === 'number' ? { disk } : { name: disk }, options);
  }

  /** @type {api.Client['openDrive']} */
  async openDrive(unit, options = {}) {
    try {
      const disk = await this.#open({ unit }, options);
      this.#drives.set(unit, { disk: disk.info.number, epoch: disk.epoch });
      return disk;
    } catch (error) {
      if (expected(error).status === 'NO_DISK') this.#drives.set(unit, { disk: EMPTY });
      throw error;
    }
  }

  async close() {
    const results = await Promise.allSettled([...this.#disks].map((disk) => disk.close()));
    this.destroy();
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  destroy() {
    const error = new HubringError('CLOSED', 'the client is closed');
    for (const disk of this.#disks) Disk.abandon(disk, error);
    this.#session.close(error);
  }

  /**
   * @param {Parameters<typeof Disk.open>[1]} target
   * @param {api.OpenOptions} options
   */
  async #open(target, options) {
    /** @type {Disk} */
    const disk = new Disk(this.#session, options, () => this.#disks.delete(disk));
    await Disk.open(disk, target);
    this.#disks.add(disk);
    return disk;
  }

  /**
   * Tells of a swap that happened while no event could come.
   * @param {Link} link
   * @param {number} unit
   */
  async #checkDrive(link, unit) {
    const known = this.#drives.get(unit);
    const request = { mode: MODES.indexOf('read'), unit, revision: 0, disk: 0, name: '' };
    let found = EMPTY;
    try {
      const release = (/** @type {unknown} */ _, /** @type {number} */ handle) =>
        link.release(handle);
      found = (await link.open({ ...request, epoch: known?.epoch }, release)).disk;
    } catch (error) {
      // STALE is another library, where the same number is another disk.
      if (!['NO_DISK', 'STALE'].includes(expected(error).status)) return;
    }
    this.#drives.set(unit, { disk: found, epoch: link.epoch });
    if (found !== known?.disk) this.#events.emit('drive', unit);
  }
}
