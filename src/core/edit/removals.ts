import type { ByteRange } from '../text/position';
import { type ByteSource, chunksOf, memorySource, NearbyReader } from '../text/byte-source';
import { counted, grouped } from '../diagnostics/wording';
import { shortened } from '../text/unicode/shorten';
import { decodeUtf8 } from '../text/unicode/utf8';

/** Text with a word or a number in it that a repair takes out of the document. */
export interface Removal {
  /** Where it first stood. */
  readonly line: number;
  /** All of it; or, from a long stretch, only the words that go. It is cut at 4,000 characters. */
  readonly text: string;
  /** What stands in its place, if that is short. */
  readonly replacement: string;
  count: number;
}

interface RemovalList {
  readonly removals: Removal[];
  unlistedRemovals: number;
}

const MAX_LISTED = 1000;
const MAX_QUOTED_BYTES = 240;
const MAX_TEXT_LENGTH = 4000;
const WORD = /[\p{L}\p{N}]+/gu;

/** One line for a person. It quotes the document, so show it as text only. */
export function describeRemoval({ line, text, replacement, count }: Removal): string {
  const quote = (part: string): string => `"${part.replace(/\s+/g, ' ')}"`;
  const place = count === 1 ? '' : ` and ${counted(count - 1, 'other place')}`;
  const fate = replacement.trim() === '' ? 'is deleted' : `becomes ${quote(replacement)}`;
  return `line ${grouped(line)}${place}: ${quote(text)} ${fate}`;
}

const mayStartWord = (byte: number): boolean =>
  byte >= 0x80 ||
  (byte >= 0x30 && byte <= 0x39) ||
  ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a);

export function wordsIn(bytes: Uint8Array): Set<string> {
  return new Set(decodeUtf8(bytes).match(WORD));
}

/** Finds the words that fixes delete, so that a repair never loses one without saying so. */
export class RemovalFinder {
  private source = memorySource(new Uint8Array(0));
  private nearby = new NearbyReader(this.source);
  private readonly short = new Uint8Array(MAX_QUOTED_BYTES);
  private readonly known = new Map<RemovalList, Map<string, Removal>>();

  readFrom(source: ByteSource): void {
    this.source = source;
    this.nearby = new NearbyReader(source);
  }

  /** A quick test that spares the commonest fixes, which replace only punctuation. */
  mayHoldWords({ from, to }: ByteRange): boolean {
    if (to - from > MAX_QUOTED_BYTES) return true;
    const length = this.nearby.copy(from, to - from, this.short, 0);
    for (let at = 0; at < length; at++) if (mayStartWord(this.short[at])) return true;
    return false;
  }

  /** `kept` are the words that the same fix writes again, in any of its splices: those have only moved. */
  note(
    list: RemovalList,
    line: number,
    { from, to }: ByteRange,
    insert: Uint8Array,
    kept: ReadonlySet<string>,
  ): void {
    const lostIn = (text: string): string[] =>
      text.match(WORD)?.filter((word) => !kept.has(word)) ?? [];

    if (to - from <= MAX_QUOTED_BYTES) {
      const text = decodeUtf8(this.short, 0, this.nearby.copy(from, to - from, this.short, 0));
      const replacement = insert.length <= MAX_QUOTED_BYTES ? decodeUtf8(insert) : '';
      if (lostIn(text).length > 0) this.add(list, line, text.trim(), replacement);
      return;
    }
    let words = '';
    for (const chunk of chunksOf(this.source, from, to)) {
      words = [words, ...lostIn(decodeUtf8(chunk))].join(' ').trim();
      if (words.length > MAX_TEXT_LENGTH) break;
    }
    if (words !== '') this.add(list, line, shortened(words, MAX_TEXT_LENGTH), '');
  }

  private add(list: RemovalList, line: number, text: string, replacement: string): void {
    const known = this.known.get(list) ?? new Map<string, Removal>();
    this.known.set(list, known);
    const key = `${text}\0${replacement}`;
    const earlier = known.get(key);
    if (earlier) earlier.count++;
    else if (known.size === MAX_LISTED) list.unlistedRemovals++;
    else {
      const removal = { line, text, replacement, count: 1 };
      known.set(key, removal);
      list.removals.push(removal);
    }
  }
}
