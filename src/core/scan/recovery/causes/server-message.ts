// A warning that the program which made the document printed into the same stream.
import type { Splice } from '../../../diagnostics/diagnostic';
import { type Fault, insert, type Place, remove, sure } from '../../../diagnostics/fault';
import { quoted } from '../../../diagnostics/wording';
import type { ScanState } from '../../scan-state';
import { readDeclaration } from '../../syntax/declaration';
import { commentOut } from '../comment-out';
import { byteText, type Cause, lineEndOf, OUTSIDE_ROOT, solidLength } from './cause';

const ALARM =
  /error|warning|notice|deprecated|exception|strict standards|traceback|failed|line \d/i;
export const HTML_NAME =
  /^(a|b|br|code|div|em|font|h[1-6]|hr|i|li|ol|p|pre|script|small|span|strong|style|table|tbody|td|th|tr|ul)$/i;

const PHP_LEVEL = '(?:Notice|Warning|Deprecated|Strict Standards|[A-Za-z ]{1,20} error)';
/** As PHP prints one: with html_errors, without it, and through Xdebug. */
const PHP_MESSAGE = new RegExp(
  String.raw`\s*(?:(?:<br ?/?>\s*)?<b>${PHP_LEVEL}</b>:[^]{0,8000}? on line <b>\d+</b>(?:<br ?/?>)?` +
    String.raw`|(?:PHP )?${PHP_LEVEL}: .{0,8000}? on line \d+` +
    String.raw`|<br />\s*<font size='1'><table class='xdebug-[^]*?</table></font>)`,
  'y',
);
const HEAD_BYTES = 1024;
const MAX_MESSAGE_BYTES = 1 << 20;

function lengthOfPhpMessages(text: string): number {
  let length = 0;
  for (PHP_MESSAGE.lastIndex = 0; PHP_MESSAGE.test(text);) length = PHP_MESSAGE.lastIndex;
  return length;
}

/** Whether what comes before a declaration is a message, and no part of a document. */
function isMessage(before: string, after: string): boolean {
  const names = new Set(Array.from(before.matchAll(/<([\w:.-]+)/g), ([, name]) => name));
  const root = /<([\w:.-]+)/.exec(after)?.[1];
  if (!root || HTML_NAME.test(root) || names.size > 100) return false;
  // A stack trace holds such words as <module> and <init>, which never end.
  return [...names].every((name) =>
    HTML_NAME.test(name)
      ? /^(br|hr|p)$/i.test(name) || before.includes(`</${name}`)
      : !before.startsWith(`<${name}`) && !(before + after).includes(`</${name}>`),
  );
}

/** For a file that is known to be broken near its start. */
export function messageBefore(state: ScanState, start: number): Cause | undefined {
  const { window } = state;
  if (!ALARM.test(byteText(window, start, start + HEAD_BYTES))) return undefined;
  const text = byteText(window, start, start + MAX_MESSAGE_BYTES);
  const php = lengthOfPhpMessages(text);
  const declared = text.search(/<\?xml\s/);
  const before = text.slice(0, Math.max(0, declared));
  const hasDeclaration =
    declared > 0 &&
    ALARM.test(before) &&
    (solidLength(before) === php || isMessage(before.slice(php), text.slice(declared)));
  const length = hasDeclaration ? solidLength(before) : php;
  if (length === 0) return undefined;

  const place = { from: window.skipSpace(start), to: start + length };
  const next = window.skipSpace(place.to);
  const move: Splice[] = [];
  if (hasDeclaration) {
    const { end } = readDeclaration(window, next, 'version');
    const lineEnd = lineEndOf(text.slice(length, next - start));
    move.push(insert(start, window.text(next, end) + lineEnd), remove(next - lineEnd.length, end));
  }
  const isAlone = next === start + text.length;
  return {
    fault: messageFault(state, place, php > 0, isAlone ? 'in place of' : 'before', move),
    explains: ({ code, from }) => from < next || OUTSIDE_ROOT.has(code),
    setAside: [{ from: start, to: next }],
  };
}

/** For what stands outside the root at `from`, with no declaration after it. */
export function phpMessage(
  state: ScanState,
  from: number,
  where: 'before' | 'after',
): Cause | undefined {
  const { window } = state;
  if (!/^(<br?\b|[A-Z])/.test(byteText(window, from, from + 4))) return undefined;
  const length = lengthOfPhpMessages(byteText(window, from, from + MAX_MESSAGE_BYTES));
  if (length === 0) return undefined;
  const place = { from, to: from + length };
  return {
    fault: messageFault(state, place, true, where, []),
    explains: (other) => other.from >= from && other.from < place.to,
  };
}

function messageFault(
  { window }: ScanState,
  { from, to }: Place,
  isPhp: boolean,
  where: 'before' | 'after' | 'in place of',
  move: Splice[],
): Fault {
  const words = window.text(from, Math.min(to, from + HEAD_BYTES)).replace(/<[^<>]*>/g, '');
  const sender = isPhp ? 'PHP' : 'the server';
  const hasDocument = where !== 'in place of';
  return {
    code: 'text-outside-root',
    from,
    to,
    message: `a message from ${sender} stands ${where} the document: ${quoted(words.trim())}`,
    help: hasDocument
      ? `turn it into a comment; to be rid of it, have ${sender} log its messages and not print them`
      : 'mend the program that failed, and get the file again',
    fix: hasDocument
      ? sure('Turn it into a comment', move, commentOut(window, from, to))
      : undefined,
  };
}
