// Replies about the files on a disk, as far as the pages use them.

export interface Outcome {
  revision: number;
  changed: boolean;
  file: string | null;
  files: { name: string; warning: string | null }[];
}

export interface Entry {
  name: string;
  type: string;
  size: number | null;
  sectors: number | null;
  start: number | null;
  end: number | null;
  record_length: number | null;
  records: number | null;
  protected: boolean;
  hidden: boolean;
  system: boolean;
  deleted: boolean;
  directory: boolean;
  created: string | null;
  updated: string | null;
  detail: string | null;
  health: 'whole' | 'suspect' | 'damaged';
  fault: string | null;
}

export interface Catalogue {
  revision: number;
  dos: string | null;
  volume: string | null;
  date: string | null;
  auto: string | null;
  note: string | null;
  writable: boolean;
  free_bytes: number | null;
  total_bytes: number | null;
  files: Entry[] | null;
  faults: { kind: string; file: string | null; message: string }[];
}
