// Replies about disks and searches, as far as the pages use them.
import type { Wipe } from './history.js';
import type { User } from './drives.js';

export type Access = 'open' | 'read-only' | 'hidden';

export interface Rights {
  write: boolean;
  manage: boolean;
  undo: boolean;
  undo_wipe: boolean;
}

export interface Disk {
  id: number;
  name: string;
  system: string;
  container: string;
  cylinders: number;
  heads: number;
  revision: number;
  protected: boolean;
  created: string;
  changed: string;
  binned: string | null;
  volume: string | null;
  files: number | null;
  free_bytes: number | null;
  size: number;
  folder: string;
  origin: string | null;
  origin_count: number;
  tags: string[];
  note: string | null;
  damage: { faults: number; severity: 'harmless' | 'at_risk' | 'data_lost' } | null;
  owner: string | null;
  access: Access | null;
  may: Rights;
  users: User[];
  wipe: Wipe | null;
}

export interface Match {
  disk: Disk;
  files: string[];
  origins: string[];
  lines: { file: string; text: string }[];
}
