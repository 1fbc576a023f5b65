import type { Fault } from '../../diagnostics/fault';
import type { EntityUse, ReferenceSite } from '../dtd/entity-checker';
import { END } from '../input';
import { overLimit } from '../limit';
import type { ScanState } from '../scan-state';
import { PREDEFINED_ENTITIES, readReference } from '../syntax/references';

/** Entities up to this size cannot blow a document up by much, so the kernel passes them uncounted. */
const SMALL_ENTITY_BYTES = 256;
const FREE_EXPANSION_FACTOR = 10;

export interface CheckedReference {
  readonly from: number;
  readonly end: number;
  readonly fault?: Fault;
  readonly name?: string;
  readonly entity?: EntityUse;
  /** Whether the end of the file interrupts it. */
  readonly isCut?: boolean;
}

/** Looks at the reference at `from` without changing anything. */
export function inspectReference(
  state: ScanState,
  from: number,
  site: ReferenceSite,
): CheckedReference {
  const { window, dtd, entities } = state;
  const reference = readReference(window, from, dtd.isVersion11, (name) => dtd.entities.has(name));
  const { end } = reference;
  if (reference.kind === 'character') return { from, end };
  if (reference.kind === 'fault') {
    const wordEnd = window.skipNameCharacters(window.has(from, '&#') ? from + 2 : from + 1);
    return { from, end, fault: reference.fault, isCut: window.at(wordEnd) === END };
  }
  const { name } = reference;
  if (end - from - 2 > state.limits.maxNameLength)
    throw overLimit('maxNameLength', state.limits, from, end);
  const use = entities.use(name, site, from, end);
  const fault = use.problem && entities.faultAt(name, use.problem, from, end);
  return { from, end, fault, name, entity: use };
}

/** Whether entities may add `size` more bytes at `offset`. */
export function isWithinExpansionLimit(state: ScanState, size: number, offset: number): boolean {
  const { expandedBytes, limits } = state;
  return expandedBytes + size <= limits.maxEntityExpansion + FREE_EXPANSION_FACTOR * offset;
}

/** Reports the reference's fault, and counts what it expands to. */
export function acceptReference(
  state: ScanState,
  { from, end, fault, name = '', entity }: CheckedReference,
): void {
  if (fault) state.faults.push(fault);
  if (!entity) return;
  const { size } = entity;
  const { limits, entities } = state;
  if (PREDEFINED_ENTITIES.has(name)) {
    state.cache.teachEntity(name, from + 1, end - 1);
  } else if (!state.isFragment && entity.isText && !entity.problem && size <= SMALL_ENTITY_BYTES) {
    const fitsAnywhere = (['content', 'attribute'] as const).every(
      (site) => !entities.use(name, site, from, end).problem,
    );
    if (fitsAnywhere) state.cache.teachEntity(name, from + 1, end - 1);
  } else {
    // An entity with a problem counts too, since readers that go on still expand it.
    if (!isWithinExpansionLimit(state, size, from))
      throw overLimit('maxEntityExpansion', limits, from, end);
    state.expandedBytes += size;
  }
}
