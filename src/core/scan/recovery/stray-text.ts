import type { Position, Splice } from '../../diagnostics/diagnostic';
import { type Fault, insert, sure } from '../../diagnostics/fault';
import { quoted } from '../../diagnostics/wording';
import { isInvisible } from '../../text/unicode/describe';
import { codePointAt, sequenceLength } from '../../text/unicode/utf8';
import { HYPHEN, SPACE } from '../../text/ascii';
import { isXmlCharacter } from '../../text/characters';
import type { ScanWindow } from '../scan-window';
import { invisibleCharacter } from '../syntax/names';

/** Past this the text is no slip but another kind of file, and no fix is offered. */
const MAX_MENDS = 100_000;

/** One run of text outside the root element, gathered from the pieces that it arrives in. */
export class StrayText {
  /** The end of the last piece. */
  end: number;
  /** The first and last character that is not white space; `position` is undefined without one. */
  position: Position | undefined;
  isVisible = false;
  private to = 0;
  private first = 0;
  private excerpt = '';
  private readonly hyphens: Splice[] = [];

  constructor(from: number) {
    this.end = from;
  }

  add(window: ScanWindow, from: number, to: number): void {
    const { bytes, base } = window;
    for (let at = from; at < to;) {
      const length = sequenceLength(bytes, at - base, to - base);
      const codePoint = length > 0 ? codePointAt(bytes, at - base) : 0;
      // Forbidden characters and invalid bytes have diagnostics of their own.
      if (codePoint > SPACE && isXmlCharacter(codePoint)) {
        if (!this.position) {
          this.position = window.locate(at);
          this.first = codePoint;
          this.excerpt = window.text(at, Math.min(to, at + 200)).trimEnd();
        }
        const followsHyphen =
          codePoint === HYPHEN && this.to === at && bytes[at - base - 1] === HYPHEN;
        if (followsHyphen && this.hyphens.length < MAX_MENDS) this.hyphens.push(insert(at, ' '));
        this.isVisible ||= !isInvisible(codePoint);
        this.to = at + length;
      }
      at += length || 1;
    }
    this.end = to;
  }

  /** `alsoMend` moves a declaration that the text stands in front of. */
  fault(where: 'before' | 'after', alsoMend: Splice[] = []): Fault | undefined {
    const { position, to } = this;
    if (!position) return undefined;
    const from = position.offset;
    if (!this.isVisible) {
      const fix = sure('Delete it', { from, to, insert: '' });
      return {
        ...invisibleCharacter(this.first, from, `${where} the root element`),
        to,
        position,
        help: 'delete it',
        fix,
      };
    }
    const isNotice = /style (information|sheet)/i.test(this.excerpt);
    const comment = [insert(from, '<!-- '), ...this.hyphens, insert(to, ' -->')];
    return {
      code: 'text-outside-root',
      from,
      to,
      position,
      message: `text stands ${where} the root element: ${quoted(this.excerpt)}`,
      help: isNotice
        ? "delete it, or turn it into a comment; it is a browser's notice, saved along with the XML"
        : 'delete it, turn it into a comment, or move it inside the root element',
      fix:
        this.hyphens.length < MAX_MENDS
          ? sure('Turn it into a comment', alsoMend, comment)
          : undefined,
    };
  }
}
