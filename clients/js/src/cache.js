// Tracks as the server last gave them, seen through the changes that it has not yet answered.
import { IdFlag } from './wire.js';

/** @import { Address, Sector } from './types.js' */
/** @typedef {readonly Sector[]} Track */
/**
 * @typedef {object} Edit What a change will do.
 * @property {number | null} key Its track, or null if only the server can tell.
 * @property {(track: Track | undefined) => Track | undefined} apply
 */

/** @param {{ cylinder?: number, head?: number }} place */
export const keyOf = ({ cylinder = 0, head = 0 }) => cylinder * 256 + head;

/**
 * @param {Track} track
 * @param {Address} address
 * @returns {Sector | undefined}
 */
export function findSector(track, { by, n }) {
  if (by === 'position') return track[n % track.length];
  return track.find(({ r, flags }) => r === n && !(flags & IdFlag.BAD_ID));
}

/** @returns {Edit} */
export const unknownEdit = () => ({ key: null, apply: () => undefined });

/**
 * @param {Address} address
 * @param {Uint8Array} data
 * @param {number} mark
 * @returns {Edit}
 */
export function writeEdit(address, data, mark) {
  if (address.by === 'logical') return unknownEdit();
  /** @param {Track | undefined} track */
  const apply = (track) => {
    const old = track && findSector(track, address);
    // Whether such a write is refused, or gives the sector a data field, is for the server to say.
    if (!track || old?.data.length !== data.length) return undefined;
    const written = { ...old, data, flags: old.flags & ~IdFlag.BAD_DATA, mark: mark || old.mark };
    return track.map((sector) => (sector === old ? written : sector));
  };
  return { key: keyOf(address), apply };
}

export class TrackCache {
  /** @type {Map<number, Track>} */
  #tracks = new Map();
  /** @type {Set<Edit>} Oldest first. */
  #edits = new Set();

  /** @param {number} key */
  get(key) {
    let track = this.#tracks.get(key);
    for (const edit of this.#edits) if ((edit.key ?? key) === key) track = edit.apply(track);
    return track;
  }

  /**
   * @param {number} key
   * @param {Track} track
   */
  set(key, track) {
    this.#tracks.set(key, track);
  }

  /** The tracks without the unanswered changes, as FORMAT takes them. */
  confirmed() {
    return [...this.#tracks].map(([key, sectors]) => ({
      cylinder: key >> 8,
      head: key & 255,
      sectors,
    }));
  }

  clear() {
    this.#tracks.clear();
  }

  /** @param {Edit} edit */
  begin(edit) {
    this.#edits.add(edit);
  }

  /**
   * @param {Edit} edit
   * @param {boolean} applied
   */
  end(edit, applied) {
    this.#edits.delete(edit);
    if (!applied) return;
    if (edit.key === null) return this.clear();
    const track = edit.apply(this.#tracks.get(edit.key));
    if (track) this.#tracks.set(edit.key, track);
    else this.#tracks.delete(edit.key);
  }
}
