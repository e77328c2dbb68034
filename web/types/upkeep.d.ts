// Replies about the care of the whole library, as far as the pages use them.

export interface Backup {
  name: string;
  size: number;
  sha256: string;
  /** Asked for after the library was found damaged. */
  forced: boolean;
  counts: { disks: number; revisions: number; snapshots: number; tokens: number } | null;
}

export interface Verdict {
  disks: number;
  revisions: number;
  flaws: { disk: number | null; name: string | null; revision: number | null; message: string }[];
}
