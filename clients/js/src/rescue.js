// Changes that their disk has refused for good become a new disk.
import { encode } from './codec.js';
import { fromInfo, MODES, OPS, RESCUE_MODE, SYSTEMS } from './wire.js';

/** @import { TrackCache } from './cache.js' */
/** @import { HubringError } from './error.js' */
/** @import { Link } from './link.js' */
/** @import { Request } from './replay.js' */
/** @import { Info } from './types.js' */

/** One rescue. Every try sends the same, so that the server knows a KEEP that it has done. */
export class Rescue {
  #base;
  #epoch;
  #tracks;

  /**
   * @param {Info} base
   * @param {bigint | undefined} epoch
   * @param {TrackCache} cache
   * @param {Request[]} changes
   */
  constructor(base, epoch, cache, changes) {
    this.#base = base;
    this.#epoch = epoch;
    this.#tracks = cache.confirmed();
    this.changes = changes;
  }

  /**
   * `errors` has an entry for each change: null if it went in.
   * @param {Link} link
   */
  async attempt(link) {
    let handle = 0;
    const found = await link.open(this.#request(link), (_, given) => (handle = given));
    // The base is gone, and the cache has all that is left of it.
    for (const track of found.revision === this.#base.revision ? [] : this.#tracks)
      link.send(OPS.FORMAT, handle, encode(OPS.FORMAT.request, track), () => {});
    /** @type {(HubringError | null)[]} */
    const errors = [];
    for (const { op, payload } of this.changes)
      link.send(op, handle, payload, (error) => errors.push(error));
    try {
      await link.call(OPS.PING, 0, {});
      // A server that is short of memory may take the change later.
      const short = errors.find(
        (error, i) => error?.status === 'TOO_LARGE' && this.changes[i].op !== OPS.PUT_IMAGE,
      );
      if (short) throw short;
      return { info: fromInfo(await link.call(OPS.KEEP, handle, '')), errors };
    } finally {
      link.release(handle);
    }
  }

  /** @param {Link} link */
  #request(link) {
    const { number, revision, name, system, cylinders, heads } = this.#base;
    const base = { unit: 0, revision, disk: number, name, epoch: this.#epoch };
    if (!link.epoch) return { ...base, mode: MODES.indexOf('scratch') };
    const blank = { system: SYSTEMS.indexOf(system), cylinders, heads };
    return { ...base, ...blank, mode: RESCUE_MODE, epoch: this.#epoch ?? 0n };
  }
}
