import type { ByteRange } from '../text/position';
import type { DiagnosticCode } from './codes';
import type { Fix, Position, Splice } from './diagnostic';

/** A run of bytes. `position` is given where the bytes may have left the scanner's window. */
export interface Place extends ByteRange {
  readonly position?: Position;
}

export interface RelatedPlace extends Place {
  readonly label: string;
}

/** A diagnostic before its line and column are worked out. */
export interface Fault extends Place {
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly help: string;
  readonly related?: readonly RelatedPlace[];
  readonly fix?: Fix;
}

export function labelled({ from, to, position }: Place, label: string): RelatedPlace {
  return { from, to, position, label };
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

function inFileOrder(parts: (Splice | Splice[])[]): Splice[] {
  // By hand, since `flat` would take a quarter of the time on a file with millions of faults.
  const splices: Splice[] = [];
  for (const part of parts) {
    if (Array.isArray(part)) for (const splice of part) splices.push(splice);
    else splices.push(part);
  }
  return splices.length < 2
    ? splices
    : splices.sort((left, right) => left.from - right.from || left.to - right.to);
}

/** A fix that can only mean one thing. */
export function sure(title: string, ...splices: (Splice | Splice[])[]): Fix {
  return { title, splices: inFileOrder(splices), guess: false };
}

/** A fix that invents or drops something. */
export function guess(title: string, ...splices: (Splice | Splice[])[]): Fix {
  return { title, splices: inFileOrder(splices), guess: true };
}
