// The public interface. Later releases may add statuses, flags, events and fields.

/** Tries once. From then on the client connects again by itself, until it is closed. */
export function connect(url: string | URL, options: ConnectOptions): Promise<Client>;

export interface ConnectOptions {
  /** What people see in the history, and what drives belong to. */
  name: string;
  token?: string;
  /** Milliseconds that the server may stay silent, and that a read waits for it. 30,000. */
  timeout?: number;
  /** The number by which the server knows this client again. By default a random one. */
  instance?: bigint;
  /** For `http:` and `ws:` URLs where there is no global one, as before Node 22. */
  WebSocket?: new (url: string, protocol: string) => unknown;
}

export class HubringError extends Error {
  constructor(status: string, message: string);
  /** The protocol's name, such as `BUSY`, or one of `OFFLINE`, `BAD_REPLY` and `CLOSED`. */
  readonly status: string;
  /** With `CHECKSUM`: the sector, whose data is bad. */
  sector?: Sector;
}

export interface Listenable<Events> {
  /** Gives a function that ends the listening. */
  on<Kind extends keyof Events>(kind: Kind, listener: (detail: Events[Kind]) => void): () => void;
}

export interface ClientEvents {
  /** The connection was lost, or another try failed for a new reason. */
  offline: HubringError;
  online: undefined;
  /** This unit holds another disk, or none. */
  drive: number;
}

export interface Client extends Listenable<ClientEvents> {
  readonly instance: bigint;
  /** The id of the library last connected to, which its backups share. An old server has none. */
  readonly library: bigint | undefined;
  readonly online: boolean;
  /** For the connections that are made from now on. */
  token: string;
  ping(): Promise<void>;
  /** Every disk, in name order. */
  list(): AsyncIterable<Info>;
  /** By name or by number. */
  open(disk: string | number, options?: OpenOptions): Promise<Disk>;
  /** What is in this client's drive `unit`, from 1. An empty drive gives `NO_DISK`. */
  openDrive(unit: number, options?: OpenOptions): Promise<Disk>;
  /** Closes every disk, and so waits for the changes that they hold. */
  close(): Promise<void>;
  /** Ends at once. Calls that are waiting, changes too, fail with `CLOSED`. */
  destroy(): void;
}

export type Mode = 'read' | 'write' | 'scratch';

export interface OpenOptions {
  /** By default `read`. `write` gives `BUSY` if the disk has a writer: read, and await `free`. */
  mode?: Mode;
  /** Reading stays at it, scratch starts there, and writing is `STALE` if others changed it. */
  revision?: number;
  /** The disk's `epoch` when its number and revision were noted: `STALE` in another library. */
  epoch?: bigint;
  /**
   * For a writer whose machine takes every write for done. Changes that the disk refuses for good
   * then succeed: they become a new disk, the handle moves to that, and `rescued` says so.
   * If the revision that they were made on is gone, the cached tracks stand in for it.
   */
  rescue?: boolean;
}

export interface Info {
  /** Never 0, never changed, never used again. */
  number: number;
  /** The newest that this client has seen. */
  revision: number;
  system: 'laser' | 'genie' | 'ti99' | 'dai' | 'other';
  protected: boolean;
  hasWriter: boolean;
  cylinders: number;
  heads: number;
  name: string;
  container: string;
}

export interface Address {
  /** Where the head is, whatever the IDs there claim. Both are 0 by default. */
  cylinder?: number;
  head?: number;
  n: number;
  /**
   * `id`, the default: the first sector with a good ID whose `r` is `n`. `position`: the `n`th to
   * pass the head, from 0, modulo their count. `logical`: the disk's `n`th, as its DOS counts.
   */
  by?: 'id' | 'position' | 'logical';
}

/** The bits of an ID's `flags`. */
export const IdFlag: Readonly<{ DOUBLE_DENSITY: 1; BAD_ID: 2; BAD_DATA: 4; NO_DATA: 8 }>;

export interface Id {
  c: number;
  h: number;
  r: number;
  /** The data is `128 << size` bytes. */
  size: number;
  flags: number;
  /** The data mark: 0xF8 to 0xFB. */
  mark: number;
}

export interface Sector extends Id {
  /** Empty with `NO_DATA`. It may be the cache's own: do not change it. */
  data: Uint8Array;
}

export interface DiskEvents {
  /** To a reader that follows the newest: the disk changed, and the cache was emptied. */
  changed: Info;
  /** The write-protect tab moved. */
  protect: Info;
  /** To such a reader: the writer has left. */
  free: Info;
  /** The disk was taken from this handle, whose calls now fail. Close it, and open it again. */
  replaced: Info;
  /** The server cannot store a change just now. It is held, and sent again. */
  stalled: HubringError;
  /** See `rescue`. This is the new disk, whose name the user should be told. */
  rescued: Info;
}

/**
 * Calls take effect in the order that they were made, awaited or not. A change shows in the cache
 * at once, and its promise gives the revision when it is on the server's stable storage. It is
 * held for as long as the server is away or cannot store it.
 */
export interface Disk extends Listenable<DiskEvents> {
  readonly info: Readonly<Info>;
  /** The history in which `info` holds. A restored backup, like another library, has its own. */
  readonly epoch: bigint | undefined;
  readonly mode: Mode;
  /** False where a drive's sensor should say that the disk is write-protected. */
  readonly writable: boolean;
  /** How many changes the server has not yet acknowledged. */
  readonly held: number;

  idam(address: Address): Promise<{ position: number; count: number; id: Id }>;
  read(address: Address): Promise<Sector>;
  /** In physical order; none if it is unformatted. The track is then in the cache. */
  readTrack(cylinder: number, head?: number): Promise<readonly Sector[]>;
  /** The image file, by default in the disk's own container. */
  getImage(container?: string): Promise<{ revision: number; data: Uint8Array }>;

  /** Brings every track into the cache. */
  load(): Promise<void>;
  /** A track from the cache. On a miss it gives undefined and fetches the track: ask again. */
  peekTrack(cylinder: number, head?: number): readonly Sector[] | undefined;
  /** The same for a sector, by ID or position. Null if the track has none such. See its flags. */
  peek(address: Address): Sector | null | undefined;

  /** `data` must have the sector's size, and is copied. Without a `mark` the present one stays. */
  write(address: Address, data: Uint8Array, mark?: number): Promise<number>;
  /** Replaces one track, or adds it. */
  format(cylinder: number, head: number, sectors: readonly Sector[]): Promise<number>;
  /** Stores the difference between the disk and an image file, as one revision. */
  putImage(data: Uint8Array): Promise<number>;
  /** Makes a new disk of a scratch one. Without a name the server picks one. */
  keep(name?: string): Promise<Info>;
  /** Waits for every change so far. Fails as the first of them that fails. */
  flush(): Promise<void>;
  /** Flushes, and closes the disk whatever comes of that. */
  close(): Promise<void>;
}
