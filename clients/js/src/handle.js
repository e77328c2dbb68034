// An open disk that outlives its connection.
//
// Every request stays in a queue until it is answered. When the connection is lost or the server
// cannot store a change, the disk is opened again by number and the queue is sent again, in order.
import { encode } from './codec.js';
import { expected, HubringError } from './error.js';
import { isChange, Journal } from './replay.js';
import { Rescue } from './rescue.js';
import { EVENTS, fromFlags, fromInfo, MODES, numberOf } from './wire.js';

/** @import { TrackCache } from './cache.js' */
/** @import { Link } from './link.js' */
/** @import { Session } from './session.js' */
/** @import { DiskEvents, Info, OpenOptions } from './types.js' */
/** @import { Op, OpenRequest, WireEvent } from './wire.js' */
/** @typedef {<Kind extends keyof DiskEvents>(kind: Kind, detail: DiskEvents[Kind]) => void} Emit */
/**
 * @typedef {object} Job
 * @property {Op<any, any>} op
 * @property {Uint8Array} payload
 * @property {number} since
 * @property {(error: HubringError | null, reply?: any) => void} settle
 */

const STALLS = ['IO_ERROR', 'STORAGE_FULL'];
const REFUSALS = ['STALE', 'BUSY', 'NO_DISK', 'WRITE_PROTECTED'];
const PASSING = ['OFFLINE', 'BAD_REPLY', ...STALLS];

export class Handle {
  info = /** @type {Info} */ ({});
  /** @type {HubringError | null} Why the disk is no longer this handle's. */
  refusal = null;
  /** @type {Job[]} */
  #jobs = [];
  /** How many of the first jobs are on their way. */
  #sent = 0;
  /** @type {{ link: Link, handle: number } | null} */
  #live = null;
  /** @type {{ link: Link, handle: number } | null} Of no use, but it keeps other writers out. */
  #retired = null;
  /** @type {HubringError | null} */
  #closed = null;
  #recovering = false;
  #stalls = 0;
  #journal = new Journal();
  #unit = 0;
  #start;
  #rescues;
  /** @type {Rescue | null} */
  #rescuing = null;
  #cache;
  #session;
  #emit;

  /**
   * @param {Session} session
   * @param {OpenOptions} options
   * @param {TrackCache} cache
   * @param {Emit} emit
   */
  constructor(session, { mode = 'read', revision = 0, rescue = false, epoch }, cache, emit) {
    /** The history in which the number and revision of `info` hold. */
    this.epoch = epoch;
    this.#cache = cache;
    this.mode = mode;
    this.#start = revision;
    this.#rescues = rescue && mode === 'write';
    this.#session = session;
    this.#emit = emit;
  }

  get held() {
    return this.#jobs.filter(isChange).length;
  }

  /** @param {{ unit?: number, disk?: number, name?: string }} target */
  async open({ unit = 0, disk = 0, name = '' }) {
    this.#unit = unit;
    await this.#session.retry((link) => this.#attach(link, { revision: this.#start, disk, name }));
  }

  /**
   * Throws if the request cannot be sent. Otherwise `settle` is called once, and never from here.
   * @template Request
   * @param {Op<Request, any>} op
   * @param {Request} request
   * @param {Job['settle']} settle
   */
  submit(op, request, settle) {
    if (this.#closed) throw this.#closed;
    const job = { op, payload: encode(op.request, request), since: Date.now(), settle };
    if (job.payload.length > this.#session.largest)
      throw new HubringError(
        'TOO_LARGE',
        `the server takes ${this.#session.largest} bytes at most`,
      );
    this.#jobs.push(job);
    if (this.#live) this.#sendNext();
    else this.#recover();
  }

  /** @param {HubringError} error What the waiting requests, and later ones, fail with. */
  close(error) {
    this.#closed ??= error;
    this.#fail(error);
    return this.#detach();
  }

  /**
   * @param {Link} link
   * @param {Omit<OpenRequest, 'mode' | 'unit'>} where
   */
  #attach(link, where) {
    const request = { mode: numberOf(MODES, this.mode), unit: this.#unit, ...where };
    return link.open({ ...request, epoch: this.epoch }, (reply, handle) => {
      if (this.#closed) return void link.release(handle);
      this.epoch = link.epoch;
      this.#live = { link, handle };
      this.#recovering = false;
      link.watchers.set(handle, { event: (e) => this.#event(e), lost: () => this.#recover() });
      this.#catchUp(fromInfo(reply));
      this.#journal.replay(link, handle, (error) => this.#replayFailed(link, error));
      this.#sent = 0;
      this.#sendNext();
    });
  }

  async #detach() {
    const open = this.#live ?? this.#retired;
    this.#live = this.#retired = null;
    await open?.link.release(open.handle);
  }

  /**
   * Tells of what happened while no event could come.
   * @param {Info} info
   */
  #catchUp(info) {
    const old = this.info;
    this.info = info;
    if (this.mode === 'scratch') this.#start ||= info.revision;
    if (old.number !== info.number) return;
    if (old.protected !== info.protected) this.#emit('protect', info);
    if (this.mode !== 'read' || this.#start !== 0) return;
    if (old.revision !== info.revision) this.#changed();
    if (old.hasWriter && !info.hasWriter) this.#emit('free', info);
  }

  /** @param {WireEvent} event */
  #event({ kind, flags, revision }) {
    const name = EVENTS[kind];
    // A writer must not take the revision of REPLACED for one that it has seen.
    this.info = { ...this.info, ...fromFlags(flags), ...(name === 'changed' && { revision }) };
    if (name === 'changed') this.#changed();
    if (name === 'protect' || name === 'free') this.#emit(name, this.info);
    if (name === 'replaced')
      this.#replaced(new HubringError('STALE', `${this.info.name} was replaced: open it again`));
  }

  #changed() {
    this.#cache.clear();
    this.#emit('changed', this.info);
  }

  /** @param {HubringError} error */
  #replaced(error) {
    if (!this.refusal) this.#emit('replaced', this.info);
    this.refusal = error;
  }

  /**
   * A scratch disk that lacks some of its changes must not be served as if it had them.
   * @param {Link} link
   * @param {HubringError} error
   */
  #replayFailed(link, error) {
    if (link.error || this.#live?.link !== link) return;
    this.#replaced(error);
    this.#recover();
  }

  /** A change waits for the reads before it: one that had to be sent again would see the change. */
  #sendNext() {
    while (this.#live && this.#sent < this.#jobs.length) {
      const [last, job] = [this.#jobs[this.#sent - 1], this.#jobs[this.#sent]];
      if (isChange(job) && last && !isChange(last)) return;
      this.#sent++;
      this.#send(job);
    }
  }

  /** @param {Job} job */
  #send(job) {
    const live = this.#live;
    live?.link.send(job.op, live.handle, job.payload, (error, reply) => {
      if (this.#live !== live) return;
      if (error && (live.link.error || this.#holds(job, error))) return void this.#recover();
      this.#sent--;
      this.#finish(job, error, reply);
      this.#sendNext();
    });
  }

  /**
   * Whether a request that was refused is to be sent again.
   * @param {Job} job
   * @param {HubringError} error
   */
  #holds(job, error) {
    if (!isChange(job)) return false;
    if (STALLS.includes(error.status)) {
      if (this.#stalls++ === 0) this.#emit('stalled', error);
      this.#expire(error);
      return true;
    }
    if (!this.#rescues || !REFUSALS.includes(error.status)) return false;
    this.refusal = error;
    return true;
  }

  /**
   * @param {Job} job
   * @param {HubringError | null} error
   * @param {any} [reply]
   */
  #finish(job, error, reply) {
    const index = this.#jobs.indexOf(job);
    if (index < 0) return;
    this.#jobs.splice(index, 1);
    if (!error && isChange(job)) {
      this.#stalls = 0;
      this.info = { ...this.info, revision: reply };
      if (this.mode === 'scratch') this.#journal.add(job);
    }
    job.settle(error, reply);
  }

  /** @param {HubringError} error */
  #fail(error) {
    this.#rescuing = null;
    for (const job of this.#jobs.splice(0)) job.settle(error);
  }

  /**
   * Reads give up after the time-out. Changes never do.
   * @param {HubringError} error
   */
  #expire(error) {
    const limit = Date.now() - this.#session.timeout;
    for (const job of this.#jobs.filter((job) => !isChange(job) && job.since <= limit))
      this.#finish(job, error);
  }

  /** Ends with the disk open again, or with the queue empty. */
  async #recover() {
    this.#retired ??= this.#live;
    this.#live = null;
    if (this.#recovering) return;
    this.#recovering = true;
    for (let failures = this.#stalls; !this.#closed && !this.#session.closed; failures++) {
      await (failures > 0 ? this.#session.pause(failures) : null);
      if (this.refusal && !(this.#rescues && this.held > 0)) {
        this.#fail(this.refusal);
        break;
      }
      try {
        if (await this.#resume(await this.#session.link())) return;
      } catch (error) {
        this.#expire(expected(error));
      }
    }
    this.#recovering = false;
  }

  /**
   * Gives true if the disk is open again. Throws what may pass with time.
   * @param {Link} link
   */
  async #resume(link) {
    this.#detach();
    try {
      if (this.refusal) await this.#rescue(link);
      const revision = this.mode === 'write' ? this.info.revision : this.#start;
      await this.#attach(link, { revision, disk: this.info.number, name: '' });
      return true;
    } catch (thrown) {
      const error = expected(thrown);
      // BUSY means another writer only to a writer. To the others, the server is at a limit.
      const busy = error.status === 'BUSY' && (this.mode !== 'write' || this.refusal);
      if (busy || error.status === 'TOO_LARGE' || PASSING.includes(error.status)) throw error;
      if (this.refusal) this.#fail(error);
      else if (this.#rescues && this.held > 0) this.refusal = error;
      else this.#replaced(error);
      return false;
    }
  }

  /** @param {Link} link */
  async #rescue(link) {
    this.#rescuing ??= new Rescue(this.info, this.epoch, this.#cache, this.#jobs.filter(isChange));
    const changes = /** @type {Job[]} */ (this.#rescuing.changes);
    const { info, errors } = await this.#rescuing.attempt(link);
    this.#rescuing = null;
    this.info = info;
    this.epoch = link.epoch;
    this.refusal = null;
    this.#unit = 0;
    this.#emit('rescued', info);
    changes.forEach((job, i) => this.#finish(job, errors[i], info.revision));
  }
}
