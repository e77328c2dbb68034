// Replies about tracks and sectors, as far as the pages use them.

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
