// A shorter document that was written over a longer one, in a file that was not emptied first.
import { guess } from '../../../diagnostics/fault';
import type { ScanState } from '../../scan-state';
import { asByteString } from '../../input';
import { commentOut } from '../comment-out';
import { byteText, type Cause, restOf, solidLength } from './cause';

const SAMPLE_BYTES = 64 << 10;
const TAG = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(\/?)([^\s<>/!?]+)(?=[\s/>])[^<>]*>/g;

/**
 * Whether `text` starts inside a tag, or inside an element other than the root. If it does not,
 * the root may as well have been closed too early.
 */
function startsMidway(text: string, root: string): boolean {
  if (/^[^<]*>/.test(text)) return true;
  let depth = 0;
  for (const { 0: tag, 1: slash, 2: name } of text.matchAll(TAG)) {
    if (!name || tag.endsWith('/>')) continue;
    depth += slash ? -1 : 1;
    if (depth < 0) return name !== root;
  }
  return false;
}

/** For the first thing after the root that has no place there, at `from`. */
export function oldTail(state: ScanState, from: number, rootName: string): Cause | undefined {
  const { window } = state;
  const root = asByteString(rootName);
  if (!startsMidway(byteText(window, from, from + SAMPLE_BYTES), root)) return undefined;
  const { text, isWhole } = restOf(window, from);
  const tail = text.slice(0, solidLength(text));
  const endTag = `</${root}>`;
  // Another whole document after some text is not a tail.
  const isTail =
    tail.length < endTag.length
      ? tail.length > 1 && endTag.endsWith(tail)
      : tail.endsWith(endTag) && !tail.includes(`<${root}>`) && !tail.includes(`<${root} `);
  if (!isWhole || !isTail) return undefined;
  const to = from + tail.length;
  return {
    fault: {
      code: 'leftover-tail',
      from,
      to,
      message: 'the end of an older, longer version is left over after the root element',
      help: 'turn it into a comment, or delete it; a program overwrote the file without emptying it first',
      fix: guess('Turn it into a comment', commentOut(window, from, to)),
    },
    explains: (other) => other.from >= from,
  };
}
