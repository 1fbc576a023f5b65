/** A value is shown decoded, and comes back as the user left it. Only what differs is written. */
import { readBytes } from '../text/byte-source';
import type { Splice } from '../diagnostics/diagnostic';
import { CR, LF } from '../text/ascii';
import { isQualifiedName } from '../text/characters';
import { decodeValue, type Dtd, normalizeLineEnds, REFERENCE } from '../content/text';
import { irregularIn, MappedText, type Piece, type Syntax } from '../content/mapped-text';
import type { DocumentReader } from '../content/document-reader';
import type { ByteRange } from '../text/position';
import { decodeUtf8 } from '../text/unicode/utf8';
import { escapeXml, type EscapeOptions } from '../format/escape';
import { firstLineEnd, lineEndOf } from '../format/line-ends';
import { EditError } from './edit';
import { hunksBetween, type Atom, type Hunk } from './text-difference';

/** XML 1.1 takes two of these for line ends, and allows the others only as references. */
const REFERENCED_IN_XML_11 = /[\x7f-\x9f\u2028]/g;
const [CDATA_START, CDATA_END] = ['<![CDATA[', ']]>'];

/** Where a value is written, without its quotes or delimiters. */
export interface WrittenValue extends ByteRange {
  readonly syntax: Syntax;
  readonly quote?: string;
}

/** What the user sees as one thing, and the source that goes when it is deleted. */
interface Shown extends Atom {
  readonly pieces: readonly Piece[];
}

/** The splices that make a value, which reads as `before`, read as `after`. */
export function retype(
  { source, index }: DocumentReader,
  value: WrittenValue,
  before: string,
  after: string,
): Splice[] {
  const { dtd } = index;
  const bytes = readBytes(source, value.from, value.to);
  const irregular =
    value.syntax === 'text' ? irregularIn(index, value.from, value.to, value.from) : [];
  const mapped = new MappedText(bytes, 0, bytes.length, value.syntax, dtd, irregular);
  // A text field turns each CR into LF, which is no change that the user made.
  const inField = (text: string): string => (after.includes('\r') ? text : normalizeLineEnds(text));
  const atoms = atomsOf(mapped, inField(before), inField);
  const unresolved = new Set(
    mapped.pieces.filter(({ kind }) => kind === 'unresolved').map(({ text }) => text),
  );

  const splices: Splice[] = [];
  const add = (from: number, to: number, insert: string): void => {
    const last = splices.at(-1);
    if (last?.to !== from) splices.push({ from, to, insert });
    else splices[splices.length - 1] = { from: last.from, to, insert: last.insert + insert };
  };
  for (const { from, to, insert, lead } of withSafeSeams(atoms, after, value.syntax)) {
    const removed = atoms.slice(from, to).flatMap(({ pieces }) => pieces);
    for (const piece of removed) if (value.syntax === 'text') requireNoMarkup(bytes, piece, dtd);
    const { at, isInCdata } = placeOf(removed.at(0), atoms[from - 1], atoms[from], mapped);
    const isRenamed = removed.length === 1 && removed[0].kind === 'unresolved';
    let written = insert;
    if (isInCdata) written = inCdata(dtd, insert, lead);
    else if (value.syntax !== 'literal' && !(isRenamed && isUnresolved(insert, dtd)))
      written = aroundReferences(insert, unresolved, (text) =>
        escaped(dtd, text, { attribute: value.syntax === 'attribute' }, value.quote),
      );
    if (written.includes('\n')) {
      const lineEnd = firstLineEnd(bytes.subarray(at)) ?? firstLineEnd(bytes) ?? lineEndOf(source);
      written = written.replaceAll('\n', lineEnd);
    }
    if (written !== '') add(at, at, written);
    for (const piece of removed) add(piece.from, piece.to, '');
  }
  return splices.map((splice) => ({
    from: value.from + splice.from,
    to: value.from + splice.to,
    insert: withLineEndsApart(bytes, splice),
  }));
}

/** Quotes are left as they are typed, unless they would end the value. */
export function escaped(dtd: Dtd, text: string, options: EscapeOptions, quote?: string): string {
  const result = escapeXml(text, options);
  if (!result.ok) throw new EditError(`${result.message}.`);
  const written = dtd.isVersion11
    ? result.text.replace(REFERENCED_IN_XML_11, (character) => `&#${character.charCodeAt(0)};`)
    : result.text;
  return written.replace(/&(quot|apos);/g, (reference, name) => {
    const character = name === 'quot' ? '"' : "'";
    return character === quote ? reference : character;
  });
}

/** Source that shows as nothing, such as CDATA marks or a stray tag, is in no atom, and so it stays. */
function atomsOf(mapped: MappedText, shown: string, inField: (text: string) => string): Shown[] {
  const atoms: Shown[] = [];
  let previous = '';
  for (const piece of mapped.characters()) {
    if (piece.text === '') continue;
    const isSpecial = piece.kind !== 'plain' || piece.text === '>';
    const atom = { text: inField(piece.text), isSpecial, pieces: [piece] };
    const isCrLf = previous.endsWith('\r') && piece.text.startsWith('\n') && inField('\r') === '\n';
    if (!isCrLf) atoms.push(atom);
    else {
      const [last] = atoms.splice(-1);
      atoms.push(joined([last, atom], last.text + atom.text.slice(1)));
    }
    previous = piece.text;
  }
  // What is shown may still differ: the DTD can collapse an attribute's spaces.
  for (const { from, to, insert } of hunksBetween(atoms, shown).reverse()) {
    const differing = atoms.slice(from, to);
    if (differing.length === 0)
      throw new EditError('This value is not written as it reads. Change it in the source.');
    const isSpace = (atom: Shown | undefined): boolean => atom?.text === ' ';
    if (insert !== '') atoms.splice(from, to - from, joined(differing, insert));
    else if (to < atoms.length && isSpace(atoms[from - 1]) && differing.every(isSpace))
      atoms.splice(from - 1, to - from + 1, joined([atoms[from - 1], ...differing], ' '));
    else if (from > 0 && isSpace(atoms[to]) && differing.every(isSpace))
      atoms.splice(from, to - from + 1, joined([...differing, atoms[to]], ' '));
    else atoms.splice(from, to - from);
  }
  return atoms;
}

function joined(atoms: readonly Shown[], text: string): Shown {
  return { text, isSpecial: true, pieces: atoms.flatMap(({ pieces }) => pieces) };
}

/**
 * The changes, widened to a neighbour that they would turn into markup: the ">" of a new "]]>", or a
 * bare "&" or "<". `lead` is the two characters that come before a change.
 */
function withSafeSeams(
  atoms: readonly Shown[],
  text: string,
  syntax: Syntax,
): (Hunk & { lead: string })[] {
  const hunks = hunksBetween(atoms, text);
  const safe: (Hunk & { lead: string })[] = [];
  const isBare = (atom: number, characters: string): boolean =>
    syntax !== 'literal' &&
    atoms[atom].pieces[0].kind === 'plain' &&
    characters.includes(atoms[atom].text);
  let [atom, at, changeEnd] = [0, 0, -Infinity];
  const change = (hunk: Hunk): void => {
    safe.push({ ...hunk, lead: text.slice(Math.max(0, at - 2), at) });
    atom = hunk.to;
    changeEnd = at += hunk.insert.length;
  };
  for (const next of [...hunks, undefined]) {
    while (atom < (next?.from ?? atoms.length)) {
      const endsCdata =
        syntax === 'text' && at - changeEnd < 2 && isBare(atom, '>') && text.endsWith(']]', at);
      const startsMarkup =
        atom + 1 === next?.from && isBare(atom, '&<') && !atoms[atom].pieces[0].isInCdata;
      if (endsCdata || startsMarkup) change({ from: atom, to: atom + 1, insert: atoms[atom].text });
      else at += atoms[atom++].text.length;
    }
    if (next) change(next);
  }
  return safe;
}

/** New text goes where the old was. Between two atoms, it joins the one that is in a CDATA section. */
function placeOf(
  replaced: Piece | undefined,
  before: Shown | undefined,
  after: Shown | undefined,
  { pieces }: MappedText,
): { at: number; isInCdata: boolean } {
  const [left, right] = [before?.pieces.at(-1), after?.pieces.at(0)];
  const next = replaced ?? (!left || (right?.isInCdata && !left.isInCdata) ? right : undefined);
  if (next) return { at: next.from, isInCdata: next.isInCdata };
  const last = left ?? pieces.find(({ isInCdata }) => isInCdata);
  return { at: last?.to ?? 0, isInCdata: last?.isInCdata ?? false };
}

/** What a section cannot hold stands between two sections. */
function inCdata(dtd: Dtd, text: string, lead: string): string {
  return text.replace(/[^ -=?-~]/gu, (character, at: number) => {
    if (character === '>') {
      const isEnd = (lead + text.slice(Math.max(0, at - 2), at)).endsWith(']]');
      return isEnd ? `${CDATA_END}${CDATA_START}>` : character;
    }
    const written = escaped(dtd, character, {});
    return written === character ? character : CDATA_END + written + CDATA_START;
  });
}

function isUnresolved(text: string, dtd: Dtd): boolean {
  return (
    /^&.+;$/.test(text) &&
    isQualifiedName(text.slice(1, -1)) &&
    decodeValue(text, 'text', dtd) === text
  );
}

/** An unresolved reference is shown as it is written, so one that is moved or repeated stays a reference. */
function aroundReferences(
  text: string,
  references: ReadonlySet<string>,
  escape: (text: string) => string,
): string {
  let [written, taken] = ['', 0];
  for (const { 0: reference, index } of text.matchAll(REFERENCE)) {
    if (!references.has(reference)) continue;
    written += escape(text.slice(taken, index)) + reference;
    taken = index + reference.length;
  }
  return written + escape(text.slice(taken));
}

/**
 * Refuses to edit inside an entity that holds markup: only its text is shown, so its elements
 * would be lost.
 */
function requireNoMarkup(bytes: Uint8Array, { kind, from, to, text }: Piece, dtd: Dtd): void {
  const reference = decodeUtf8(bytes, from, to);
  if (kind === 'reference' && decodeValue(reference, 'attribute', dtd).length > text.length)
    throw new EditError(
      `That text comes from ${reference}, which holds markup. Change it in the source.`,
    );
}

/** A CR and an LF that come to stand together would read as one line end, so another CR parts them. */
function withLineEndsApart(bytes: Uint8Array, { from, to, insert }: Splice): string {
  const isAfterCr = bytes[from - 1] === CR;
  if (insert === '') return isAfterCr && bytes[to] === LF ? '\r' : '';
  const head = isAfterCr && insert.startsWith('\n') ? '\r' : '';
  return head + insert + (insert.endsWith('\r') && bytes[to] === LF ? '\r' : '');
}
