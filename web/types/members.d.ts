// Replies about members, their tokens and what they did, as far as the pages use them.
import type { Role } from './session.js';

export interface Actor {
  member: string | null;
  client: string;
}

export interface Token {
  name: string;
  role: Role;
  created: string;
  last_used: string | null;
  in_use: boolean;
  expires: string | null;
  expired: boolean;
}

export interface ActivityEntry extends Actor {
  time: string;
  kind: string;
  disk: number | null;
  disk_name: string | null;
  summary: string;
  first: number | null;
  count: number;
}
