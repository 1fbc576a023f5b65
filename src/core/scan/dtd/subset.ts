import { replace, sure } from '../../diagnostics/fault';
import { GREATER_THAN, PERCENT, RIGHT_BRACKET } from '../../text/ascii';
import { END, NOT_FOUND } from '../input';
import { startsDeclaration } from '../syntax/declaration';
import { checkTarget } from '../syntax/instruction';
import type { DtdCursor } from './cursor';
import {
  DECLARATION_KEYWORDS,
  readAttributeList,
  readElementDeclaration,
  readEntityDeclaration,
  readNotationDeclaration,
} from './declarations';
import type { EntityChecker } from './entity-checker';

/** Reads the declarations of the internal or the external subset. */
export class SubsetReader {
  /** Where the latest declaration or reference in the document itself starts. */
  partStart = 0;
  /** For each open INCLUDE section, the depth of the frame where it starts. */
  private sections: number[] = [];

  constructor(
    private readonly cursor: DtdCursor,
    private readonly entities: EntityChecker,
  ) {}

  /**
   * [28b] intSubset and [31] extSubsetDecl. Reads until the document has a "]" or ends; or, for
   * `untilDocument`, until the cursor is back in the document.
   */
  read(untilDocument: boolean): void {
    const { cursor } = this;
    this.sections = [];
    while (cursor.depth > 0 || !untilDocument) {
      const { frame } = cursor;
      frame.at = frame.input.skipSpace(frame.at);
      const byte = cursor.peek();
      if (cursor.depth === 0) {
        this.partStart = frame.at;
        if (byte === RIGHT_BRACKET || byte === END) return;
      }
      cursor.lastLiteral = undefined;
      if (byte === END) this.leaveEntity();
      else if (byte === PERCENT) cursor.enterParameterEntity('between declarations');
      else if (this.sections.length > 0 && cursor.take(']]>')) this.sections.pop();
      else this.readMarkup();
    }
  }

  private leaveEntity(): void {
    const { cursor, sections } = this;
    if (cursor.frame.holdsDeclarations && (sections.at(-1) ?? 0) >= cursor.depth) {
      throw cursor.expected('"]]>" to end the conditional section');
    }
    cursor.leave();
  }

  /** [29] markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl | PI | Comment */
  private readMarkup(): void {
    const { cursor } = this;
    const { location } = cursor.frame;
    if (cursor.sees('<!--')) this.readComment();
    else if (cursor.sees('<?')) this.readInstruction();
    else if (cursor.sees('<![')) this.readConditionalSection();
    else {
      if (!cursor.take('<!')) throw cursor.expected('a declaration such as <!ENTITY …>, or "]>"');
      const keyword = cursor.takeKeyword(...DECLARATION_KEYWORDS);
      if (!keyword) throw cursor.expected('ELEMENT, ATTLIST, ENTITY or NOTATION');
      cursor.requireSpace(keyword);
      if (keyword === 'ELEMENT') readElementDeclaration(cursor);
      else if (keyword === 'ATTLIST') readAttributeList(cursor, this.entities);
      else if (keyword === 'ENTITY') readEntityDeclaration(cursor, location);
      else readNotationDeclaration(cursor);
    }
  }

  private readComment(): void {
    const { cursor } = this;
    const { frame } = cursor;
    const hyphens = frame.input.find('--', frame.at + 4);
    if (hyphens === NOT_FOUND || frame.input.has(hyphens - 2, '<!--')) {
      throw cursor.error('this comment has no "-->" at its end', frame.at, frame.at + 4);
    }
    if (frame.input.at(hyphens + 2) !== GREATER_THAN) {
      const fix = sure('Part the hyphens', replace(hyphens, hyphens + 1, '- '));
      throw cursor.error('a comment cannot hold "--"', hyphens, hyphens + 2, fix);
    }
    frame.at = hyphens + 3;
  }

  private readInstruction(): void {
    const { cursor } = this;
    const { frame } = cursor;
    if (startsDeclaration(frame.input, frame.at)) {
      throw cursor.error('an XML declaration can stand only at the very start of a file');
    }
    const close = frame.input.findMark('?>', frame.at + 2);
    if (close === NOT_FOUND)
      throw cursor.error('this processing instruction has no "?>" at its end');
    const fault = checkTarget(frame.input, frame.at, close);
    if (fault) throw cursor.error(fault.message, fault.from, fault.to, fault.fix);
    frame.at = close + 2;
  }

  /** [61] conditionalSect ::= includeSect | ignoreSect */
  private readConditionalSection(): void {
    const { cursor } = this;
    if (cursor.depth === 0) throw cursor.error('"<![" cannot stand in the internal subset');
    const { depth } = cursor;
    cursor.take('<![');
    cursor.skipSpace();
    // Where the keyword was to come from a file that was not read, the section cannot be used.
    const unknown = cursor.missedDeclarations && cursor.sees('[') ? 'IGNORE' : undefined;
    const keyword = cursor.takeKeyword('INCLUDE', 'IGNORE') ?? unknown;
    if (!keyword) throw cursor.expected('INCLUDE or IGNORE');
    cursor.skipSpace();
    cursor.expect('[', `after ${keyword}`);
    if (keyword === 'INCLUDE') this.sections.push(depth);
    else this.skipIgnored();
  }

  /** [64] ignoreSectContents ::= Ignore ('<![' ignoreSectContents ']]>' Ignore)* */
  private skipIgnored(): void {
    const { cursor } = this;
    for (let open = 1; open > 0;) {
      if (cursor.take('<![')) open++;
      else if (cursor.take(']]>')) open--;
      else if (cursor.peek() !== END) cursor.frame.at++;
      else if (!cursor.frame.holdsDeclarations) cursor.leave();
      else throw cursor.expected('"]]>" to end the ignored section');
    }
  }
}
