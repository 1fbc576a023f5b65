/** What all the elements, or all the attributes, on one path have in common. It is plain data. */
export interface Shape {
  /** From 1, in the order of first appearance. */
  readonly id: number;
  /** An element's name, or an attribute's after an "@". */
  readonly key: string;
  /** Attributes and child elements, in the order of first appearance. */
  members: Map<string, Shape> | undefined;
  count: number;
  /** The size of all these elements together, as the survey measures it. */
  bytes: number;
  /** Where the first one starts. */
  offset: number;
  /** Some parent has more than one. */
  repeats: boolean;
  hasAttributes: boolean;
  hasChildren: boolean;
  hasText: boolean;
  hasBlankLines: boolean;
  /** Some element has both text and children. */
  isMixed: boolean;
  /** Some element's text is in more than one run. */
  hasSplitText: boolean;
  /** Some element has children of one name on both sides of another. */
  isInterleaved: boolean;
  /** Some child element has no shape, because a limit was reached. */
  hasUnlistedChildren: boolean;
  /** Whether the elements of this shape differ in name, which only records can. */
  hasManyNames: boolean;
  /** The parent of the latest one, while the shape is being surveyed. */
  lastParent: number;
}

export function newShape(id: number, key: string, offset: number): Shape {
  return {
    id,
    key,
    members: undefined,
    count: 0,
    bytes: 0,
    offset,
    repeats: false,
    hasAttributes: false,
    hasChildren: false,
    hasText: false,
    hasBlankLines: false,
    isMixed: false,
    hasSplitText: false,
    isInterleaved: false,
    hasUnlistedChildren: false,
    hasManyNames: false,
    lastParent: -1,
  };
}

/** Adds what is known of other elements on the same path, apart from their members. */
export function addFacts(shape: Shape, other: Shape): void {
  shape.count += other.count;
  shape.bytes += other.bytes;
  shape.repeats ||= other.repeats;
  shape.hasAttributes ||= other.hasAttributes;
  shape.hasChildren ||= other.hasChildren;
  shape.hasText ||= other.hasText;
  shape.hasBlankLines ||= other.hasBlankLines;
  shape.isMixed ||= other.isMixed;
  shape.hasSplitText ||= other.hasSplitText;
  shape.isInterleaved ||= other.isInterleaved;
  shape.hasUnlistedChildren ||= other.hasUnlistedChildren;
  shape.hasManyNames ||= other.hasManyNames;
}

/** Stands for every path past a limit. It assumes the most, so anything fits it. */
export function unlistedShape(): Shape {
  const shape = newShape(0, '', 0);
  shape.repeats = shape.hasChildren = shape.hasText = shape.hasSplitText = true;
  return shape;
}

function isAttribute({ key }: Shape): boolean {
  return key.startsWith('@');
}

export function childrenOf(shape: Shape): Shape[] {
  return [...(shape.members?.values() ?? [])].filter((member) => !isAttribute(member));
}

export function attributesOf(shape: Shape): Shape[] {
  return [...(shape.members?.values() ?? [])].filter(isAttribute);
}

/** Blank lines are layout in an element that elsewhere holds only other elements. */
export function holdsText(shape: Shape): boolean {
  return shape.hasText || (shape.hasBlankLines && !shape.hasChildren);
}
