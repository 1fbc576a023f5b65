import { attributesOf, childrenOf, type Shape } from './shape';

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

function withNames(candidate: Candidate): ChosenRecords {
  const names: string[] = [];
  for (let at = candidate; at.parent; at = at.parent) names.push(at.shape.key);
  return { names: names.reverse(), shape: candidate.shape, parent: candidate.parent?.shape };
}

/** Of the outermost repeated elements under `top`, those that hold the most. */
export function largestRepeated(top: Shape): ChosenRecords | undefined {
  let best: Candidate | undefined;
  const pending: Candidate[] = [{ shape: top, parent: undefined }];
  for (const parent of pending) {
    for (const shape of childrenOf(parent.shape)) {
      if (!shape.repeats) pending.push({ shape, parent });
      else if (!best || shape.bytes > best.shape.bytes) best = { shape, parent };
    }
  }
  return best && withNames(best);
}

const isField = ({ hasChildren, hasText }: Shape): boolean => hasText && !hasChildren;

/** Where nothing repeats there is one record: what the wrappers around it come down to. */
function soleRecord(document: Shape): ChosenRecords | undefined {
  let candidate: Candidate = { shape: document, parent: undefined };
  for (;;) {
    const children = childrenOf(candidate.shape);
    const isDocument = candidate.parent === undefined;
    if (children.length === 0 && isDocument) return undefined;
    const isWrapper = children.length === 1 && !candidate.shape.hasText && !isField(children[0]);
    if (!isDocument && !isWrapper) return withNames(candidate);
    const largest = children.reduce((best, child) => (child.bytes > best.bytes ? child : best));
    candidate = { shape: largest, parent: candidate };
  }
}

/** A document's records. There are none only if it has no element. */
export function chooseRecords(document: Shape): ChosenRecords | undefined {
  return largestRepeated(document) ?? soleRecord(document);
}

/** The elements beside the records that look like records too: they repeat, or have the same parts. */
export function rivalsOf({ shape, parent }: ChosenRecords): Shape[] {
  const isAlike = ({ members }: Shape): boolean =>
    members !== undefined && [...members.keys()].every((key) => shape.members?.has(key));
  const siblings = parent ? childrenOf(parent) : [];
  return siblings.filter((other) => other !== shape && (other.repeats || isAlike(other)));
}

/** A lone element with nothing in it is a list without records, such as an empty sitemap. */
export function isEmptyList(shape: Shape): boolean {
  const hasData = attributesOf(shape).some(({ key }) => !/^@(xmlns(:|$)|xsi:)/.test(key));
  return shape.count === 1 && !shape.hasChildren && !shape.hasText && !hasData;
}
