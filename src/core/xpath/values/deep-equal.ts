import { fail } from '../error';
import { attributesOf, childrenOf } from './children';
import { type ComparisonRules, isSameValue } from './compare';
import { FunctionItem, isAtomic, type Item, itemAt, NodeItem, type Sequence } from './items';
import { ArrayItem, MapItem } from './maps';
import { spend } from './work';

type Pair = readonly [Sequence, Sequence];

/** Functions and Operators, section 14.2.3. Pairs wait in a list, so that no depth can overflow the stack. */
export function areDeepEqual(first: Sequence, second: Sequence, rules: ComparisonRules): boolean {
  const waiting: Pair[] = [[first, second]];
  for (let pair = waiting.pop(); pair; pair = waiting.pop()) {
    const [one, other] = pair;
    if (one.length !== other.length) return false;
    for (let at = 0; at < one.length; at++) {
      spend();
      const inner = innerPairs(itemAt(one, at), itemAt(other, at), rules);
      if (!inner) return false;
      for (const each of inner) waiting.push(each);
    }
  }
  return true;
}

/** Undefined where two items differ in themselves. Otherwise, what must be equal inside them. */
function innerPairs(one: Item, other: Item, rules: ComparisonRules): Pair[] | undefined {
  for (const item of [one, other]) {
    const isPlainFunction =
      item instanceof FunctionItem && !(item instanceof MapItem || item instanceof ArrayItem);
    if (isPlainFunction) fail('FOTY0015', 'functions cannot be compared');
  }
  if (isAtomic(one)) return isAtomic(other) && isSameValue(one, other, rules) ? [] : undefined;
  if (one instanceof ArrayItem && other instanceof ArrayItem && one.size === other.size)
    return one.members.map((member, at) => [member, other.members[at]]);
  if (one instanceof MapItem && other instanceof MapItem && one.size === other.size) {
    const pairs = one.entries().map(({ key, value }) => [value, other.get(key)] as const);
    return pairs.every((pair): pair is Pair => pair[1] !== undefined) ? pairs : undefined;
  }
  if (!(one instanceof NodeItem && other instanceof NodeItem)) return undefined;
  const { kind } = one;
  if (kind !== other.kind || one.name?.expanded !== other.name?.expanded) return undefined;
  if (kind !== 'element' && kind !== 'document')
    return rules.collation.compare(one.text, other.text) === 0 ? [] : undefined;
  return [
    [contentOf(one), contentOf(other)],
    [attributesByName(one), attributesByName(other)],
  ];
}

const contentOf = (node: NodeItem): NodeItem[] =>
  childrenOf(node).filter(({ kind }) => kind === 'element' || kind === 'text');

function attributesByName(element: NodeItem): NodeItem[] {
  const named = attributesOf(element).map((node) => ({ node, name: node.name?.expanded ?? '' }));
  return named.sort((one, other) => (one.name < other.name ? -1 : 1)).map(({ node }) => node);
}
