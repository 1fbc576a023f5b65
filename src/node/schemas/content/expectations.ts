import type { ExpandedName } from '../libxml/tree';
import type { ContentPattern } from './patterns';

type Leaf<Kind> = Extract<ContentPattern, { kind: Kind }>;

/** The patterns of one kind that could match next. Attributes come in any order. */
export function nextLeaves<Kind extends 'element' | 'attribute' | 'datum'>(
  pattern: ContentPattern,
  kind: Kind,
  { onlyRequired = false } = {},
): Leaf<Kind>[] {
  const seen = new Set<ContentPattern>();
  const visit = (at: ContentPattern): void => {
    if (seen.has(at) || (onlyRequired && at.nullable)) return;
    seen.add(at);
    if (at.kind === 'choice') at.options.forEach(visit);
    else if (at.kind === 'oneOrMore') visit(at.item);
    else if ('first' in at) {
      visit(at.first);
      const isOpen = at.kind === 'interleave' || kind === 'attribute' || at.first.nullable;
      if (at.kind !== 'after' && isOpen) visit(at.second);
    }
  };
  visit(pattern);
  return [...seen].filter((at): at is Leaf<Kind> => at.kind === kind);
}

export function namesOf(leaves: readonly Leaf<'element' | 'attribute'>[]): ExpandedName[] {
  return leaves.flatMap(({ name }) => name.names);
}

/** The attributes without which a start tag cannot end. Each entry is a list of alternatives. */
export function requiredAttributes(pattern: ContentPattern): ExpandedName[][] {
  switch (pattern.kind) {
    case 'attribute':
      return [[...pattern.name.names]];
    case 'oneOrMore':
      return requiredAttributes(pattern.item);
    case 'after':
      return requiredAttributes(pattern.first);
    case 'group':
    case 'interleave':
      return [...requiredAttributes(pattern.first), ...requiredAttributes(pattern.second)];
    case 'choice': {
      const each = pattern.options.map(requiredAttributes);
      return each.some((needs) => needs.length === 0) ? [] : [each.flatMap((needs) => needs[0])];
    }
    default:
      return [];
  }
}
