// Replies about imports, as far as the pages use them.
import type { Disk } from './disks.js';

export interface ImportResult {
  path: string;
  result: 'imported' | 'known' | 'skipped' | 'failed';
  disk: Disk | null;
  status: string;
  message: string | null;
  progress: number;
}
