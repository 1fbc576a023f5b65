import { localNameOf } from '../content/names';
import { attributesOf, childrenOf, newShape, type Shape } from './shape';

const MAX_FIELD_VALUES = 10;

export interface ChosenRecords {
  /** The path from the shape that was searched. */
  readonly names: readonly string[];
  readonly shape: Shape;
  /** The shape that holds them. */
  readonly parent: Shape | undefined;
}

interface Candidate {
  readonly shape: Shape;
  readonly parent: Candidate | undefined;
}

/** Gives the names of a shape's attributes, which the survey may have left out. */
type AttributeNames = (shape: Shape) => string[];

function withNames(candidate: Candidate): ChosenRecords {
  const names: string[] = [];
  for (let at = candidate; at.parent; at = at.parent) names.push(at.shape.key);
  return { names: names.reverse(), shape: candidate.shape, parent: candidate.parent?.shape };
}

/** Of the outermost repeated elements under `top`, those that hold the most. */
function outermostRepeated(top: Shape): Candidate | undefined {
  let best: Candidate | undefined;
  const pending: Candidate[] = [{ shape: top, parent: undefined }];
  for (const parent of pending) {
    for (const shape of childrenOf(parent.shape)) {
      if (!shape.repeats) pending.push({ shape, parent });
      else if (!best || shape.bytes > best.shape.bytes) best = { shape, parent };
    }
  }
  return best;
}

export function largestRepeated(top: Shape): ChosenRecords | undefined {
  const best = outermostRepeated(top);
  return best && withNames(best);
}

const isField = ({ hasChildren, hasText }: Shape): boolean => hasText && !hasChildren;

/** Whether it is named as an item of the list, as `user` is of `users` or `userList`, and `entry` of `entries`. */
function isNamedAsItemOf(item: Shape, list: Shape): boolean {
  const [itemName, listName] = [item, list].map(({ key }) => localNameOf(key).toLowerCase());
  return listName.length > itemName.length && listName.startsWith(itemName.replace(/y$/, ''));
}

/** A few plain values may be a field of a lone record, as the phone numbers of the only user are. */
function ownerOfValues({ shape, parent }: Candidate): Candidate | undefined {
  const list = parent?.parent;
  if (!list?.parent || !parent || !isField(shape) || shape.count > MAX_FIELD_VALUES)
    return undefined;
  if (parent.shape.hasText) return parent;
  if (childrenOf(parent.shape).length === 1) return undefined;
  return 2 * shape.bytes < parent.shape.bytes || isNamedAsItemOf(parent.shape, list.shape)
    ? parent
    : undefined;
}

const isData = (attribute: string): boolean => !/^(xmlns(:|$)|xsi:)/.test(attribute);

/** Where nothing repeats: the first element that is more than a wrapper. The document must have a root. */
function innermost(document: Shape): Candidate {
  let candidate: Candidate = { shape: document, parent: undefined };
  for (;;) {
    const children = childrenOf(candidate.shape);
    const isWrapper = children.length === 1 && !candidate.shape.hasText && !isField(children[0]);
    if (candidate.parent && !isWrapper) return candidate;
    const largest = children.reduce((best, child) => (child.bytes > best.bytes ? child : best));
    candidate = { shape: largest, parent: candidate };
  }
}

/**
 * The one record is the innermost element that has any data. Without one the document is an empty
 * list, such as a sitemap without addresses, whose records would stand inside it.
 */
function soleRecord(document: Shape, attributeNames: AttributeNames): ChosenRecords {
  const inner = innermost(document);
  if (inner.shape.hasChildren || inner.shape.hasText) return withNames(inner);
  for (let at = inner; at.parent; at = at.parent)
    if (attributeNames(at.shape).some(isData)) return withNames(at);
  return withNames({ shape: newShape(0, '*', inner.shape.offset), parent: inner });
}

/** A document's records. There is no choice only if it has no element. */
export function chooseRecords(
  document: Shape,
  attributeNames: AttributeNames = (shape) => attributesOf(shape).map(({ key }) => key.slice(1)),
): ChosenRecords | undefined {
  if (childrenOf(document).length === 0) return undefined;
  const repeated = outermostRepeated(document);
  if (!repeated) return soleRecord(document, attributeNames);
  return withNames(ownerOfValues(repeated) ?? repeated);
}

/** The elements beside the records that look like records too: they repeat, or have the same parts. */
export function rivalsOf({ shape, parent }: ChosenRecords): Shape[] {
  const isAlike = ({ members }: Shape): boolean =>
    members !== undefined && [...members.keys()].every((key) => shape.members?.has(key));
  const siblings = parent ? childrenOf(parent) : [];
  return siblings.filter((other) => other !== shape && (other.repeats || isAlike(other)));
}
