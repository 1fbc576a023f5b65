import type { Position } from '../diagnostics/diagnostic';
import type { DocumentReader } from '../content/document-reader';
import { advancePosition, FIRST_POSITION } from '../text/position';
import { BlockCache, OVERLAP_BYTES } from '../content/block-cache';

/** The byte after a carriage return tells whether that ends a line, and a byte order mark has three. */
const LOOK_AHEAD = 3;

/** Finds lines and columns. Results come in order, so it counts on from the last where that is near. */
export class Locator {
  private readonly cache: BlockCache;
  private last = FIRST_POSITION;

  constructor(private readonly reader: DocumentReader) {
    this.cache = new BlockCache(reader.source);
  }

  locate(offset: number): Position {
    const { last, cache, reader } = this;
    const count = offset - last.offset;
    if (count < 0 || count > OVERLAP_BYTES - LOOK_AHEAD || offset + LOOK_AHEAD > reader.source.size)
      return (this.last = reader.lines.locate(offset));
    const at = cache.load(last.offset, offset + LOOK_AHEAD);
    const bytes = cache.bytes.subarray(at, at + count + LOOK_AHEAD);
    return (this.last = advancePosition(last, bytes, count));
  }
}
