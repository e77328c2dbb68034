// The replies of the HTTP API, as far as the pages use them. server/api/openapi.yaml defines them.

export type Role = 'read' | 'write' | 'admin';

export interface Whoami {
  role: Role;
  token: string | null;
  tokens_required: boolean;
  version: string;
  tcp_port: number | null;
}

export interface Described {
  name: string;
  description: string;
}

export interface Systems {
  systems: { name: string; title: string; geometries: Described[] }[];
  containers: Described[];
}

export interface Change {
  all: boolean;
  disks: number[];
  drives: boolean;
}

export interface User {
  client: string;
  mode: 'read' | 'write' | 'scratch';
  unit: number | null;
  disk: number;
  disk_name?: string | null;
}

export interface Wipe {
  first: number;
  before: number;
  time: string;
  client: string;
  lost: number;
  saved_since: number;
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

export interface ImportResult {
  path: string;
  result: 'imported' | 'known' | 'skipped' | 'failed';
  disk: Disk | null;
  status: string;
  message: string | null;
  progress: number;
}

export interface Outcome {
  revision: number;
  changed: boolean;
  file: string | null;
}

export interface Fit extends Described {
  extension: string;
  own: boolean;
  fit: 'whole' | 'lossy' | 'none';
  message: string | null;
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

export interface Sector {
  position: number;
  c: number;
  h: number;
  r: number;
  size: number;
  mark: number;
  double_density: boolean;
  state: 'good' | 'bad_id' | 'bad_data' | 'no_data';
  blank: boolean;
  file: string | null;
  crossed: boolean;
  reserved: boolean;
}

export interface Track {
  cylinder: number;
  head: number;
  sectors: Sector[];
}

export interface DiskMap {
  revision: number;
  cylinders: number;
  heads: number;
  tracks: Track[];
}

export interface SectorData {
  sector: Sector;
  data: string | null;
}

export interface Episode {
  first: number;
  last: number;
  kind: 'import' | 'write' | 'wipe' | 'edit' | 'rollback';
  client: string;
  summary: string;
  ended: string;
  settled: boolean;
  snapshots: string[];
}

export interface Diff {
  files: { change: string; name: string; old_name: string | null }[];
  sectors: { cylinder: number; head: number; r: number; change: string }[];
}

export interface Drive {
  client: string;
  unit: number | null;
  connected: boolean;
  disk: number | null;
  disk_name: string | null;
}

export interface Drives {
  drives: Drive[];
  users: User[];
}
