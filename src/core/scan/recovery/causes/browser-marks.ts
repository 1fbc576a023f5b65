// XML copied from a browser's tree view, with the marks that fold its elements.
import { remove, sure } from '../../../diagnostics/fault';
import type { ScanState } from '../../scan-state';
import { byteText, type Cause, OUTSIDE_ROOT, restOf, TOO_LARGE } from './cause';

// Patterns over UTF-8 bytes. The marks are "-", "+", U+2212 MINUS SIGN and U+25BC, a triangle.
const MARK = String.raw`(?:[-+]|\xe2\x88\x92|\xe2\x96\xbc)`;
const SPACE = String.raw`(?:[ \t\r\n]|\xc2\xa0)`;
const START = new RegExp(
  String.raw`^(${SPACE}*(?:This XML file does not[^<]*?below\.${SPACE}*)?)` +
    String.raw`(?:<[?!][^<>]*>${SPACE}*)*(${MARK})${SPACE}*<(?!/|\?xml)`,
);
/** Sections are matched only so that they are passed over. */
const MARKS = new RegExp(
  String.raw`<!--[^]*?(?:--(?=>)|$)|<!\[CDATA\[[^]*?(?:\]\](?=>)|$)` +
    String.raw`|>${SPACE}*(${MARK}${SPACE}*)(?=<(?!/))`,
  'g',
);
/** Only an element with others inside can be folded, so the "-" of `<a/> - <b>text</b>` is text. */
const FOLDABLE = new RegExp(String.raw`<!|<[^<>]*[^/]>${SPACE}*(?:${MARK}${SPACE}*)?<(?!/)`, 'y');
const HEAD_BYTES = 4096;

/** For a file with something wrong before its root. */
export function browserMarks(state: ScanState, start: number): Cause | undefined {
  const { window } = state;
  const first = START.exec(byteText(window, start, start + HEAD_BYTES));
  if (!first) return undefined;
  const [upToRoot, lead, mark] = first;
  const markAt = upToRoot.lastIndexOf(mark);
  const { text, isWhole } = restOf(window, start);
  const splices = [remove(start + markAt, start + upToRoot.length - 1)];
  if (lead) splices.push(remove(start, start + lead.length));
  MARKS.lastIndex = upToRoot.length - 1;
  for (let match; isWhole && (match = MARKS.exec(text));) {
    const written = match.at(1);
    const end = (FOLDABLE.lastIndex = MARKS.lastIndex);
    if (written && (!/^[-+]/.test(written) || FOLDABLE.test(text)))
      splices.push(remove(start + end - written.length, start + end));
  }
  const from = start + markAt;
  const shown = window.text(from, from + mark.length);
  return {
    fault: {
      code: 'browser-marks',
      from,
      to: from + mark.length,
      message: `this was copied from a browser's tree view, with the "${shown}" marks that fold its elements`,
      help: `${isWhole ? 'delete the marks' : TOO_LARGE}; the browser's View Source gives the XML as it really is`,
      fix: isWhole ? sure('Delete the marks', splices) : undefined,
    },
    // The view also shows &amp; and &lt; as the characters themselves.
    explains: ({ code, from: at }) =>
      at <= from ||
      OUTSIDE_ROOT.has(code) ||
      code === 'bare-ampersand' ||
      code === 'bare-less-than',
  };
}
