import { chunksOf, readBytes, type ByteSource } from '../../../core/text/byte-source';
import type { Position } from '../../../core/diagnostics/diagnostic';
import type { MappingChain, Offset } from '../../../core/change/mapping';
import { CR, LESS_THAN, LF } from '../../../core/text/ascii';
import type { DocumentReader } from '../../../core/content/document-reader';
import { advancePosition } from '../../../core/text/position';
import { SourceStyles } from '../../../core/view/source-styles';
import type { WindowInput } from '../../../core/view/source-window';
import { UTF8_BOM_BYTES } from '../../../shared/edits';

/** Past this much counting, line numbers are estimates until the check ends. */
const MAX_COUNTED = { changes: 500, bytes: 8e6 };
const MAX_LOOK_BACK_BYTES = 256 * 1024;

/** Lines and colours for text that has no index yet, from the index of an earlier version. */
export function uncheckedText(
  { index, lines, source: former }: DocumentReader,
  source: ByteSource,
  map: MappingChain<'checked', 'present'>,
): WindowInput {
  const { inverse } = map;

  /** Colouring starts anew at each node that is left, or at some tag where all nearby is new. */
  function stylesBetween(from: Offset<'present'>, to: Offset<'present'>): Uint8Array {
    const reach = Math.max(0, from - MAX_LOOK_BACK_BYTES);
    const nodes: { row: number; start: Offset<'present'> }[] = [];
    for (let row = index.rowBefore(inverse.map(from, 'before')); row < index.count; row++) {
      const start = row === 0 ? 0 : map.follow(index.start(row));
      if (start === undefined) {
        const gapEnd = inverse.map(map.map(index.start(row) + 1));
        row = Math.max(row, index.rowBefore(gapEnd - 1));
      } else if (start >= to) break;
      else if (start >= reach) nodes.push({ row, start });
    }
    if (!(nodes[0]?.start <= from)) {
      const tag = readBytes(source, reach, from + 1).lastIndexOf(LESS_THAN);
      nodes.unshift({ row: 0, start: reach + Math.max(0, tag) });
    }
    return new SourceStyles(source, {
      count: nodes.length,
      start: (at) => nodes[at].start,
      end: (at) => map.map(index.end(nodes[at].row)),
      kind: (at) => index.kind(nodes[at].row),
    }).between(from, to);
  }

  function locate(offset: Offset<'present'>): Position {
    const formerOffset = inverse.map(offset, 'before');
    let { line } = lines.locate(formerOffset);
    let budget = MAX_COUNTED.bytes;
    const changes = map.flatten(MAX_COUNTED.changes);
    for (let at = 0; at < Math.min(changes.count, MAX_COUNTED.changes); at++) {
      const added = { from: changes.newFrom(at), to: changes.newTo(at) };
      const removed = { from: changes.oldFrom(at), to: changes.oldTo(at) };
      budget -= Math.min(added.to, offset) - added.from + removed.to - removed.from;
      if (added.from > offset || budget < 0) break;
      line += lineEndsIn(source, added.from, Math.min(added.to, offset));
      line -= lineEndsIn(former, removed.from, Math.min(removed.to, formerOffset));
    }
    const [before] = readBytes(source, Math.max(0, offset - 1), offset);
    const startsLine = offset <= UTF8_BOM_BYTES || before === LF || before === CR;
    const column = startsLine ? 1 : Math.max(2, lines.locate(formerOffset).column);
    return { offset, line: Math.max(1, line), column };
  }

  return { source, size: source.size, locate, stylesBetween };
}

function lineEndsIn(source: ByteSource, from: number, to: number): number {
  let position: Position = { offset: from, line: 0, column: 1 };
  for (const { length } of chunksOf(source, from, to)) {
    const bytes = readBytes(source, position.offset, position.offset + length + 1);
    position = advancePosition(position, bytes, length);
  }
  return position.line;
}
