/** Node 20 copies the segmenter's whole input for every segment, so it gets a little at a time. */
const WINDOW_UNITS = 256;
/** What follows a window can change its last segments: a word, a stop, half a surrogate pair. */
const UNSETTLED_SEGMENTS = 3;

let segmenter: Intl.Segmenter | undefined;

/** The words of a text and what stands between them, by Unicode's rules, in linear time. */
export function* wordSegments(text: string): Generator<string> {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  for (let start = 0, size = WINDOW_UNITS; start < text.length;) {
    const segments: string[] = [];
    let end = start;
    for (const { segment } of segmenter.segment(text.slice(start, start + size))) {
      end += segment.length;
      if (segments.push(segment) === WINDOW_UNITS) break;
    }
    const settled = end === text.length ? segments : segments.slice(0, -UNSETTLED_SEGMENTS);
    size = settled.length > 0 ? WINDOW_UNITS : size * 2;
    for (const segment of settled) {
      start += segment.length;
      yield segment;
    }
  }
}
