import { type Fault, guess, insert, replace, sure } from '../../diagnostics/fault';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { GREATER_THAN, LEFT_BRACKET, LESS_THAN, RIGHT_BRACKET } from '../../text/ascii';
import { isQuote } from '../../text/characters';
import { END, type ScanInput, NOT_FOUND } from '../input';
import { commentOut } from '../recovery/comment-out';
import { type DtdCursor, DtdError } from './cursor';
import { DECLARATION_KEYWORDS, readExternalId } from './declarations';
import type { ExternalId } from './dtd';
import type { EntityChecker } from './entity-checker';
import { readOrRecall } from './remembered-subset';
import { SubsetReader } from './subset';

/** What can follow the name and the external identifier. */
const HEAD_ENDS = [LEFT_BRACKET, GREATER_THAN, LESS_THAN, END];
/** The end of a declaration or of the head, with the start of what comes next. */
const DECLARATION_END = />\s*(<!|\]\s*>|[\r\n]\s*<)|\s\[\s*<!/;
const MAX_RUNAWAY_BYTES = 4096;

/**
 * [28] doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' intSubset ']' S?)? '>'
 *
 * After a fault it goes on with the next declaration, and it ends at the first tag of the body
 * at the latest, so a broken DOCTYPE never hides the document.
 */
export class DoctypeReader {
  private readonly subset: SubsetReader;
  private readonly input: ScanInput;
  private readonly start: number;
  private name = '';

  constructor(
    private readonly cursor: DtdCursor,
    entities: EntityChecker,
  ) {
    this.subset = new SubsetReader(cursor, entities);
    this.input = cursor.frame.input;
    this.start = cursor.frame.at;
  }

  /** Returns the offset after the DOCTYPE. */
  read(): number {
    const { cursor } = this;
    const { dtd, frame } = cursor;
    let idEnd = this.start;
    let idFrom = this.start;
    const headFault = this.attempt(() => {
      idFrom = this.readName();
      const id = this.readId();
      idEnd = this.input.skipSpaceBack(frame.at, idFrom);
      dtd.doctype = { name: this.name, ...id };
      dtd.hasExternalParts = id.systemId !== undefined;
    });
    if (headFault) this.recoverHead(headFault);
    const hasSubset = this.takeSubsetStart();
    const isSubsetClosed = !hasSubset || this.readInternalSubset();
    if (isSubsetClosed && !cursor.take('>') && !headFault) this.missingEnd('>');
    const end = frame.at;
    const readExternal = (): void => this.readExternalSubset(idFrom, idEnd);
    if (hasSubset || !dtd.hasExternalParts || cursor.faults.length > 0) readExternal();
    else readOrRecall(cursor, readExternal);
    return end;
  }

  /** `from` and `to` are the place of its identifier, where its faults are shown. */
  private readExternalSubset(from: number, to: number): void {
    const { cursor } = this;
    const { doctype } = cursor.dtd;
    if (doctype?.systemId === undefined) return;
    const file = {
      ...doctype,
      text: undefined,
      notation: undefined,
      base: undefined,
      isExternallyDeclared: false,
    };
    const fault = this.attempt(() => {
      if (cursor.enterFile(file, from, to, true)) this.subset.read(true);
    });
    if (fault) this.report(fault);
  }

  private attempt(read: () => void): Fault | undefined {
    const { cursor } = this;
    try {
      read();
      return undefined;
    } catch (error) {
      if (!(error instanceof DtdError)) throw error;
      // An external declaration that leans on a file that was not read cannot be judged.
      const isExcused = cursor.isInExternalFile && cursor.dtd.unread?.startsWith('%') === false;
      const fault = cursor.depth === 0 ? (this.runawayLiteral() ?? error.fault) : error.fault;
      cursor.leaveAll();
      return isExcused ? { ...fault, code: 'dtd-not-read' } : fault;
    }
  }

  private report(fault: Fault): void {
    this.cursor.faults.push(fault);
    if (fault.code !== 'dtd-not-read') this.cursor.dtd.isBroken = true;
  }

  private readName(): number {
    const { cursor, input, start } = this;
    if (!cursor.take('<!DOCTYPE')) {
      cursor.frame.at = input.skipName(input.skipSpace(start + (input.has(start, '<!') ? 2 : 1)));
      const fix = sure('Write <!DOCTYPE', replace(start, cursor.frame.at, '<!DOCTYPE'));
      this.report(
        cursor.error('it must start with "<!DOCTYPE", just so', start, cursor.frame.at, fix).fault,
      );
    }
    cursor.requireSpace('DOCTYPE');
    this.name = cursor.name('the name of the root element');
    cursor.skipSpace();
    return cursor.frame.at;
  }

  private readId(): ExternalId {
    const { cursor } = this;
    const isOver = (): boolean => HEAD_ENDS.includes(cursor.peek());
    if (isOver()) return { publicId: undefined, systemId: undefined };
    const id = readExternalId(cursor);
    cursor.skipSpace();
    if (!isOver()) throw cursor.expected('"[" or ">"');
    return id;
  }

  /** A literal that holds the end of its declaration has lost its closing quote. */
  private runawayLiteral(): Fault | undefined {
    const { cursor, input } = this;
    const literal = cursor.lastLiteral;
    if (literal?.input !== input) return undefined;
    const text = input.text(literal.from, Math.min(literal.to, literal.from + MAX_RUNAWAY_BYTES));
    const match = DECLARATION_END.exec(text);
    const isLast = literal.to === input.end || cursor.frame.at > literal.to;
    if (!match || (!isLast && !match[0].includes('<!'))) return undefined;
    const quote = input.text(literal.from - 1, literal.from);
    const end = literal.from + encodeUtf8(text.slice(0, match.index)).length;
    const fix = guess('Close the quotes', insert(end, quote));
    return cursor.error('this text has no closing quote', literal.from - 1, literal.from, fix)
      .fault;
  }

  private recoverHead(fault: Fault): void {
    const { input, start } = this;
    let at = start + 2;
    while (!HEAD_ENDS.includes(input.at(at))) at++;
    this.cursor.frame.at = at;
    const isWhole = input.at(at) === GREATER_THAN;
    const fix = isWhole
      ? guess('Turn the DOCTYPE into a comment', commentOut(input, start, at + 1))
      : guess(
          'Keep the rest as a comment',
          commentOut(input, start, at),
          insert(at, `<!DOCTYPE ${this.name || 'root'} `),
        );
    this.report({ fix, ...fault });
  }

  private takeSubsetStart(): boolean {
    const { cursor, input } = this;
    if (cursor.take('[')) return true;
    if (!cursor.sees('<!') || cursor.sees('<!--')) return false;
    const at = input.skipSpaceBack(cursor.frame.at, this.start);
    const fix = sure('Add "["', insert(at, ' ['));
    if (!cursor.dtd.isBroken)
      this.report(cursor.error('a "[" must stand before the declarations', at - 1, at, fix).fault);
    return true;
  }

  /** Returns whether the subset had its "]". */
  private readInternalSubset(): boolean {
    const { cursor, input, subset } = this;
    const { frame } = cursor;
    for (;;) {
      const fault = this.attempt(() => subset.read(false));
      const from = subset.partStart;
      if (!fault && cursor.take(']')) {
        frame.at = input.skipSpace(frame.at);
        return true;
      }
      const next = input.at(from) === GREATER_THAN ? input.skipSpace(from + 1) : from;
      if (!fault || this.startsBody(next)) {
        frame.at = from;
        this.missingEnd(next > from ? ']' : ']>');
        if (next > from) frame.at = from + 1;
        return false;
      }
      frame.at = this.nextPart(from, fault);
      const to = input.skipSpaceBack(frame.at, from);
      this.report({
        fix: guess('Turn the declaration into a comment', commentOut(input, from, to)),
        ...fault,
      });
      if (input.at(frame.at) === END || this.startsBody(frame.at)) return false;
    }
  }

  private startsBody(at: number): boolean {
    const { input } = this;
    if (input.at(at) !== LESS_THAN) return false;
    const nameEnd = input.skipName(at + 1);
    const name = input.text(at + 1, nameEnd);
    return name !== '' && !DECLARATION_KEYWORDS.includes(name);
  }

  /** Where to go on after a fault in the declaration at `from`. */
  private nextPart(from: number, fault: Fault): number {
    const { input } = this;
    if (input.has(from, '<!--') && fault.from > from) {
      const close = input.findMark('-->', fault.from);
      if (close !== NOT_FOUND) return close + 3;
    }
    for (let at = input.after(from); ; at++) {
      const byte = input.at(at);
      if (byte === END || (byte === RIGHT_BRACKET && this.endsSubset(at))) return at;
      if (byte !== LESS_THAN || isQuote(input.at(at - 1))) continue;
      if (input.has(at, '<!') || input.has(at, '<?')) return at;
      const isRoot = input.text(at + 1, input.skipName(at + 1)) === this.name;
      if (this.startsBody(at) && (isRoot || input.indentAt(at, from) === 0)) return at;
    }
  }

  private endsSubset(at: number): boolean {
    const { input } = this;
    const next = input.skipSpace(at + 1);
    return input.at(next) === GREATER_THAN && input.at(at - 1) !== RIGHT_BRACKET;
  }

  private missingEnd(missing: string): void {
    const { cursor, input, start } = this;
    const { frame } = cursor;
    const at = input.skipSpaceBack(frame.at, start);
    const isJunk = missing === '>' && cursor.peek() !== LESS_THAN && cursor.peek() !== END;
    if (isJunk) {
      const { fault } = cursor.expected('">" after "]"');
      const from = frame.at;
      frame.at = input.findAngleBracket(from);
      const junk = commentOut(input, from, frame.at);
      const hasEnd = cursor.take('>');
      const fix = guess(
        'Keep the rest as a comment',
        insert(from, '>'),
        junk,
        hasEnd ? [replace(frame.at - 1, frame.at, '')] : [],
      );
      this.report({ ...fault, fix });
      return;
    }
    const place = missing === ']' ? frame.at : at;
    const fix = sure(`Add "${missing}"`, insert(place, missing));
    const { fault } = cursor.error(
      `its end, "${missing}", is missing here`,
      Math.max(start, place - 1),
      place,
      fix,
    );
    this.report({ ...fault, help: `write "${missing}"` });
    frame.at = place;
  }
}
