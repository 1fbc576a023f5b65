import type { TextRole } from '../content/events';
import type { SplittableVisitor } from '../content/parts';
import { MemberCache } from './member-cache';
import { type OrdinalPages, OrdinalSet } from './ordinal-set';
import { addFacts, newShape, type Shape, unlistedShape } from './shape';
import type { Name } from '../content/names';
import type { Value } from '../content/text';

export interface SurveyOptions {
  /** Levels below the outermost elements that get a shape. */
  readonly maxDepth?: number;
  /** Finds `scattered` exactly for elements without a shape too. That costs memory for each name. */
  readonly ordersUnlisted?: boolean;
  /** Measure elements without their layout, so that formatting changes no size. */
  readonly measuresContent?: boolean;
}

const MAX_PATHS = 50_000;
/** Posting a shape to another thread takes stack space for each of its levels. */
export const MAX_POSTED_DEPTH = 200;

/** An element whose end is still to come. */
interface OpenElement {
  shape: Shape;
  ordinal: number;
  offset: number;
  sizeBefore: number;
  lastChild: string | undefined;
  isInterleaved: boolean;
  textRuns: number;
  isInText: boolean;
}

/** The survey of one part of a document. */
export interface SurveyPart {
  /** The element around the part, as far as the part shows it. Undefined among outermost elements. */
  readonly parent: OpenElement | undefined;
  /** The shape of that element, or else that of the outermost ones. */
  readonly shape: Shape;
  readonly rootName: string | undefined;
  readonly pathCount: number;
  readonly deepest: number;
  readonly size: number;
  readonly withText: OrdinalPages;
  readonly scattered: OrdinalPages;
}

/** Finds the shape of some content. All its outermost elements share the shape `root`. */
export class Survey implements SplittableVisitor<SurveyPart> {
  readonly root = newShape(1, '', 0);
  /** Elements whose own character data is more than the layout between their children. */
  readonly withText = new OrdinalSet();
  /** Elements whose children and text may not already stand together by name. */
  readonly scattered = new OrdinalSet();
  /** True once the limit on paths has turned a path away. */
  isFull = false;
  /** How many levels lie below the outermost elements. */
  deepest = 0;
  protected readonly unlisted = unlistedShape();
  protected depth = 0;
  private readonly frames: OpenElement[] = [];
  private readonly childShapes = new MemberCache((shape: Shape, name) =>
    shape.members?.get(name.text),
  );
  private readonly attributeShapes = new MemberCache((shape: Shape, name) =>
    shape.members?.get(name.attributeStep),
  );
  private pathCount = 1;
  private rootName: string | undefined;
  private readonly maxDepth: number;
  private readonly measuresContent: boolean;
  /** About how many bytes the content so far would have, minified. */
  private size = 0;
  /** By name: the latest element that had no shape. */
  private readonly lastUnlisted: Map<string, number> | undefined;

  constructor({ maxDepth = Infinity, ordersUnlisted, measuresContent }: SurveyOptions = {}) {
    this.measuresContent = measuresContent ?? false;
    this.maxDepth = maxDepth;
    this.lastUnlisted = ordersUnlisted ? new Map() : undefined;
  }

  start(name: Name, ordinal: number, offset: number): void {
    const shape = this.depth === 0 ? this.outermost(name.text) : this.child(name, ordinal, offset);
    shape.count++;
    if (this.depth > this.deepest) this.deepest = this.depth;
    const frame = (this.frames[this.depth++] ??= newFrame(shape));
    frame.shape = shape;
    frame.ordinal = ordinal;
    frame.offset = offset;
    frame.sizeBefore = this.size;
    this.size += name.text.length + '</>'.length;
    frame.lastChild = undefined;
    frame.isInterleaved = frame.isInText = false;
    frame.textRuns = 0;
  }

  attribute(name: Name, value: Value): void {
    const { shape, offset } = this.frames[this.depth - 1];
    shape.hasAttributes = true;
    const key = name.attributeStep;
    const member = this.attributeShapes.get(shape, name) ?? this.add(shape, key, offset);
    member.count++;
    this.size += key.length + '=""'.length + value.to - value.from;
    this.onAttribute?.(member, key, value);
  }

  text(value: Value, isBlank: boolean): void {
    const frame = this.frames[this.depth - 1];
    if (!frame.isInText) frame.textRuns++;
    frame.isInText = true;
    if (!isBlank) this.size += value.to - value.from;
    this.onText?.(frame.shape, value, isBlank);
  }

  end(role: TextRole, endOffset: number): void {
    const { shape, ordinal, offset, sizeBefore, textRuns, isInterleaved, lastChild } =
      this.frames[--this.depth];
    // An element that holds anything has an end tag too.
    if (role !== 'none' || lastChild !== undefined) this.size += shape.key.length + '<>'.length;
    shape.bytes += this.measuresContent ? this.size - sizeBefore : endOffset - offset;
    if (role === 'none') {
      if (!isInterleaved) return;
      shape.isInterleaved = true;
      this.scattered.add(ordinal);
      return;
    }
    this.withText.add(ordinal);
    if (role === 'blankLines') shape.hasBlankLines = true;
    else shape.hasText = true;
    if (role !== 'mixed') return;
    shape.isMixed = true;
    shape.hasSplitText ||= textRuns > 1;
    this.scattered.add(ordinal);
  }

  startPart(): void {
    this.size = 0;
  }

  endPart(): SurveyPart | undefined {
    const { rootName, pathCount, deepest, size } = this;
    if (this.isFull || deepest > MAX_POSTED_DEPTH) return undefined;
    const parent = this.innermost;
    const shape = parent?.shape ?? this.root;
    const [withText, scattered] = [this.withText.pages, this.scattered.pages];
    return { parent, shape, rootName, pathCount, deepest, size, withText, scattered };
  }

  canSplit(): boolean {
    return !this.isFull && this.depth <= this.maxDepth && this.innermost?.isInText !== true;
  }

  /** Near the limit on paths, only reading in order shows which of them are turned away. */
  canAppend({ pathCount }: SurveyPart): boolean {
    return this.pathCount + pathCount <= MAX_PATHS;
  }

  append(part: SurveyPart, _output: Uint8Array, ordinalShift: number): void {
    const parent = this.innermost;
    if (parent && part.parent) this.appendChildren(parent, part.parent, part);
    else if (part.rootName !== undefined) {
      addFacts(this.outermost(part.rootName), part.shape);
      this.mergeMembers(this.root, part.shape, part);
    }
    this.size += part.size;
    this.deepest = Math.max(this.deepest, part.deepest);
    this.withText.addAll(part.withText, ordinalShift);
    this.scattered.addAll(part.scattered, ordinalShift);
  }

  /** `shape` has taken in `other`, which is the same path in `part`. */
  protected onMerge?(shape: Shape, other: Shape, part: SurveyPart): void;
  protected onNewShape?(shape: Shape, parent: Shape): void;
  protected onAttribute?(shape: Shape, key: string, value: Value): void;
  protected onText?(shape: Shape, value: Value, isBlank: boolean): void;

  private get innermost(): OpenElement | undefined {
    return this.depth > 0 ? this.frames[this.depth - 1] : undefined;
  }

  /** Does for a run of children what `child` does for one. */
  private appendChildren(parent: OpenElement, run: OpenElement, part: SurveyPart): void {
    this.mergeMembers(parent.shape, run.shape, part);
    let { lastChild } = parent;
    for (const name of run.shape.members?.keys() ?? []) {
      const shape = parent.shape.members?.get(name) ?? this.unlisted;
      if (shape.lastParent === parent.ordinal) {
        shape.repeats = true;
        if (lastChild !== name) parent.isInterleaved = true;
      }
      shape.lastParent = parent.ordinal;
      lastChild = name;
    }
    parent.shape.hasChildren ||= run.shape.hasChildren;
    parent.lastChild = run.lastChild ?? parent.lastChild;
    parent.isInterleaved ||= run.isInterleaved;
    parent.textRuns += run.textRuns;
    parent.isInText = run.isInText;
  }

  private mergeMembers(shape: Shape, other: Shape, part: SurveyPart): void {
    this.onMerge?.(shape, other, part);
    for (const [key, otherMember] of other.members ?? []) {
      const member = shape.members?.get(key) ?? this.add(shape, key, otherMember.offset);
      addFacts(member, otherMember);
      this.mergeMembers(member, otherMember, part);
    }
  }

  private outermost(name: string): Shape {
    if ((this.rootName ??= name) !== name) this.root.hasManyNames = true;
    return this.root;
  }

  private child(element: Name, ordinal: number, offset: number): Shape {
    const name = element.text;
    const parent = this.frames[this.depth - 1];
    const shape =
      this.childShapes.get(parent.shape, element) ??
      (this.depth > this.maxDepth ? this.unlisted : this.add(parent.shape, name, offset));
    if (shape === this.unlisted) {
      parent.shape.hasUnlistedChildren = true;
      const { lastUnlisted } = this;
      const mayRecur = !lastUnlisted || (lastUnlisted.get(name) ?? -1) > parent.ordinal;
      if (mayRecur && parent.lastChild !== name) parent.isInterleaved = true;
      lastUnlisted?.set(name, ordinal);
    } else if (shape.lastParent === parent.ordinal) {
      shape.repeats = true;
      if (parent.lastChild !== name) parent.isInterleaved = true;
    }
    shape.lastParent = parent.ordinal;
    parent.shape.hasChildren = true;
    parent.lastChild = name;
    parent.isInText = false;
    return shape;
  }

  private add(parent: Shape, key: string, offset: number): Shape {
    if (parent === this.unlisted) return parent;
    if (this.pathCount > MAX_PATHS) {
      this.isFull = true;
      return this.unlisted;
    }
    const shape = newShape(++this.pathCount, key, offset);
    (parent.members ??= new Map()).set(key, shape);
    this.onNewShape?.(shape, parent);
    return shape;
  }
}

function newFrame(shape: Shape): OpenElement {
  return {
    shape,
    ordinal: 0,
    offset: 0,
    sizeBefore: 0,
    lastChild: undefined,
    isInterleaved: false,
    textRuns: 0,
    isInText: false,
  };
}
