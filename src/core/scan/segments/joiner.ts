import type { Diagnostic, Position, Span } from '../../diagnostics/diagnostic';
import { isWithinExpansionLimit } from '../constructs/reference';
import * as layout from '../kernel/layout';
import { absolutePosition } from '../../text/position';
import { isWatchingAlignment, MAX_MISALIGNED, misalignmentOf } from '../recovery/alignment';
import { LOOKAHEAD_BYTES, searchAllowance } from '../recovery/lookahead';
import { LOOKBEHIND_BYTES } from '../scan-window';
import type { Scanner } from '../scanner';
import { MAX_SEGMENT_DEPTH } from './outer-levels';
import type { SegmentRange, SegmentSetup } from './segment-scanner';
import type { SegmentSummary } from './summary';

/**
 * Takes the scanner of a whole document over segments that were scanned elsewhere, or in an earlier
 * version. It does so only where the scanner would come out just as if it had read the bytes itself.
 */
export class SegmentJoiner {
  /** Positions behind the scanner, from which its window can be filled again. The last is the latest end. */
  private anchors: Position[] = [];

  constructor(private readonly scanner: Scanner) {}

  /** Whether a segment can start where the scanner stands. */
  get isReady(): boolean {
    const { scanner } = this;
    return !scanner.isSettling && !scanner.state.cut && scanner.isAfterTag && this.isPlain;
  }

  /** False where the document is read in a way that a segment's scanner does not know. */
  get isPlain(): boolean {
    const { elements, dtd, absentMarks, options, limits } = this.scanner.state;
    const hasOwnRules = dtd.isVersion11 || dtd.isMicroXml || dtd.omitsEndTags === true;
    const isWatched = options.strict === true || options.onDiagnostic !== undefined;
    return (
      elements.depth > 0 &&
      elements.depth + MAX_SEGMENT_DEPTH <= limits.maxDepth &&
      absentMarks.size === 0 &&
      !(hasOwnRules || isWatched || options.externalEntities)
    );
  }

  /** Where the scanner stands. */
  get position(): Position {
    const { scanner } = this;
    const last = this.anchors.at(-1);
    return last?.offset === scanner.offset ? last : scanner.locate(scanner.offset);
  }

  setup(): SegmentSetup {
    const { dtd, limits, names } = this.scanner.state;
    return { dtd, limits, names: [...names.names] };
  }

  /** A range, with the guess that the scanner will be in the same mood when it gets there. */
  range(from: number, to: number): SegmentRange {
    const { state, log } = this.scanner;
    const acceptsErrors = state.causes?.isSettled ?? true;
    const watchesAlignment = isWatchingAlignment(state);
    return { from, to, watchesAlignment, acceptsErrors, maxDiagnostics: log.room };
  }

  /** Whether all that the segment's scan took for granted holds where the scanner stands. */
  fits(summary: SegmentSummary): boolean {
    const { scanner } = this;
    const { state, log, offset } = scanner;
    const length = summary.end.offset - summary.from;
    const { misalignedEndTags, searchedBytes } = summary;
    const fitsAlignment =
      !isWatchingAlignment(state) ||
      (misalignedEndTags !== undefined &&
        state.misalignedEndTags + misalignedEndTags < MAX_MISALIGNED &&
        (searchedBytes === 0 || searchAllowance(state, offset) >= searchedBytes + LOOKAHEAD_BYTES));
    const fitsFaults =
      summary.log.total === 0 ||
      (log.canTake(summary.log) &&
        state.causes?.mayExplain(offset) !== true &&
        (!summary.hasErrors || state.causes?.isSettled !== false));
    return (
      this.isReady &&
      fitsAlignment &&
      fitsFaults &&
      scanner.nextInputFaultOffset >= offset + length &&
      summary.usage.length < layout.MAX_NOTED_NAMES &&
      isWithinExpansionLimit(state, summary.expandedBytes, offset) &&
      this.fitsOuterLevels(summary)
    );
  }

  /** The summary must fit. */
  join(summary: SegmentSummary): void {
    const { scanner } = this;
    const { state, offset } = scanner;
    const { elements, scope, kernel } = state;
    const start = this.position;
    const shift = offset - summary.from;
    const place = (relative: Position): Position =>
      absolutePosition(start, { ...relative, offset: relative.offset - summary.from });
    const shifted = (at: number): number => at && at + shift;

    if (this.anchors.at(-1) !== start) {
      scanner.settleState();
      this.anchors = [
        scanner.locate(Math.max(state.window.start, offset - LOOKBEHIND_BYTES)),
        start,
      ];
    }
    for (const { firstChild, endTag } of summary.levels) {
      elements.noteFirstChild(shifted(firstChild));
      if (!endTag) break;
      scope.leave(elements.depth);
      elements.close();
    }
    const { depth } = elements;
    for (const frame of summary.opened) {
      elements.restore({
        ...frame,
        position: place(frame.position),
        firstChild: shifted(frame.firstChild),
        firstOutdent: shifted(frame.firstOutdent),
        firstNamesake: shifted(frame.firstNamesake),
      });
    }
    for (const binding of summary.bindings)
      scope.bind(binding.prefix, binding.uri, depth + binding.depth);
    elements.addUsage(summary.usage);

    state.expandedBytes += summary.expandedBytes;
    if (isWatchingAlignment(state)) {
      state.misalignedEndTags += summary.misalignedEndTags ?? 0;
      state.searchedBytes += summary.searchedBytes;
    }
    scanner.log.take(summary.log, (diagnostic) => moved(diagnostic, shift, place));

    const end = place(summary.end);
    const anchors = [...this.anchors, place(summary.lookbehind), end];
    const first = anchors.findLastIndex((anchor) => anchor.offset <= end.offset - LOOKBEHIND_BYTES);
    this.anchors = anchors.slice(Math.max(0, first));
    scanner.jumpTo(end.offset, this.anchors[0]);
    scanner.isAfterTag = summary.lastToken.isTag;
    kernel.setInt(layout.INDENT, summary.lastToken.indent);
    kernel.setInt(layout.SPACE_BEFORE, summary.lastToken.spaceAfter);
  }

  private fitsOuterLevels({ levels, leastIndent, usage }: SegmentSummary): boolean {
    const { scanner } = this;
    const { state } = scanner;
    const { elements, scope, unboundPrefixes } = state;
    // The end of the root is the business of the scanner itself.
    if (levels.length > elements.depth) return false;
    scanner.settleState();

    let { depth } = elements;
    for (const { freePrefixes, hasTwins, endTag } of levels) {
      const uris = freePrefixes.map((prefix) => scope.uriAt(prefix, depth));
      if (freePrefixes.some((prefix, at) => uris[at] === undefined && !unboundPrefixes.has(prefix)))
        return false;
      if (hasTwins && new Set(uris).size < uris.length) return false;
      if (!endTag) break;
      if (endTag.name !== elements.nameAt(depth)) return false;
      if (misalignmentOf(state, depth, endTag.indent, () => endTag.isRepeat) !== 0) return false;
      depth--;
    }

    // The element that stays open notes two kinds of children, and the summary has not their places.
    const { firstOutdent, firstNamesake } = elements.notesAt(depth);
    const hasOutdent = leastIndent !== layout.NO_INDENT && leastIndent <= elements.indentAt(depth);
    const hasNamesake = (usage[elements.nameIdAt(depth)] & layout.USED_AT_OUTER_LEVEL) !== 0;
    return (firstOutdent > 0 || !hasOutdent) && (firstNamesake > 0 || !hasNamesake);
  }
}

function moved(
  diagnostic: Diagnostic,
  shift: number,
  place: (relative: Position) => Position,
): Diagnostic {
  const span = <Moved extends Span>(one: Moved): Moved => ({
    ...one,
    ...place(one),
    endOffset: one.endOffset + shift,
  });
  const { fix } = diagnostic;
  const plain = { ...span(diagnostic), related: diagnostic.related.map(span) };
  if (!fix) return plain;
  const splices = fix.splices.map((one) => ({
    ...one,
    from: one.from + shift,
    to: one.to + shift,
  }));
  return { ...plain, fix: { ...fix, splices } };
}
