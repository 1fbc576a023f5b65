import type { ByteSink } from '../text/byte-source';
import { APOSTROPHE, LF, QUOTE, TAB } from '../text/ascii';
import { decodeUtf8, encodeUtf8 } from '../text/unicode/utf8';
import { numberIn } from '../text/unicode/value-order';
import { ByteBuffer } from '../text/byte-buffer';
import { WRITE_BUFFER_BYTES } from './limits';

export interface CsvOptions {
  /** Leave cells as they are, even those that a spreadsheet would run. */
  readonly raw?: boolean;
  /** Separate by tabs, as the clipboard has cells. */
  readonly tabs?: boolean;
  /** Start with a byte order mark, which tells Excel that the file is UTF-8. */
  readonly bom?: boolean;
}

interface Field {
  readonly bytes: Uint8Array;
  readonly length: number;
}

const COMMA = 0x2c;

function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const character of characters) set[encodeUtf8(character)[0]] = 1;
  return set;
}

// In many countries a spreadsheet splits at semicolons, which must not start a cell of their own.
const NEEDS_QUOTES_IN_CSV = byteSet('",;\t\r\n');
const NEEDS_QUOTES_AMONG_TABS = byteSet('"\t\r\n');

/** Spreadsheets may skip white space first, and those for East Asia take full-width signs too. */
const FORMULA = /^(?:[\t\r]|[ \t\r\n]*[=+\-@＝＋－＠])/;
const MAY_START_FORMULA = byteSet(' \t\r\n=+-@＝');

function isFormula({ bytes, length }: Field): boolean {
  if (!MAY_START_FORMULA[bytes[0]]) return false;
  const text = decodeUtf8(bytes, 0, length);
  return FORMULA.test(text) && Number.isNaN(numberIn(text)) && text.trim() !== '-';
}

/** Writes rows with the quoting of RFC 4180, each ended by LF. */
export class CsvWriter {
  private readonly out = new ByteBuffer();
  private readonly separator: number;
  private readonly needsQuotes: Uint8Array;

  constructor(
    private readonly sink: ByteSink,
    private readonly options: CsvOptions = {},
  ) {
    this.separator = options.tabs ? TAB : COMMA;
    this.needsQuotes = options.tabs ? NEEDS_QUOTES_AMONG_TABS : NEEDS_QUOTES_IN_CSV;
    if (options.bom) this.out.text('\ufeff');
  }

  row(fields: readonly Field[]): void {
    const { out } = this;
    for (let at = 0; at < fields.length; at++) {
      if (at > 0) out.byte(this.separator);
      if (fields[at].length > 0) this.field(fields[at]);
    }
    // Readers skip a blank line, which would lose the row.
    if (fields.length === 1 && fields[0].length === 0 && !this.options.tabs) out.text('""');
    out.byte(LF);
    if (out.length >= WRITE_BUFFER_BYTES) this.flush();
  }

  textRow(texts: readonly string[]): void {
    this.row(texts.map(encodeUtf8).map((bytes) => ({ bytes, length: bytes.length })));
  }

  /** Passes on what another writer has written. */
  writtenRows(bytes: Uint8Array): void {
    this.flush();
    if (bytes.length > 0) this.sink(bytes);
  }

  flush(): void {
    const { out } = this;
    if (out.length > 0) this.sink(out.bytes.subarray(0, out.length));
    out.length = 0;
  }

  private field(field: Field): void {
    const { out, needsQuotes } = this;
    const { bytes, length } = field;
    let plain = 0;
    while (plain < length && !needsQuotes[bytes[plain]]) plain++;
    if (plain < length) out.byte(QUOTE);
    if (!this.options.raw && isFormula(field)) out.byte(APOSTROPHE);
    out.append(bytes, 0, plain);
    if (plain === length) return;
    const target = out.reserve(2 * (length - plain) + 1);
    let end = out.length;
    for (let at = plain; at < length; at++) {
      if (bytes[at] === QUOTE) target[end++] = QUOTE;
      target[end++] = bytes[at];
    }
    target[end++] = QUOTE;
    out.length = end;
  }
}
