// Changes that are sent a second time, to a scratch handle.
import { OPS } from './wire.js';

/** @import { HubringError } from './error.js' */
/** @import { Link } from './link.js' */
/** @typedef {{ op: import('./wire.js').Op<any, any>, payload: Uint8Array }} Request */

const ADDRESS_AND_MARK_SIZE = 6;

/** @param {Request} request */
export const isChange = ({ op }) => op === OPS.WRITE || op === OPS.FORMAT || op === OPS.PUT_IMAGE;

/** What a scratch disk is made of, since the server forgets it with the connection. */
export class Journal {
  /** @type {Map<string, Request>} Oldest first. */
  #changes = new Map();
  #generation = 0;

  /**
   * A write takes the place of an earlier one like it, so that rewriting costs no memory.
   * @param {Request} change
   */
  add({ op, payload }) {
    const write = op === OPS.WRITE;
    if (!write) this.#generation++;
    const key = `${this.#generation} ${write ? payload.subarray(0, ADDRESS_AND_MARK_SIZE) : ''}`;
    this.#changes.delete(key);
    this.#changes.set(key, { op, payload });
  }

  /**
   * @param {Link} link
   * @param {number} handle
   * @param {(error: HubringError) => void} failed
   */
  replay(link, handle, failed) {
    for (const { op, payload } of this.#changes.values())
      link.send(op, handle, payload, (error) => error && failed(error));
  }
}
