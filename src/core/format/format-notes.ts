// What the user should know about a document that was formatted.
import { type ByteSource, readBytes } from '../text/byte-source';
import type { Diagnostic, Position } from '../diagnostics/diagnostic';
import { clip, counted, quoted } from '../diagnostics/wording';
import { advancePosition, FIRST_POSITION } from '../text/position';
import { decodeUtf8 } from '../text/unicode/utf8';
import type { SparseText } from './layout-plan';

const MAX_NOTES = 20;
/** Two words, a word that leads into something, or a phrase in a script that has no spaces. */
const PROSE = /\p{L}\S*\s+\S*\p{L}|\p{L}{2}[:.,]|\p{Lo}{3}/u;

function positionAt(source: ByteSource, offset: number, from = FIRST_POSITION): Position {
  let position = from;
  while (position.offset < offset) {
    const count = Math.min(offset - position.offset, 1 << 20);
    const bytes = readBytes(source, position.offset, position.offset + count + 3);
    position = advancePosition(position, bytes, count);
  }
  return position;
}

/** Says where stray text keeps a large element from being indented. A paragraph's text is not stray. */
export function strayTextNotes(source: ByteSource, strays: readonly SparseText[]): Diagnostic[] {
  const notes: Diagnostic[] = [];
  let position = FIRST_POSITION;
  for (const stray of strays.toSorted((left, right) => left.offset - right.offset)) {
    const { offset, element, elementsInside, standsAlone } = stray;
    const text = decodeUtf8(readBytes(source, offset, offset + 4096));
    const shown = /[^ \t\r\n][^<]*/.exec(text);
    const isProse = PROSE.test(shown?.[0] ?? '');
    if (!shown || (isProse && !standsAlone)) continue;
    position = positionAt(source, offset + shown.index, position);
    const reason = 'white space next to text is content, so it is left alone';
    notes.push({
      severity: 'note',
      code: 'not-indented',
      message: `the text ${quoted(shown[0].trimEnd())} keeps <${clip(element)}>, with ${counted(elementsInside, 'element')} inside, from being indented`,
      help: isProse ? reason : `${reason}; delete the text if it does not belong there`,
      ...position,
      endOffset: position.offset + 1,
      related: [],
    });
    if (notes.length === MAX_NOTES) break;
  }
  return notes;
}

export function signatureWarning(source: ByteSource, offset: number): Diagnostic {
  return {
    severity: 'warning',
    code: 'signed-document',
    message: 'the document is signed, and a change of white space makes the signature invalid',
    help: 'use the formatted text only for reading, or sign it again',
    ...positionAt(source, offset),
    endOffset: offset + 1,
    related: [],
  };
}

/** The note for a broken document that reads differently each time it is laid out. */
export function unsettledNote(firstError: Diagnostic | undefined): Diagnostic {
  const { offset, line, column } = firstError ?? FIRST_POSITION;
  return {
    severity: 'note',
    code: 'not-indented',
    message: 'the layout was left as it is, because the errors leave the structure in doubt',
    help: 'fix the errors first',
    offset,
    line,
    column,
    endOffset: offset,
    related: [],
  };
}
