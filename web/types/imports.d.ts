// Replies about imports, as far as the pages use them.
import type { Disk } from './disks.js';

export interface ImportChoice {
  label: string;
  system: string | null;
  format: string | null;
  geometry: string | null;
}

export interface ImportResult {
  path: string;
  result: 'imported' | 'known' | 'skipped' | 'failed';
  disk: Disk | null;
  status: string;
  message: string | null;
  progress: number;
  reason: string;
  label: string;
  warning: string | null;
  choices: ImportChoice[];
  program: { name: string | null } | null;
}
