// Replies about drives and open disks, as far as the pages use them.
import type { Actor } from './members.js';

export interface User extends Actor {
  warning: string | null;
  mode: 'read' | 'write' | 'scratch';
  unit: number | null;
  disk: number;
  disk_name?: string | null;
}

export interface Drive extends Actor {
  unit: number | null;
  connected: boolean;
  state: 'ready' | 'waiting' | 'full' | 'unfit' | null;
  evicted: boolean;
  disk: number | null;
  disk_name: string | null;
}

export interface Drives {
  drives: Drive[];
  users: User[];
}
