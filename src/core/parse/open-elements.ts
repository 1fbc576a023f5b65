import type { NameTable } from '../collections/name-table';
import type { Position } from '../diagnostics/diagnostic';
import type { Place } from '../diagnostics/fault';
import type { Kernel } from './kernel/kernel';
import * as layout from './kernel/layout';
import type { ScanWindow } from './scan-window';

/** An element whose end tag has not come yet. As a place, it is its start tag. */
export interface OpenElement extends Place {
  readonly name: string;
  readonly nameId: number;
  readonly depth: number;
  /** How far the start tag is indented, or NO_INDENT if it is not the first thing on its line. */
  readonly indent: number;
  readonly position: Position;
  /** The depth of the nearest ancestor with the same name, or 0. */
  readonly namesakeDepth: number;
  /** An inner namesake that took an end tag which lines up with this element. */
  culprit?: UnclosedElement;
}

/** An element with the places where its end tag may belong; 0 stands for none. */
export interface UnclosedElement {
  readonly element: OpenElement;
  readonly firstChild: number;
  readonly firstOutdent: number;
  readonly firstNamesake: number;
  /** The last place where it can end. */
  readonly latest: number;
}

/**
 * The kernel's stack of open elements. The kernel keeps bare frames; objects that describe them
 * are made only when recovery asks, or before their start tags leave the window.
 */
export class OpenElements {
  private readonly described: OpenElement[] = [];
  /** For each name, the depth of the innermost described element that has it. */
  private readonly innermost = new Map<number, number>();

  constructor(
    private readonly kernel: Kernel,
    private readonly window: ScanWindow,
    private readonly names: NameTable,
    maxDepth: number,
  ) {
    kernel.bytes.fill(0, layout.FRAMES, layout.FRAMES + layout.FRAME_SIZE);
    kernel.setInt(layout.TOP_FRAME, layout.FRAMES);
    kernel.setInt(layout.LAST_FRAME, frameAt(maxDepth));
  }

  get depth(): number {
    return (this.kernel.int(layout.TOP_FRAME) - layout.FRAMES) / layout.FRAME_SIZE;
  }

  /** The name at a depth from 1, or '' where there is no such element. */
  nameAt(depth = this.depth): string {
    return depth < 1 ? '' : this.names.names[this.nameIdAt(depth)];
  }

  nameIdAt(depth: number): number {
    return this.kernel.int(frameAt(depth) + layout.FRAME_NAME_ID);
  }

  indentAt(depth: number): number {
    return depth < 1 ? layout.NO_INDENT : this.kernel.int(frameAt(depth) + layout.FRAME_INDENT);
  }

  at(depth: number): OpenElement {
    this.describe();
    return this.described[depth - 1];
  }

  /** The depth of the innermost open element with this name, or 0. */
  depthOf(name: string): number {
    this.describe();
    return this.innermost.get(this.names.find(name) ?? 0) ?? 0;
  }

  unclosedAt(depth: number, latest: number): UnclosedElement {
    const frame = frameAt(depth);
    return {
      element: this.at(depth),
      firstChild: this.kernel.float(frame + layout.FRAME_FIRST_CHILD),
      firstOutdent: this.kernel.float(frame + layout.FRAME_FIRST_OUTDENT),
      firstNamesake: this.kernel.float(frame + layout.FRAME_FIRST_NAMESAKE),
      latest,
    };
  }

  /** How elements of this name have been written so far: the USED_ bits. */
  usageOf(nameId: number): number {
    return this.kernel.bytes[layout.NAME_USAGE + Math.min(nameId, layout.MAX_CACHED_NAMES - 1)];
  }

  /** With `entry` 0, the kernel leaves the end tag to the careful path. */
  open(entry: number, nameId: number, from: number, to: number, isEmpty: boolean): void {
    const { base } = this.window;
    this.kernel.call.openElement(entry, nameId, from - base, to - base, isEmpty);
  }

  close(): void {
    this.kernel.call.closeElement();
  }

  /** Drops the innermost element without learning from it how its name is used. */
  abandon(): void {
    this.kernel.setInt(layout.TOP_FRAME, frameAt(this.depth - 1));
  }

  /** Brings the descriptions up to date. The cost is that of the frames changed since last time. */
  describe(): void {
    const { described, innermost, kernel, depth } = this;
    while (described.length > 0) {
      const last = described[described.length - 1];
      if (last.depth <= depth && last.from === this.startAt(last.depth)) break;
      innermost.set(last.nameId, last.namesakeDepth);
      described.pop();
    }
    for (let level = described.length + 1; level <= depth; level++) {
      const from = this.startAt(level);
      const nameId = this.nameIdAt(level);
      described.push({
        name: this.names.names[nameId],
        nameId,
        depth: level,
        indent: this.indentAt(level),
        from,
        to: from + kernel.int(frameAt(level) + layout.FRAME_TAG_LENGTH),
        position: this.window.locate(from),
        namesakeDepth: innermost.get(nameId) ?? 0,
        culprit: undefined,
      });
      innermost.set(nameId, level);
    }
  }

  private startAt(depth: number): number {
    return this.kernel.float(frameAt(depth) + layout.FRAME_START);
  }
}

export function frameAt(depth: number): number {
  return layout.FRAMES + depth * layout.FRAME_SIZE;
}
