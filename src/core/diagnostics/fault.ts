import type { DiagnosticCode } from './codes';
import type { Fix, Position, Splice } from './diagnostic';

/** A run of bytes. `position` is given where the bytes may have left the scanner's window. */
export interface Place {
  readonly from: number;
  readonly to: number;
  readonly position?: Position;
}

/** A diagnostic before its line and column are worked out. */
export interface Fault extends Place {
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly help: string;
  readonly related?: readonly (Place & { readonly label: string })[];
  readonly fix?: Fix;
}

export function replace(from: number, to: number, insert: string): Splice {
  return { from, to, insert };
}

export function insert(at: number, text: string): Splice {
  return { from: at, to: at, insert: text };
}

export function remove(from: number, to: number): Splice {
  return { from, to, insert: '' };
}

function inFileOrder(splices: (Splice | Splice[])[]): Splice[] {
  return splices.flat().sort((left, right) => left.from - right.from || left.to - right.to);
}

/** A fix that can only mean one thing. */
export function sure(title: string, ...splices: (Splice | Splice[])[]): Fix {
  return { title, splices: inFileOrder(splices), guess: false };
}

/** A fix that invents or drops something. */
export function guess(title: string, ...splices: (Splice | Splice[])[]): Fix {
  return { title, splices: inFileOrder(splices), guess: true };
}
