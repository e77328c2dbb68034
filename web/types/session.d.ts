// Replies about who the user is and what the server knows, as far as the pages use them.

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
  systems: {
    name: string;
    number: number;
    label: string;
    title: string;
    geometries: Described[];
    can: { protect_files: boolean };
  }[];
  containers: Described[];
}

export interface Change {
  all?: boolean;
  disks?: number[];
  drives?: boolean;
  activity?: boolean;
}
