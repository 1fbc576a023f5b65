import { CODES } from '../../../diagnostics/codes';
import type { Fault, Place } from '../../../diagnostics/fault';
import { BANG, LESS_THAN, QUESTION } from '../../../text/ascii';
import { isSpace } from '../../../text/characters';
import { asByteString, END } from '../../input';
import type { ScanState } from '../../scan-state';
import type { OutsideRoot } from '../outside-root';
import { browserMarks } from './browser-marks';
import { byteText, type Cause } from './cause';
import { type Conflict, findConflict } from './conflict';
import { jsonEscaped, quotedPrintableText } from './escaped';
import { mimeMessage } from './mime';
import { ofx1 } from './ofx';
import { oldTail } from './old-tail';
import { HTML_NAME, messageBefore, phpMessage } from './server-message';
import { templateAt, templateOutsideRoot } from './template';
import { zeroPadding } from './zero-padding';

const HEAD_BYTES = 512;
/** A template shows itself among its first faults, and a file may have millions. */
const MAX_FAULTS_TRIED = 100;

/**
 * Looks for the one cause behind a crowd of faults: a wrapping, a template, a merge conflict.
 * It is asked only about a document that is known to be broken, so it cannot mistake a sound one,
 * nor slow it. Like a reader, each method may wait for input, and changes nothing until it has it.
 */
export class CauseFinder {
  /** Errors that the scanner has yet to log. */
  readonly unreported: Fault[] = [];
  private readonly causes: Cause[] = [];
  private conflict: Conflict | undefined;
  private start = 0;
  private isHeadTried = false;
  private isPrologTried = false;
  private isTailTried = false;
  private hasFaults = false;
  private faultsTried = 0;

  constructor(
    private readonly state: ScanState,
    private readonly outside: OutsideRoot,
  ) {}

  /** True once so many errors have been tried that a bad reference can reveal no cause. */
  get isSettled(): boolean {
    return this.faultsTried >= MAX_FAULTS_TRIED;
  }

  /** Whether a cause may account for a bad reference or character from `offset` on. */
  mayExplain(offset: number): boolean {
    return this.causes.length > 0 || (this.conflict !== undefined && this.conflict.end >= offset);
  }

  explains(fault: Fault): boolean {
    if (fault.code === 'limit-exceeded') return false;
    return (
      this.conflict?.explains(fault) === true || this.causes.some((cause) => cause.explains(fault))
    );
  }

  /** Before anything is read. Returns whether the start of the file shows a cause. */
  inspectHead(start: number): boolean {
    const { state } = this;
    const { window } = state;
    this.start = start;
    const first = window.skipSpace(start);
    const isMarkup = window.at(first) === LESS_THAN && !this.startsLikePhpMessage(first);
    if (!this.isHeadTried && !isMarkup && window.at(first) !== END) {
      const head = byteText(window, start, first + HEAD_BYTES);
      const place = { from: start, to: start + head.length };
      this.adopt(
        ofx1(state, start) ??
          mimeMessage(state, start, head) ??
          (/^\s*(b?["']|\\)/.test(head) ? jsonEscaped(state, start, place) : undefined) ??
          templateOutsideRoot(state, start) ??
          messageBefore(state, start),
      );
    }
    this.isHeadTried = true;
    return this.causes.length > 0;
  }

  /** Outside the root: the end of what is to be set aside at `from`, if anything is. */
  setAsideEnd(from: number): number | undefined {
    if (this.outside.isBeforeRoot) {
      if (!this.isPrologTried) this.inspectProlog(from);
    } else if (!this.isTailTried) this.inspectTail(from);
    for (const { setAside = [] } of this.causes) {
      const place = setAside.find((one) => one.from === from && one.to > from);
      if (place) return place.to;
    }
    return undefined;
  }

  /** After a construct has been read, and before its faults are logged. */
  review(from: number, to: number, hasBadCharacters: boolean): void {
    const { state, outside } = this;
    if (state.faults.length === 0 && !outside.hasStrayText && !hasBadCharacters && !state.cut)
      return;
    const construct = { from, to };
    const errors = state.faults.filter(
      ({ code }) => CODES[code].severity === 'error' && code !== 'not-microxml',
    );
    const isBroken = errors.length > 0 || outside.hasStrayText || state.cut !== undefined;
    const padding = hasBadCharacters ? zeroPadding(state, construct) : undefined;
    const conflicts = isBroken ? this.conflictsIn(construct, errors) : [];
    const isOpen = isBroken && !padding && conflicts.length === 0;
    const cause = isOpen ? this.causeOf(construct, errors) : undefined;

    if (padding && !this.explains(padding.fault)) this.adopt(padding);
    for (const conflict of conflicts) this.unreported.push(conflict.fault);
    this.conflict = conflicts.at(-1) ?? this.conflict;
    this.adopt(cause);
    this.hasFaults ||= isBroken;
    if (isBroken) this.faultsTried += Math.max(1, errors.length);
  }

  private adopt(cause: Cause | undefined): void {
    if (!cause) return;
    this.causes.push(cause);
    this.unreported.push(cause.fault);
  }

  /** `<br />` is a whole document, so with anything but a comment after it, this one is broken. */
  private startsLikePhpMessage(at: number): boolean {
    const { window } = this.state;
    return window.has(at, '<br />') && this.isOutOfPlace(window.skipSpace(at + '<br />'.length));
  }

  /** Whether what starts at `at` cannot follow a root element. */
  private isOutOfPlace(at: number): boolean {
    const { window } = this.state;
    if (window.at(at) !== LESS_THAN) return window.at(at) !== END;
    return window.at(at + 1) !== BANG && window.at(at + 1) !== QUESTION;
  }

  /** Where the construct at `from` starts, apart from white space; undefined if it is only that. */
  private solidStart(from: number): number | undefined {
    const { window } = this.state;
    let at = from;
    while (at < from + HEAD_BYTES && isSpace(window.at(at))) at++;
    const isBlank = isSpace(window.at(at)) || (at > from && window.at(at) === LESS_THAN);
    return isBlank || window.at(at) === END ? undefined : at;
  }

  /** A script may print its declaration first, and a warning after that. */
  private inspectProlog(from: number): void {
    const { state } = this;
    const at = this.solidStart(from);
    if (at === undefined || (state.window.at(at) === LESS_THAN && !this.startsLikePhpMessage(at)))
      return;
    if (this.causes.length === 0) this.adoptOutside(from, phpMessage(state, at, 'before'));
    this.isPrologTried = true;
  }

  /** For a cause whose bytes are set aside, along with the white space from `from` on. */
  private adoptOutside(from: number, cause: Cause | undefined): void {
    if (cause && !this.explains(cause.fault))
      this.adopt({ ...cause, setAside: [{ from, to: cause.fault.to }] });
  }

  private inspectTail(from: number): void {
    const { state, outside } = this;
    const { window } = state;
    const at = this.solidStart(from);
    if (at === undefined || !this.isOutOfPlace(at)) return;
    const isTag = window.at(at) === LESS_THAN;
    // A stream of documents, one after the other, is not held up.
    const isNextDocument = isTag && window.has(at + 1, asByteString(outside.rootName));
    if (!isNextDocument && outside.isInFirstRoot && !this.conflict) {
      const cause =
        phpMessage(state, at, 'after') ??
        (this.hasFaults ? undefined : oldTail(state, at, outside.rootName));
      this.adoptOutside(from, cause);
    }
    this.isTailTried = true;
  }

  private conflictsIn(construct: Place, errors: readonly Fault[]): Conflict[] {
    const { state } = this;
    // A marker ends the tag that it stands in.
    const endsEarly = errors.some(
      ({ code }) => code.startsWith('unclosed-') && code !== 'unclosed-element',
    );
    const to = endsEarly ? state.window.skipSpace(construct.to) + 1 : construct.to;
    const conflicts: Conflict[] = [];
    for (let from = Math.max(construct.from, this.conflict?.end ?? 0); ;) {
      const conflict = findConflict(state, { from, to }, this.start, construct.from);
      if (!conflict) return conflicts;
      conflicts.push(conflict);
      from = conflict.end;
    }
  }

  private causeOf(construct: Place, errors: readonly Fault[]): Cause | undefined {
    const { state, outside } = this;
    if (this.faultsTried >= MAX_FAULTS_TRIED) return undefined;
    const isFirst =
      !this.hasFaults && this.causes.length === 0 && state.floor(construct.from) === 0;
    let cause = isFirst ? this.wrapping(construct) : undefined;
    // A strict reader reports stray text at once, and any other when it has ended.
    const isStray = outside.hasStrayText || (state.options.strict && state.outsideNow);
    if (isStray && this.causes.length === 0 && !this.conflict)
      cause ??= templateOutsideRoot(state, construct.from);
    for (const fault of errors.slice(0, MAX_FAULTS_TRIED))
      if (!this.explains(fault)) cause ??= templateAt(state, construct, fault);
    return cause;
  }

  /** A cause that has shaped the whole file, judged at the first fault. */
  private wrapping(construct: Place): Cause | undefined {
    const { state, start, outside } = this;
    const { window } = state;
    const first = window.skipSpace(start);
    const escaped =
      jsonEscaped(state, start, construct) ?? quotedPrintableText(state, start, construct);
    if (escaped) return escaped;
    if (window.has(first, '<OFX>')) return ofx1(state, start);
    if (outside.isBeforeRoot) {
      if (window.has(first, '<?php')) return templateOutsideRoot(state, start);
      const isAtMark = [construct.from, construct.to].some(
        (at) => window.at(window.skipSpace(at)) !== LESS_THAN,
      );
      return isAtMark ? browserMarks(state, start) : undefined;
    }
    return HTML_NAME.test(outside.rootName) ? messageBefore(state, start) : undefined;
  }
}
