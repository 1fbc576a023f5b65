import type { DiagnosticCode } from '../../diagnostics/codes';
import type { Fault } from '../../diagnostics/fault';
import { GREATER_THAN } from '../../text/ascii';
import { NEEDS_HISTORY, NOT_FOUND } from '../input';
import { localNameOf, prefixOf } from '../namespace-scope';
import { repeatsTagBefore } from '../recovery/alignment';
import type { ScanState } from '../scan-state';
import { readEndTag } from '../syntax/end-tag';
import { htmlEntityCodePoint } from '../syntax/html-entities';
import type { StartTag } from '../syntax/start-tag';
import { END_TAG } from '../token-kinds';
import type { OuterLevel } from './summary';

/** A segment opens or closes no more elements than this, which keeps its summary small. */
export const MAX_SEGMENT_DEPTH = 1000;

/** Faults that lie within one reference, and read the same wherever they stand. */
const REFERENCE_FAULTS: ReadonlySet<DiagnosticCode> = new Set([
  'bare-ampersand',
  'missing-semicolon',
  'invalid-character-reference',
  'undefined-entity',
  'unresolved-entity',
  'external-entity-skipped',
]);

/** Stands in for the elements that are open around a segment, and notes what is asked of them. */
export class OuterLevels {
  hasErrors = false;
  private readonly closed: OuterLevel[] = [];
  private hasTwins = false;

  /** `acceptsErrors` is false while errors in the grammar may yet prove to have one cause. */
  constructor(
    private readonly state: ScanState,
    private readonly acceptsErrors: boolean,
  ) {}

  /** Reads the end tag of an outer element, if one stands at `from`. */
  readEndTag(from: number): number | undefined {
    const { state, closed } = this;
    const { window, elements } = state;
    if (elements.depth > 0 || !window.has(from, '</')) return undefined;
    const tag = readEndTag(window, from, from + 2, '');
    const isSound =
      tag.isValid && tag.faults.length === 0 && window.at(tag.end - 1) === GREATER_THAN;
    if (!isSound || tag.isCut || closed.length === MAX_SEGMENT_DEPTH) throw NEEDS_HISTORY;

    const endTag = {
      name: tag.name,
      indent: state.indent,
      isRepeat: repeatsTagBefore(window, tag),
    };
    closed.push({ ...this.current(), endTag });
    this.hasTwins = false;
    state.forgetUnboundPrefixes();
    elements.enterOuterLevel();
    return state.emit(END_TAG, from, tag.end, state.names.intern(tag.name));
  }

  /** Two attributes with one local name are the same if their prefixes stand for one namespace. */
  noteAttributes({ attributes }: StartTag): void {
    const { scope } = this.state;
    const isFree = new Map<string, boolean>();
    for (const { name } of attributes) {
      const prefix = prefixOf(name);
      if (prefix === '' || prefix === 'xmlns') continue;
      const free = scope.uriOf(prefix) === undefined;
      const twinIsFree = isFree.get(localNameOf(name));
      if (twinIsFree === !free) throw NEEDS_HISTORY;
      this.hasTwins ||= twinIsFree === true;
      isFree.set(localNameOf(name), free);
    }
  }

  /** Throws for a fault whose report depends on the rest of the document. */
  vet({ code, from, to }: Fault): void {
    const { window } = this.state;
    // Zeros may be the padding of a file that was cut off.
    if (code === 'forbidden-character' && window.find('\0', from, to) === NOT_FOUND) return;
    if (code === 'invalid-bytes') return;
    // Only the first few unknown entities get a "did you mean".
    const isUnknown =
      code === 'undefined-entity' && !htmlEntityCodePoint(window.text(from + 1, to - 1));
    if (!REFERENCE_FAULTS.has(code) || isUnknown) throw NEEDS_HISTORY;
    if (code === 'unresolved-entity' || code === 'external-entity-skipped') return;
    if (!this.acceptsErrors) throw NEEDS_HISTORY;
    this.hasErrors = true;
  }

  all(): OuterLevel[] {
    return [...this.closed, this.current()];
  }

  private current(): OuterLevel {
    const { unboundPrefixes, elements } = this.state;
    const { firstChild } = elements.notesAt(0);
    return { freePrefixes: [...unboundPrefixes], hasTwins: this.hasTwins, firstChild };
  }
}
