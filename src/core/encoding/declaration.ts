import type { Fix } from '../diagnostics/diagnostic';

/** The encoding label of a document, or the place for one. Offsets are in the UTF-8 form. */
export interface DeclaredEncoding {
  readonly label: string | undefined;
  /** False where the scanner will report the label's spelling, so that we need not. */
  readonly wellSpelled: boolean;
  readonly from: number;
  readonly to: number;
  /** What a new label needs around it. */
  readonly before: string;
  readonly after: string;
}

/**
 * Text, comments and the HTML of a server's warning may come first. All of it must be ASCII, or the
 * offsets here would not be those of the UTF-8 form.
 */
const START =
  /^(?:[^<\x80-\uFFFF]|<!--(?:(?!-->)[^\x80-\uFFFF])*-->|<\/?(?:br?|div|font|h\d|p|pre)\b[^<>\x80-\uFFFF]*>)*<\?xml(?=\s)/i;
const LABEL = /^([^>]*?encoding\s*=\s*)(["']?)([^"'?>]*)(["']?)/i;
const VERSION = /^\s+version\s*=\s*(["'])[^"'>]*\1/;

/**
 * Finds the label, even in a declaration that is misplaced or malformed: those are faults of their
 * own, and the text should still be shown right. `text` starts at `start`, after any mark.
 */
export function findDeclaredEncoding(text: string, start: number): DeclaredEncoding {
  const opening = START.exec(text)?.[0].length;
  const absent = { label: undefined, wellSpelled: true };
  if (opening === undefined) {
    const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '';
    const before = '<?xml version="1.0" encoding="';
    return { ...absent, from: start, to: start, before, after: `"?>${lineEnd}` };
  }
  const rest = text.slice(opening);
  const match = LABEL.exec(rest);
  if (!match) {
    const [version = '', quote = '"'] = VERSION.exec(rest) ?? [];
    const from = start + opening + version.length;
    return { ...absent, from, to: from, before: ` encoding=${quote}`, after: quote };
  }
  const [, lead = '', quote = '', value = '', closingQuote = ''] = match;
  const label = quote ? value : value.replace(/\s.*/s, '');
  const from = start + opening + lead.length + quote.length;
  const wellSpelled = quote === closingQuote && /^[A-Za-z][\w.-]*$/.test(label);
  return { label, wellSpelled, from, to: from + label.length, before: '', after: '' };
}

export function relabel(declaration: DeclaredEncoding, label: string, guess: boolean): Fix {
  const { from, to, before, after } = declaration;
  return {
    title: `Declare the encoding as ${label}`,
    splices: [{ from, to, insert: before + label + after }],
    guess,
  };
}
