// Replies about imports and exports, as far as the pages use them.
import type { Described } from './session.js';
import type { Disk } from './disks.js';

export interface ImportResult {
  path: string;
  result: 'imported' | 'known' | 'skipped' | 'failed';
  disk: Disk | null;
  status: string;
  message: string | null;
  progress: number;
}

export interface Fit extends Described {
  extension: string;
  own: boolean;
  fit: 'whole' | 'lossy' | 'none';
  message: string | null;
}
