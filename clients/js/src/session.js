// Keeps a client connected: one link after another, each greeted with the same instance.
import { expected } from './error.js';
import { Link } from './link.js';
import { OPS, VERSION } from './wire.js';

/** @import { HubringError } from './error.js' */
/** @import { ConnectOptions } from './types.js' */
/** @import { WireEvent } from './wire.js' */
/** @typedef {ConstructorParameters<typeof Link>[0]} Transport */
/**
 * @typedef {object} Observer
 * @property {(event: WireEvent) => void} event
 * @property {(error: HubringError) => void} offline
 * @property {(link: Link) => void} online
 */

const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 3000;

function randomInstance() {
  // Node 18 has no global crypto. The number tells clients apart, and is no secret.
  const half = () => BigInt(Math.floor(Math.random() * 2 ** 32));
  return (half() << 32n) | half();
}

export class Session {
  online = false;
  /** The largest payload that the server takes. */
  largest = 0;
  /** @type {bigint | undefined} */
  library;
  /** @type {HubringError | null} */
  closed = null;
  /** @type {Link | undefined} */
  #link;
  /** @type {Promise<Link>} The present link, or the next try for one. */
  #attempt;
  /** @type {Set<() => void>} */
  #sleepers = new Set();
  #name;
  #transport;
  #observer;

  /**
   * @param {Transport} transport
   * @param {ConnectOptions} options
   * @param {Observer} observer
   */
  constructor(transport, options, observer) {
    this.#transport = transport;
    this.#observer = observer;
    this.#name = options.name;
    this.token = options.token ?? '';
    this.timeout = options.timeout ?? 30_000;
    this.instance = options.instance ?? randomInstance();
    this.#attempt = this.#dial();
  }

  /** The link, or the failure of the next try for one. */
  link() {
    return this.closed ? Promise.reject(this.closed) : this.#attempt;
  }

  /**
   * Does `work`, and does it again on the next link if this one is lost, until the time-out.
   * @template T
   * @param {(link: Link) => Promise<T>} work
   */
  async retry(work) {
    const deadline = Date.now() + this.timeout;
    for (;;) {
      try {
        return await work(await this.link());
      } catch (error) {
        if (expected(error).status !== 'OFFLINE' || Date.now() >= deadline) throw error;
      }
    }
  }

  /**
   * Waits before another try, the longer the more have failed. Closing ends the wait.
   * @param {number} failures
   * @returns {Promise<void>}
   */
  pause(failures) {
    const longest = Math.min(FIRST_PAUSE_MS * 2 ** failures, LONGEST_PAUSE_MS);
    return new Promise((resolve) => {
      const wake = () => (clearTimeout(timer), this.#sleepers.delete(wake), resolve());
      const timer = setTimeout(wake, longest * (0.5 + Math.random() / 2));
      this.#sleepers.add(wake);
    });
  }

  /** @param {HubringError} error */
  close(error) {
    this.closed ??= error;
    this.online = false;
    this.#link?.end(this.closed);
    for (const wake of this.#sleepers) wake();
  }

  async #dial() {
    if (this.closed) throw this.closed;
    const link = (this.#link = new Link(this.#transport, this.timeout));
    const { instance, token } = this;
    const hello = { version: VERSION, instance, client: this.#name, token };
    try {
      await link.call(OPS.HELLO, 0, hello, ({ largest, library, epoch }) => {
        link.epoch = epoch;
        this.library = library;
        this.largest = largest;
        this.online = true;
        link.watchers.set(0, { event: this.#observer.event, lost: (e) => this.#reconnect(e) });
      });
    } catch (error) {
      link.end(expected(error));
      throw error;
    }
    return link;
  }

  /** @param {HubringError} cause */
  async #reconnect(cause) {
    this.online = false;
    let reported = '';
    for (let failures = 0; !this.closed; failures++) {
      if (cause.status !== reported) this.#observer.offline(cause);
      reported = cause.status;
      this.#attempt = this.pause(failures).then(() => this.#dial());
      try {
        return this.#observer.online(await this.#attempt);
      } catch (error) {
        cause = expected(error);
      }
    }
  }
}
