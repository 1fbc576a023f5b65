import type { ContentVisitor, TextRole } from '../../content/events';
import { OrdinalSet } from './ordinal-set';
import { newShape, type Shape, unlistedShape } from './shape';
import type { Name } from '../../content/names';
import type { Value } from '../../content/text';

export interface SurveyOptions {
  /** Levels below the outermost elements that get a shape. */
  readonly maxDepth?: number;
  /** Tell exactly which elements without a shape are scattered, at a cost for each of their names. */
  readonly ordersUnlisted?: boolean;
  /** Measure elements without their layout, so that formatting changes no size. */
  readonly measuresContent?: boolean;
}

const MAX_PATHS = 50_000;

interface Frame {
  shape: Shape;
  ordinal: number;
  offset: number;
  sizeBefore: number;
  lastChild: string | undefined;
  isInterleaved: boolean;
  textRuns: number;
  isInText: boolean;
}

/** Finds the shape of some content. All its outermost elements share the shape `root`. */
export class Survey implements ContentVisitor {
  readonly root = newShape(1, '', 0);
  /** Elements whose own character data is more than the layout between their children. */
  readonly withText = new OrdinalSet();
  /** Elements whose children and text may not already stand together by name. */
  readonly scattered = new OrdinalSet();
  /** True once the limit on paths has turned a path away. */
  isFull = false;
  protected readonly unlisted = unlistedShape();
  protected depth = 0;
  private readonly frames: Frame[] = [];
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

  start({ text: name }: Name, ordinal: number, offset: number): void {
    const shape = this.depth === 0 ? this.outermost(name) : this.child(name, ordinal, offset);
    shape.count++;
    const frame = (this.frames[this.depth++] ??= newFrame(shape));
    frame.shape = shape;
    frame.ordinal = ordinal;
    frame.offset = offset;
    frame.sizeBefore = this.size;
    this.size += name.length + '</>'.length;
    frame.lastChild = undefined;
    frame.isInterleaved = frame.isInText = false;
    frame.textRuns = 0;
  }

  attribute({ attributeStep: key }: Name, value: Value): void {
    const { shape, offset } = this.frames[this.depth - 1];
    shape.hasAttributes = true;
    const member = shape.members?.get(key) ?? this.add(shape, key, offset);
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

  protected onAttribute?(shape: Shape, key: string, value: Value): void;
  protected onText?(shape: Shape, value: Value, isBlank: boolean): void;

  private outermost(name: string): Shape {
    if ((this.rootName ??= name) !== name) this.root.hasManyNames = true;
    return this.root;
  }

  private child(name: string, ordinal: number, offset: number): Shape {
    const parent = this.frames[this.depth - 1];
    const shape =
      parent.shape.members?.get(name) ??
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
    return shape;
  }
}

function newFrame(shape: Shape): Frame {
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
