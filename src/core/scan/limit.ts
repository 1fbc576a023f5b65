import type { Fault } from '../diagnostics/fault';
import { grouped } from '../diagnostics/wording';
import type { Limits } from './options';
import { MAX_ENTITY_DEPTH } from './values';

/** Thrown inside the scanner to end the reading with one last fault. It never reaches a caller. */
export class StopReading extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

const LIMITS = {
  maxDepth: ['--max-depth', 'elements are nested more than # deep'],
  maxNameLength: ['--max-name-length', 'this name is longer than # bytes'],
  maxEntityExpansion: ['--max-entity-expansion', 'entities expand to more than # bytes'],
} as const;

/** For the limits that cannot be raised. */
export function beyondReach(what: string, from: number, to: number): StopReading {
  const help = 'this is more than Xylem can read, so the rest was not checked';
  return new StopReading({ code: 'limit-exceeded', from, to, message: what, help });
}

export function entitiesTooDeep(from: number, to: number): StopReading {
  const what = `entities are nested more than ${MAX_ENTITY_DEPTH} deep, which is the limit`;
  return beyondReach(what, from, to);
}

export function overLimit(
  limit: keyof typeof LIMITS,
  limits: Limits,
  from: number,
  to: number,
): StopReading {
  const [flag, message] = LIMITS[limit];
  return new StopReading({
    code: 'limit-exceeded',
    from,
    to,
    message: `${message.replace('#', grouped(limits[limit]))}, which is the limit`,
    help: `the rest was not checked; if you trust the file, raise the limit (${flag}, or ${limit})`,
  });
}
