// Replies about a disk's history, as far as the pages use them.
import type { Actor } from './members.js';

export interface Wipe extends Actor {
  first: number;
  before: number;
  time: string;
  lost: number;
  saved_since: number;
}

export interface Episode extends Actor {
  first: number;
  last: number;
  kind: 'import' | 'write' | 'wipe' | 'edit' | 'rollback';
  summary: string;
  ended: string;
  settled: boolean;
  snapshots: string[];
}

export interface RevisionRange {
  first: number;
  last: number;
}

export interface Diff {
  files: { change: string; name: string; old_name: string | null }[];
  sectors: { cylinder: number; head: number; r: number; change: string }[];
}
