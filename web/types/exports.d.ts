// Replies about exports, as far as the pages use them.
import type { Described } from './session.js';

interface Holding {
  fit: 'whole' | 'lossy' | 'none';
  message: string | null;
}

export interface Fit extends Described, Holding {
  extension: string;
  own: boolean;
}

export interface EmulatorFit extends Holding {
  name: string;
  title: string;
  container: string | null;
  extension: string | null;
}

export interface Fits {
  containers: Fit[];
  emulators: EmulatorFit[];
}
