// Replies about folders, tags, origins and many disks at once, as far as the pages use them.
import type { Disk } from './disks.js';

export interface Folder {
  name: string;
  path: string;
  total: number;
}

export interface Tag {
  name: string;
  disks: number;
}

export interface Origin {
  path: string;
  imported: string;
}

export interface Hashes {
  sha256: string;
  sectors_sha256: string;
}

export interface DuplicateGroup {
  sectors_sha256: string;
  count: number;
  disks: Disk[];
}

export interface BulkResult {
  done: number;
  failed: { disk: number; name: string | null; status: string; message: string }[];
}

export interface Merge {
  disk: Disk | null;
  good: number;
  sectors: {
    cylinder: number;
    head: number;
    r: number;
    result: 'recovered' | 'disputed' | 'bad';
    from: number;
    differing: number[];
  }[];
}
