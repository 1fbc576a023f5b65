import { readBytes } from '../text/byte-source';
import type { Splice } from '../diagnostics/diagnostic';
import { quoted } from '../diagnostics/wording';
import { isQualifiedName } from '../text/characters';
import { prefixOf } from '../content/names';
import type { TreeNode } from '../index/child-list';
import type { DocumentReader } from '../content/document-reader';
import type { ByteRange } from '../text/position';
import { byteLength, decodeUtf8, encodeUtf8 } from '../text/unicode/utf8';
import { lineEndOf } from '../format/line-ends';
import { EditError, requireSmall } from './edit';
import { escaped, retype } from './retype';

/** How far to look for the white space around a name or a value. */
const NEARBY_BYTES = 256;
const MAX_VALUE_LENGTH = 20e6;

const COMMENT = /^(<!--)[^]*(-->)$/;
const INSTRUCTION = /^(<\?[^ \t\r\n]+[ \t\r\n]+)[^]*(\?>)$/;

export function textBetween({ source }: DocumentReader, from: number, to: number): string {
  return decodeUtf8(readBytes(source, Math.max(0, from), to));
}

/** The name must be valid, and its prefix declared at `row`. */
export function requireName(reader: DocumentReader, row: number, name: string): void {
  if (!isQualifiedName(name)) {
    const rule = 'Start with a letter or "_", and go on with letters, digits, "-", "_" or ".".';
    throw new EditError(`${quoted(name)} is not a valid name. ${rule}`);
  }
  const prefix = prefixOf(name);
  if (!['', 'xml', 'xmlns'].includes(prefix) && !reader.namespaces(row).has(prefix))
    throw new EditError(`The prefix ${quoted(prefix)} is not declared here.`);
}

/** Where the start tag ends in "/>", if it does. */
export function emptyTagEnd(reader: DocumentReader, row: number): number | undefined {
  const { end } = reader.startTag(row);
  const isEmpty = end === reader.index.end(row) && textBetween(reader, end - 2, end) === '/>';
  return isEmpty ? end - 2 : undefined;
}

/** Keeps the attribute's place and quotes. A new one goes last. */
export function setAttribute(
  reader: DocumentReader,
  row: number,
  name: string,
  value: string,
): Splice[] {
  const { index } = reader;
  const written = reader.startTag(row).attributes.filter(({ defaulted }) => !defaulted);
  const known = written.find((attribute) => attribute.name === name);
  if (known?.value === value) return [];
  const model = known ?? written.at(-1);
  const quote = model && textBetween(reader, model.to - 1, model.to) === "'" ? "'" : '"';
  const literal = quote + escaped(index.dtd, value, { attribute: true }, quote) + quote;
  if (!known) {
    requireName(reader, row, name);
    const at = model?.to ?? index.start(row) + 1 + byteLength(index.name(row));
    return [{ from: at, to: at, insert: ` ${name}=${literal}` }];
  }
  const afterName = known.from + byteLength(name);
  const equals = /^\s*=\s*/.exec(
    textBetween(reader, afterName, Math.min(known.to, afterName + NEARBY_BYTES)),
  );
  const from = afterName + (equals?.[0].length ?? 0);
  const isQuoted = known.to - from >= 2 && textBetween(reader, from, from + 1) === quote;
  if (equals && isQuoted && textBetween(reader, known.to - 1, known.to) === quote) {
    const inQuotes = { from: from + 1, to: known.to - 1, syntax: 'attribute', quote } as const;
    return retype(reader, inQuotes, known.value, value);
  }
  return [{ from, to: known.to, insert: equals ? literal : `=${literal}` }];
}

export function removeAttribute(reader: DocumentReader, row: number, name: string): Splice[] {
  const known = reader.startTag(row).attributes.find((one) => one.name === name && !one.defaulted);
  if (!known) return [];
  const gap =
    /[ \t\r\n]*$/.exec(textBetween(reader, known.from - NEARBY_BYTES, known.from))?.[0] ?? '';
  return [{ from: known.from - gap.length, to: known.to, insert: '' }];
}

/** For text, a comment, an instruction's data, or an element that holds nothing but text. */
export function setText(reader: DocumentReader, node: TreeNode, text: string): Splice[] {
  const { index } = reader;
  const { row } = node;
  const kind = node.part === 'node' ? index.kind(row) : 'text';
  const span = reader.spanOf(node);
  requireSmall(span.to - span.from, 'replaced');
  const before = reader.text(node, MAX_VALUE_LENGTH).text;
  if (before === text) return [];
  const inOwnLineEnds = (written: string): string =>
    written.replaceAll('\n', lineEndOf(reader.source));

  if (kind === 'comment' || kind === 'processingInstruction') {
    // Nothing can be escaped here, but this refuses the characters that XML cannot hold.
    escaped(index.dtd, text, {});
    if (kind === 'comment' && /--|-$/.test(text))
      throw new EditError('A comment cannot hold "--", or end in "-".');
    if (kind !== 'comment' && text.includes('?>'))
      throw new EditError('An instruction cannot hold "?>".');
    const content = delimited(reader, span, kind === 'comment' ? COMMENT : INSTRUCTION);
    if (content) return retype(reader, { ...content, syntax: 'literal' }, before, text);
    // Its delimiters are broken, or it is an instruction that has no data yet.
    const insert = kind === 'comment' ? `<!--${text}-->` : `<?${index.name(row)} ${text}?>`;
    return [{ from: span.from + 1, to: span.to, insert: inOwnLineEnds(insert.slice(1)) }];
  }
  if (kind !== 'text' && (kind !== 'element' || index.subtreeEnd(row) > row + 1))
    throw new EditError('This node holds more than text. Choose a text inside it.');

  const slash = kind === 'element' ? emptyTagEnd(reader, row) : undefined;
  if (slash !== undefined) {
    const insert = `>${inOwnLineEnds(escaped(index.dtd, text, {}))}</${index.name(row)}>`;
    return [{ from: slash, to: span.to, insert }];
  }
  const { from, to } =
    kind === 'text' ? span : { from: reader.startTag(row).end, to: reader.contentEnd(row) };
  return retype(reader, { from, to, syntax: 'text' }, before, text);
}

/** What lies between the two delimiters that `pattern` captures. */
function delimited(
  reader: DocumentReader,
  { from, to }: ByteRange,
  pattern: RegExp,
): ByteRange | undefined {
  const match = pattern.exec(textBetween(reader, from, to));
  return match ? { from: from + byteLength(match[1]), to: to - match[2].length } : undefined;
}

/** Only the names in the two tags change, so the element may be of any size. */
export function rename(reader: DocumentReader, row: number, name: string): Splice[] {
  const { index, source } = reader;
  if (index.kind(row) !== 'element') throw new EditError('Only an element can be renamed.');
  if (name === index.name(row)) return [];
  requireName(reader, row, name);
  const old = encodeUtf8(index.name(row));
  const places = [index.start(row) + 1];
  if (index.hasEndTag(row)) places.push(reader.contentEnd(row) + 2);
  return places.map((from) => {
    const to = from + old.length;
    if (!readBytes(source, from, to).every((byte, at) => byte === old[at]))
      throw new EditError('One of this element’s tags is broken. Fix that first.');
    return { from, to, insert: name };
  });
}

/** Whether a character reference may stand for the character at `offset`: in text or a value. */
export function takesReference(reader: DocumentReader, offset: number): boolean {
  const { index } = reader;
  const row = index.rowAt(offset);
  if (index.kind(row) !== 'element' || offset >= reader.contentEnd(row)) return false;
  const { end, attributes } = reader.startTag(row);
  const inValue = attributes.find(
    ({ name, from, to }) => offset > from + byteLength(name) && offset < to,
  );
  if (offset < end && !inValue) return false;
  const from = inValue?.from ?? index.start(index.rowBefore(offset));
  const before = textBetween(reader, from, offset);
  const isInCdata = before.lastIndexOf('<![CDATA[') > before.lastIndexOf(']]>');
  return !isInCdata && !/&[^\s;&<]*$/.test(before.slice(-256));
}
