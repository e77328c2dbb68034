// Replies about disks and searches, as far as the pages use them.
import type { Wipe } from './history.js';
import type { User } from './drives.js';

export interface Disk {
  id: number;
  name: string;
  system: string;
  container: string;
  cylinders: number;
  heads: number;
  revision: number;
  protected: boolean;
  changed: string;
  binned: string | null;
  volume: string | null;
  files: number | null;
  free_bytes: number | null;
  users: User[];
  wipe: Wipe | null;
}

export interface Match {
  disk: Disk;
  files: string[];
}
