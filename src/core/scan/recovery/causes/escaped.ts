// A whole document that is still escaped for the place that it was copied from.
import { type Fault, type Place, remove, sure } from '../../../diagnostics/fault';
import type { ScanState } from '../../scan-state';
import { byteText, type Cause, everything, restOf, solidLength, TOO_LARGE } from './cause';
import { jsonString, quotedPrintable, unwrap } from './unwrap';

const JSON_START = /^\s*(b?["'](\\[rn]|\\ufeff|\\xef\\xbb\\xbf| )*(<|\\u003c)|\\u003c)/i;
const JSON_IN_MARKUP = /=\\+"|<\\\/|\\u003e/i;
const JSON_OUTSIDE_ROOT = /^\s*\\[rn]/;

/** An escaped "=" before a quote, or a long line that is broken by one. */
const QUOTED_PRINTABLE_IN_MARKUP = /=3D(=\r?\n)?("|'|=22)|=\r?\n/;
const QUOTED_PRINTABLE_OUTSIDE_ROOT = /^\s*=([0-9A-F]{2}|\r?\n)/;
const QUOTED_PRINTABLE_PROOF = /=3D("[^"<]*"|'[^'<]*'|=22)|^[^\r\n]{68,76}=\r?$/m;
const SAMPLE_BYTES = 32 << 10;

/** `suspect` is the first construct that has a fault, or the start of the file. */
export function jsonEscaped(state: ScanState, start: number, suspect: Place): Cause | undefined {
  const { window } = state;
  const written = byteText(window, suspect.from, suspect.to);
  const clue =
    (suspect.from === start ? JSON_START.exec(written) : null) ??
    (state.outsideNow ? JSON_OUTSIDE_ROOT.exec(written) : null) ??
    (written.startsWith('<') ? JSON_IN_MARKUP.exec(written) : null);
  if (!clue) return undefined;

  const { text, isWhole } = restOf(window, start);
  const { 0: lead = '', 1: quote = '"' } = /^\s*b?(["'])/.exec(text) ?? [];
  const opening = lead.length;
  const isPython = /[b']/.test(lead);
  const solid = solidLength(text);
  // A closing quote has an even number of backslashes before it.
  const closing = /(?<!\\)(?:\\\\)*(["'][,;]?)$/.exec(
    text.slice(Math.max(opening, solid - 64), solid),
  );
  const end = solid - (closing?.[1].length ?? 0);
  const body = text.slice(opening, end);
  // Logs and consoles escape the line ends of a document, but not its quotes.
  const isOneLine = JSON_OUTSIDE_ROOT.test(clue[0]) && !/[\r\n]/.test(body);
  if (!isOneLine && !isEscapedThroughout(body, quote, clue[0])) return undefined;
  const splices = isWhole ? unwrap(state, start + opening, body, jsonString) : undefined;
  // Backslashes that are no escapes, as in a Windows path, show that only the quotes are wrong.
  if (isWhole && !splices) return undefined;

  const from = suspect.from + clue.index + clue[0].search(/[^\s=<]/);
  const quotes = [remove(start, start + opening), remove(start + end, start + solid)];
  const fault: Fault = {
    code: 'json-string',
    from,
    to: suspect.from + clue.index + clue[0].length,
    message: `this XML is still written as a ${isPython ? 'Python' : 'JSON'} string, with backslash escapes such as \\n`,
    help: `${isWhole ? 'undo the escapes' : TOO_LARGE}; the program should write the string's value, and not its notation`,
    fix:
      splices &&
      sure(
        'Undo the escapes',
        splices,
        quotes.filter(({ from, to }) => to > from),
      ),
  };
  return { fault, explains: everything };
}

/** One plain quote or end tag shows an ordinary document with a slip in it. */
function isEscapedThroughout(body: string, quote: string, clue: string): boolean {
  if (new RegExp(`(?<!\\\\)${quote}`).test(body) || (clue === '<\\/' && body.includes('</')))
    return false;
  // Where line ends are not escaped, the "\n" of C:\new is not one either.
  return !/[\r\n]/.test(body) || !/\\[^"'/\\u](?![\r\n\\])/.test(body.replaceAll('\\\\', ''));
}

export function quotedPrintableText(
  state: ScanState,
  start: number,
  suspect: Place,
): Cause | undefined {
  const { window } = state;
  const written = byteText(window, suspect.from, suspect.to);
  const clue =
    (state.outsideNow ? QUOTED_PRINTABLE_OUTSIDE_ROOT.exec(written) : null) ??
    QUOTED_PRINTABLE_IN_MARKUP.exec(written);
  if (!clue) return undefined;
  const sample = byteText(window, start, start + SAMPLE_BYTES);
  if (!QUOTED_PRINTABLE_PROOF.test(sample) || /=["']/.test(sample)) return undefined;

  const { text, isWhole } = restOf(window, start);
  const splices = isWhole ? unwrap(state, start, text, quotedPrintable()) : undefined;
  const obstacle = isWhole
    ? 'some of it is damaged, or in an encoding that it does not name'
    : TOO_LARGE;
  const from = suspect.from + clue.index + clue[0].indexOf('=');
  const fault: Fault = {
    code: 'quoted-printable',
    from,
    to: from + (clue[0].endsWith('\n') ? 1 : 3),
    message: 'this XML is still in quoted-printable, the encoding of e-mail that writes "=" as =3D',
    help: splices ? 'decode it' : `save it from a mail program, which decodes it; ${obstacle}`,
    fix: splices && sure('Decode it', splices),
  };
  return { fault, explains: everything };
}
