// Replies about the files on a disk, as far as the pages use them.

export interface Outcome {
  revision: number;
  changed: boolean;
  file: string | null;
  files: { name: string; warning: string | null }[];
}

export interface EditedFile {
  name: string;
  result: 'done' | 'replaced' | 'identical' | 'skipped';
  warning: string | null;
}

export interface FileOutcome extends Outcome {
  files: EditedFile[];
}

export interface Fault {
  kind: string;
  severity: 'data_lost' | 'at_risk' | 'harmless';
  file: string | null;
  message: string;
  cylinder: number | null;
  head: number | null;
  r: number | null;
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
  has_auto: boolean;
  note: string | null;
  writable: boolean;
  free_bytes: number | null;
  total_bytes: number | null;
  files: Entry[] | null;
  faults: Fault[];
}
