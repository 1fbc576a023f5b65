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

/** The places where an element's end tag may belong, should it prove to be missing; 0 stands for none. */
export interface EndNotes {
  readonly firstChild: number;
  readonly firstOutdent: number;
  readonly firstNamesake: number;
}

/** All that the stack holds about an open element, as plain data. */
export interface ElementFrame extends EndNotes {
  readonly name: string;
  readonly indent: number;
  readonly position: Position;
  readonly tagLength: number;
}

export interface UnclosedElement extends EndNotes {
  readonly element: OpenElement;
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

  notesAt(depth: number): EndNotes {
    const frame = frameAt(depth);
    return {
      firstChild: this.kernel.float(frame + layout.FRAME_FIRST_CHILD),
      firstOutdent: this.kernel.float(frame + layout.FRAME_FIRST_OUTDENT),
      firstNamesake: this.kernel.float(frame + layout.FRAME_FIRST_NAMESAKE),
    };
  }

  unclosedAt(depth: number, latest: number): UnclosedElement {
    const { firstChild, firstOutdent, firstNamesake } = this.notesAt(depth);
    return { element: this.at(depth), firstChild, firstOutdent, firstNamesake, latest };
  }

  /** The USED_ bits, by name number. */
  get usage(): Uint8Array {
    const count = Math.min(this.names.names.length, layout.MAX_NOTED_NAMES);
    return this.kernel.bytes.subarray(layout.NAME_USAGE, layout.NAME_USAGE + count);
  }

  /** How elements of this name have been written so far: empty, as a leaf, as a parent. */
  usageOf(nameId: number): number {
    return this.kernel.bytes[usageAddress(nameId)] & ELEMENT_USAGE;
  }

  /** Whether the document has used a name so far. The table may also hold names from further on. */
  hasSeen(name: string): boolean {
    const nameId = this.names.find(name);
    if (nameId === undefined) return false;
    const usage = this.kernel.bytes[usageAddress(nameId)] & ~layout.USED_AT_OUTER_LEVEL;
    const isUnnoted = nameId === 0 || nameId >= layout.MAX_NOTED_NAMES - 1;
    return usage !== 0 || isUnnoted || this.depthOf(name) > 0;
  }

  noteOtherUse(nameId: number): void {
    this.kernel.bytes[usageAddress(nameId)] |= layout.USED_OTHERWISE;
  }

  addUsage(more: Uint8Array): void {
    const { bytes } = this.kernel;
    for (let nameId = 0; nameId < more.length; nameId++)
      bytes[layout.NAME_USAGE + nameId] |= more[nameId];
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
    this.noteOtherUse(this.nameIdAt(this.depth));
    this.kernel.setInt(layout.TOP_FRAME, frameAt(this.depth - 1));
  }

  /** The open elements, outermost first. */
  frames(): ElementFrame[] {
    this.describe();
    return this.described.map(({ name, indent, position, from, to, depth }) => ({
      ...{ name, indent, position, tagLength: to - from },
      ...this.notesAt(depth),
    }));
  }

  /** Opens an element whose start tag another scanner has read. Only the careful path can close it. */
  restore(restored: ElementFrame): void {
    const { kernel } = this;
    const { name, indent, position, tagLength } = restored;
    this.describe();
    const frame = frameAt(this.depth + 1);
    kernel.setInt(frame + layout.FRAME_ENTRY, 0);
    kernel.setInt(frame + layout.FRAME_NAME_ID, this.names.intern(name));
    kernel.setInt(frame + layout.FRAME_INDENT, indent);
    kernel.setInt(frame + layout.FRAME_TAG_LENGTH, tagLength);
    kernel.setFloat(frame + layout.FRAME_START, position.offset);
    kernel.setFloat(frame + layout.FRAME_FIRST_CHILD, restored.firstChild);
    kernel.setFloat(frame + layout.FRAME_FIRST_OUTDENT, restored.firstOutdent);
    kernel.setFloat(frame + layout.FRAME_FIRST_NAMESAKE, restored.firstNamesake);
    kernel.setInt(layout.TOP_FRAME, frame);
    this.describeNext(position);
  }

  /** For a child of the innermost element that another scanner has read; 0 for none. */
  noteFirstChild(offset: number): void {
    const address = frameAt(this.depth) + layout.FRAME_FIRST_CHILD;
    if (this.kernel.float(address) === 0) this.kernel.setFloat(address, offset);
  }

  /** Forgets all, for the start of a segment. */
  clear(): void {
    this.kernel.setInt(layout.TOP_FRAME, layout.FRAMES);
    this.describe();
    this.usage.fill(0);
    this.enterOuterLevel();
  }

  /** In a segment, makes frame 0 stand for the next element around it. */
  enterOuterLevel(): void {
    const { kernel, usage } = this;
    if (this.notesAt(0).firstChild > 0)
      for (let nameId = 0; nameId < usage.length; nameId++)
        usage[nameId] &= ~layout.USED_AT_OUTER_LEVEL;
    kernel.bytes.fill(0, layout.FRAMES, layout.FRAMES + layout.FRAME_SIZE);
    kernel.setInt(layout.FRAMES + layout.FRAME_INDENT, 2 ** 31 - 1);
    kernel.setInt(layout.LEAST_OUTER_INDENT, layout.NO_INDENT);
  }

  /** Brings the descriptions up to date. The cost is that of the frames changed since last time. */
  describe(): void {
    const { described, innermost, depth } = this;
    while (described.length > 0) {
      const last = described[described.length - 1];
      if (last.depth <= depth && last.from === this.startAt(last.depth)) break;
      innermost.set(last.nameId, last.namesakeDepth);
      described.pop();
    }
    while (described.length < depth)
      this.describeNext(this.window.locate(this.startAt(described.length + 1)));
  }

  private describeNext(position: Position): void {
    const { described, innermost } = this;
    const depth = described.length + 1;
    const nameId = this.nameIdAt(depth);
    described.push({
      name: this.names.names[nameId],
      nameId,
      depth,
      indent: this.indentAt(depth),
      from: position.offset,
      to: position.offset + this.kernel.int(frameAt(depth) + layout.FRAME_TAG_LENGTH),
      position,
      namesakeDepth: innermost.get(nameId) ?? 0,
      culprit: undefined,
    });
    innermost.set(nameId, depth);
  }

  private startAt(depth: number): number {
    return this.kernel.float(frameAt(depth) + layout.FRAME_START);
  }
}

const ELEMENT_USAGE = layout.USED_EMPTY | layout.USED_AS_LEAF | layout.USED_AS_PARENT;

function usageAddress(nameId: number): number {
  return layout.NAME_USAGE + Math.min(nameId, layout.MAX_NOTED_NAMES - 1);
}

export function frameAt(depth: number): number {
  return layout.FRAMES + depth * layout.FRAME_SIZE;
}
