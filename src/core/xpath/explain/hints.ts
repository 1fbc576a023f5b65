// Notes on queries that run without an error, but probably do not do what was meant. Most are about
// differences between XPath 1.0 and 3.1. A hint that depends on the document is given only where a
// sample of it shows the harm.

import { clip } from '../../diagnostics/wording';
import type { Extent } from '../error';
import { toNumber } from '../numbers';
import { contentOf, dependenciesOf, mapParts, type Of, type Plan } from '../plan/plan';
import type { Frame } from '../run/frame';
import type { XPathVersion } from '../syntax/lexer';
import { compareCodePoints, VERDICTS } from '../values/compare';
import { isUntyped, type Item, NodeItem } from '../values/items';
import { functionName, lastStep, type Query, shortText } from './query';
import { Sampler, type Site } from './sampler';

export interface XPathHint extends Extent {
  readonly message: string;
  readonly help: string;
  /** The version under which the same expression does what was probably meant, if there is one. */
  readonly offers?: XPathVersion;
}

type Check = (site: Site, sampler: Sampler) => XPathHint | undefined;

const hint = (
  { from, to }: Extent,
  message: string,
  help: string,
  offers?: XPathVersion,
): XPathHint => ({ message, help, from, to, ...(offers && { offers }) });

const isNumber = (text: string): boolean => !Number.isNaN(toNumber(text));
const isWord = (text: string): boolean => text.trim() !== '' && !isNumber(text);
/** With an exponent or a plus sign. */
const isLaterNumber = (text: string): boolean =>
  /^\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*$/.test(text) && !isNumber(text);
const isOrdering = (plan: Plan): plan is Of<'comparison'> =>
  plan.kind === 'comparison' && plan.operator !== '=' && plan.operator !== '!=';
const NAME_FUNCTIONS = ['name', 'local-name', 'namespace-uri'];
const LIST_FUNCTIONS = ['sum', 'avg', 'min', 'max'];

/** Some of the texts that one side of a comparison has. None for a side that is no text. */
function textsOf(side: Plan, frame: Frame, sampler: Sampler): string[] {
  const { query } = sampler;
  const constant = query.constant(side);
  if (constant !== undefined) return typeof constant === 'string' ? [constant] : [];
  if (query.input.version === '1.0' && !query.isNodeSet(side)) {
    const lowered = query.lower(side);
    if (lowered.type !== 'string' || !(frame.item instanceof NodeItem)) return [];
    return [query.nodeSets.string(lowered)(frame.item.id, 1, 1)];
  }
  const isText = (item: Item): boolean =>
    item instanceof NodeItem || typeof item === 'string' || isUntyped(item);
  return sampler.items(side, frame).slice(0, 20).filter(isText).map(shortText);
}

/** `@date > '2026-06-01'` and `@end > @start` under 1.0. */
const wordsAsNumbers: Check = (site, sampler) => {
  const { plan } = site;
  const { query } = sampler;
  if (!isOrdering(plan)) return undefined;
  const sides = [plan.left, plan.right];
  if (sides.some((side) => /number|boolean/.test(query.lower(side).type))) return undefined;
  const constants = sides.flatMap((side) => query.constant(side) ?? []).map(String);
  let word = constants.find(isWord);
  if (constants.length === 0) {
    for (const frame of sampler.framesFor(site, plan)) {
      const [left, right] = sides.map((side) => textsOf(side, frame, sampler));
      // A few words among numbers, such as "n/a", are rightly passed over.
      if (left.some(isNumber) || right.some(isNumber)) return undefined;
      if (right.some(isWord)) word ??= left.find(isWord);
    }
  }
  if (word === undefined) return undefined;
  const isDate = /^\s*\d{4}-\d\d/.test(word);
  return hint(
    plan,
    `in XPath 1.0, ${plan.operator} compares only numbers, so it never holds for "${clip(word)}"`,
    `XPath 3.1 compares text${isDate ? ', which puts such dates in order' : ' too'}`,
    '3.1',
  );
};

/** `@n > '9'` and `@low < @high` under 3.1. */
const numbersAsWords: Check = (site, sampler) => {
  const { plan } = site;
  const { query } = sampler;
  if (!isOrdering(plan)) return undefined;
  const sides = [plan.left, plan.right];
  const mayBeDigits = (side: Plan): boolean => {
    const constant = query.constant(side);
    if (constant !== undefined) return typeof constant === 'string' && isNumber(constant);
    return contentOf(side) === 'nodes' || side.kind === 'context' || side.kind === 'variable';
  };
  if (!sides.every(mayBeDigits) || sides.every(({ kind }) => kind === 'literal')) return undefined;
  const holds = VERDICTS[plan.operator];
  for (const frame of sampler.framesFor(site, plan)) {
    const [left, right] = sides.map((side) => textsOf(side, frame, sampler).filter(isNumber));
    for (const one of left) {
      const other = right.find(
        (text) => holds(compareCodePoints(one, text)) !== holds(toNumber(one) - toNumber(text)),
      );
      if (other === undefined) continue;
      const [first, second] = compareCodePoints(one, other) < 0 ? [one, other] : [other, one];
      const [leftText, rightText] = sides.map((side) => {
        if (side.kind === 'literal') return String(query.constant(side)).trim();
        const isOne = side.kind !== 'path' && (side.kind !== 'step' || side.axis === 'attribute');
        return isOne ? `number(${query.source(side)})` : `${query.operandSource(side)}/number()`;
      });
      return hint(
        plan,
        `XPath 3.1 compares these as text, in which "${clip(first)}" comes before "${clip(second)}"`,
        `to compare numbers, as XPath 1.0 does, write ${leftText} ${plan.operator} ${rightText}`,
        '1.0',
      );
    }
  }
  return undefined;
};

/** Whether 1.0 reads the nodes at a site as numbers. */
function isReadAsNumber({ plan, parent }: Site, query: Query): boolean {
  const outer = parent?.plan;
  if (!outer || !query.isNodeSet(plan)) return false;
  if (outer.kind === 'comparison')
    return [outer.left, outer.right].some((side) => query.lower(side).type === 'number');
  const isNumeric = [...LIST_FUNCTIONS, 'number', 'round', 'floor', 'ceiling'];
  return /arithmetic|sign/.test(outer.kind) || isNumeric.includes(functionName(outer));
}

/** `1.5e3` and `+5` in the document, under 1.0. */
const laterNumbers: Check = (site, sampler) => {
  if (!isReadAsNumber(site, sampler.query)) return undefined;
  let found: string | undefined;
  for (const frame of sampler.framesFor(site, site.plan)) {
    const texts = sampler.items(site.plan, frame).map(shortText);
    // Among words, "12e4" is a code; and 3.1 would stop at the words.
    if (texts.some((text) => !isNumber(text) && !isLaterNumber(text))) return undefined;
    found ??= texts.find(isLaterNumber);
  }
  if (found === undefined) return undefined;
  const message = `XPath 1.0 does not read "${clip(found)}" as a number`;
  return hint(site.plan, message, 'XPath 3.1 reads exponents and plus signs', '3.1');
};

/** The plan with `.` or `/` in place of one of its parts. */
function replaced(plan: Plan, part: Plan, kind: 'context' | 'root'): Plan {
  if (plan === part) return { kind, from: part.from, to: part.to };
  return mapParts(plan, (one) => replaced(one, part, kind));
}

/** Whether 1.0 keeps only the first of the nodes that it gives to this. */
function takesFirst(user: Plan, operand: Plan): boolean {
  if (user.kind !== 'call') return user.kind === 'arithmetic' || user.kind === 'sign';
  const name = functionName(user);
  if (name === 'string-join') return operand !== user.args[0];
  return ![...LIST_FUNCTIONS, 'count', 'not', 'boolean', 'id', 'distinct-values'].includes(name);
}

function isOneNode(plan: Plan): boolean {
  if (plan.kind === 'filter') return plan.predicate.kind === 'literal';
  if (plan.kind === 'path') return isOneNode(plan.left) && isOneNode(plan.right);
  if (plan.kind !== 'step') return plan.kind === 'context' || plan.kind === 'root';
  if (plan.axis === 'attribute') return plan.test.kind === 'name' && plan.test.local !== '*';
  return (
    /^(self|parent)$/.test(plan.axis) || plan.predicates.some(({ kind }) => kind === 'literal')
  );
}

/** `contains(text(), 'a')` and `string(//title)` under 1.0. Under 3.1 they are errors. */
const firstOfSeveral: Check = (site, sampler) => {
  const { plan, parent } = site;
  const { query } = sampler;
  if (!parent || !takesFirst(parent.plan, plan) || !query.isNodeSet(plan) || isOneNode(plan))
    return undefined;
  let test: Site | undefined = parent;
  while (test && test.plan.kind !== 'comparison' && contentOf(test.plan) !== 'booleans')
    test = test.parent;
  const name = functionName(parent.plan);
  const user = name ? `${name}()` : 'arithmetic';
  const source = query.operandSource(plan);
  const rewritten = (outer: Plan): string =>
    `${query.source({ ...outer, to: plan.from })}.${query.source({ ...outer, from: plan.to })}`;

  if (!test) {
    if (site.isRepeated) return undefined;
    const describe = (node: Item): string | undefined =>
      NAME_FUNCTIONS.includes(name) && node instanceof NodeItem
        ? node.name?.toString()
        : shortText(node);
    const [first, ...others] = sampler.items(plan, query.frame);
    if (others.every((node) => describe(node) === describe(first))) return undefined;
    const each = name ? rewritten(parent.plan) : `(${rewritten(parent.plan)})`;
    const { root } = dependenciesOf(replaced(parent.plan, plan, 'context'));
    const forAll = root ? '' : `for all of them write ${source} ! ${each}; `;
    return hint(
      plan,
      `in XPath 1.0, ${user} takes only the first of these nodes`,
      `${forAll}if the first is meant, write (${query.source(plan)})[1]`,
    );
  }

  const others = dependenciesOf(replaced(test.plan, plan, 'root'));
  if (others.item || others.position || others.size) return undefined;
  const passes = query.nodeSets.boolean(query.lower(replaced(test.plan, plan, 'context')));
  const isPassed = (node: Item): boolean =>
    node instanceof NodeItem && !sampler.isSpent && passes(node.id, 1, 1);
  for (const frame of sampler.framesFor(site, plan)) {
    const nodes = sampler.items(plan, frame);
    if (nodes.length < 2 || nodes.findIndex(isPassed) < 1) continue;
    const isText = lastStep(plan)?.test.kind === 'text';
    const each = rewritten(test.plan);
    return hint(
      plan,
      `in XPath 1.0, ${user} looks only at the first ${isText ? 'text node' : 'of these nodes'}, and here a later one would match`,
      source === 'text()' && functionName(test.plan) === 'contains'
        ? `to search all the text, write ${each}`
        : `to test each of them, write ${source}[${each}]`,
    );
  }
  return undefined;
};

/** `//order[//city = 'Lyon']`, which holds for every order or for none. */
const searchFromRoot: Check = (site, sampler) => {
  const { plan, parent } = site;
  const source = sampler.query.source(plan);
  const isWhole = plan.kind === 'path' && parent?.plan.kind !== 'path';
  if (!site.isRepeated || !isWhole || !source.startsWith('//')) return undefined;
  let outermost = site;
  while (outermost.parent) outermost = outermost.parent;
  const { item, position, size, slots } = dependenciesOf(outermost.plan);
  if (item || position || size || slots.size > 0) return undefined;
  let root: Plan = plan;
  while (root.kind === 'path') root = root.left;
  const relative = replaced(plan, root, 'context');
  const frames = site.frames().filter((frame) => frame.item !== sampler.query.input.node);
  const hasOwn = (frame: Frame): boolean =>
    !sampler.isSpent && sampler.items(relative, frame).length > 0;
  if (frames.length < 2 || !frames.some(hasOwn)) return undefined;
  const message =
    '// starts again from the top of the document, so this is the same for every node';
  return hint(plan, message, `to look inside each node, write .${source}`);
};

/** `sort(//order)/@id`, in which the last step undoes the sorting. */
const lostOrder: Check = ({ plan, parent }, { query }) => {
  if (plan.kind !== 'path' || plan.right.kind !== 'step') return undefined;
  // Counting, adding and testing need no order.
  const user = parent ? functionName(parent.plan) || parent.plan.kind : 'path';
  if (!['path', 'each', 'for', 'let', 'string-join'].includes(user)) return undefined;
  let { left } = plan;
  // A filter such as [1] leaves one item, which has no order to lose.
  while (left.kind === 'filter' && contentOf(left.predicate) === 'booleans') left = left.input;
  const name = functionName(left);
  if (name !== 'sort' && name !== 'reverse') return undefined;
  const isDeep = query.source(plan.right) === '//';
  const slash = query.input.text.lastIndexOf('/', plan.right.from - (isDeep ? 0 : 1));
  return hint(
    { from: slash, to: slash + 1 },
    `a step after / puts nodes back in document order, which undoes ${name}()`,
    isDeep
      ? 'to keep the order, put ! . before the //'
      : 'to keep the order, put ! in place of this /',
  );
};

/** Things that are allowed, but that nobody means. They need no look at the document. */
const slips: Check = ({ plan, parent }, { query }) => {
  const source = query.source(plan);
  const outer = parent?.plan;
  if (
    outer?.kind === 'comparison' &&
    plan.kind === 'arithmetic' &&
    /^\d{4}-\d\d-\d\d$/.test(source)
  )
    return hint(plan, 'without quotes, this is a subtraction', `write xs:date('${source}')`);
  if (outer?.kind === 'or' && plan === outer.right && plan.kind === 'literal') {
    const { left } = outer;
    if (left.kind !== 'comparison' || left.operator !== '=' || !query.constant(plan))
      return undefined;
    const help = `write ${query.source(left.left)} = (${query.source(left.right)}, ${source})`;
    return hint(plan, `after "or", ${clip(source)} stands alone, and is always true`, help);
  }
  if (outer && /^(count|exists|empty)$/.test(functionName(outer)) && /^["']\/.*["']$/.test(source))
    return plan.kind === 'literal'
      ? hint(plan, 'this is one string, not a path', 'a path is written without quotes')
      : undefined;
  const isSecond = outer?.kind === 'call' && outer.args.at(1) === plan;
  if (isSecond && functionName(outer) === 'sort' && outer.args.length === 2 && plan.kind === 'step')
    return hint(
      plan,
      'the second argument of sort() is a collation, not a key',
      `write sort(${query.source(outer.args[0])}, (), function($item) { $item/${source} })`,
    );
  if (isSecond && /^format-(date|time)/.test(functionName(outer)) && /^["'][^[]+["']$/.test(source))
    return plan.kind === 'literal'
      ? hint(
          plan,
          'this picture has no parts, so it is printed as it is',
          'parts stand in square brackets, as in "[Y]-[M01]-[D01] [H01]:[m01]"',
        )
      : undefined;
  const right = plan.kind === 'path' ? plan.right : undefined;
  if (right?.kind === 'array' && right.items.length === 1) {
    const [only] = right.items;
    if (contentOf(only) === 'booleans' || only.kind === 'literal')
      return hint(
        right,
        'after a /, square brackets make an array',
        'for a predicate, leave out the /',
      );
  }
  return undefined;
};

/** A result such as 0.30000000000000004, whose last digits come from rounding in binary. */
function floatingNoise(sites: readonly Site[], query: Query): XPathHint | undefined {
  const edits: { plan: Plan; text: string }[] = [];
  let isComputed = false;
  for (const { plan, parent } of sites) {
    const name = functionName(plan);
    // Someone who writes these has chosen floating point.
    if (plan.kind === 'literal' && typeof plan.value === 'number') return undefined;
    if (plan.kind === 'cast' && /double|float/.test(plan.type.name)) return undefined;
    if (plan.kind === 'call' && plan.name.startsWith('math:')) return undefined;
    isComputed ||= plan.kind === 'arithmetic' || name === 'sum' || name === 'avg';
    const isText = contentOf(plan) === 'nodes' || plan.kind === 'context';
    if (name === 'number' && plan.kind === 'call') {
      const [value] = plan.args;
      const text = `xs:decimal(${value.from === plan.from ? '.' : query.source(value)})`;
      edits.push({ plan, text });
    } else if (isText && parent && /arithmetic|sign/.test(parent.plan.kind))
      edits.push({ plan, text: `xs:decimal(${query.source(plan)})` });
    else if (isText && parent && LIST_FUNCTIONS.includes(functionName(parent.plan)))
      edits.push({ plan, text: `${query.operandSource(plan)}/xs:decimal(.)` });
  }
  if (!isComputed) return undefined;
  const message = 'the last digits come from rounding in binary floating point';
  if (edits.length === 0) {
    const isExact =
      query.input.version === '1.0' && sites.every(({ plan }) => plan.kind !== 'variable');
    return isExact
      ? hint(query.plan, message, 'XPath 3.1 computes with exact decimals', '3.1')
      : undefined;
  }
  let [exact, done] = ['', 0];
  for (const { plan, text } of edits.sort((one, other) => one.plan.from - other.plan.from)) {
    if (plan.from < done) continue;
    exact += query.source({ from: done, to: plan.from }) + text;
    done = plan.to;
  }
  return hint(
    query.plan,
    message,
    `for an exact result, write ${exact}${query.input.text.slice(done)}`,
  );
}

/** Why `sum`, `max` and their like gave NaN under 1.0. */
const notANumber: Check = ({ plan, parent, isRepeated }, sampler) => {
  const { query } = sampler;
  const name = parent ? functionName(parent.plan) : '';
  if (isRepeated || !LIST_FUNCTIONS.includes(name) || !query.isNodeSet(plan)) return undefined;
  const texts = sampler.items(plan, query.frame).map(shortText);
  const word = texts.find((text) => !isNumber(text));
  if (word === undefined) return undefined;
  const source = query.operandSource(plan);
  const message = `${name}() gives NaN because "${clip(word)}" is not a number`;
  if (texts.some(isNumber))
    return hint(
      plan,
      message,
      `to pass over such values, write ${name}(${source}[number() = number()])`,
    );
  return name === 'min' || name === 'max'
    ? hint(plan, message, `to compare text or dates, write ${name}(${source}/string())`)
    : hint(plan, message, 'a number has only digits, a point and a minus sign');
};

const CHECKS: Record<XPathVersion, readonly Check[]> = {
  '1.0': [slips, wordsAsNumbers, firstOfSeveral, laterNumbers, searchFromRoot],
  '3.1': [slips, numbersAsWords, searchFromRoot, lostOrder],
};

/** Fifteen digits or more, that are a short number but for their last few. */
function isNoisy(number: string): boolean {
  const digits = number.replace(/E.*|\D/g, '').replace(/^0+/, '');
  return digits.length >= 15 && /\.\d*(0{5}|9{5})\d{1,5}(E|$)/.test(number);
}

/** `number` is the result as it is printed, if that is one floating-point number. */
export function findHint(query: Query, number: string | undefined): XPathHint | undefined {
  const sampler = new Sampler(query);
  const sites = sampler.sites();
  const { version } = query.input;
  const checks = [
    ...CHECKS[version],
    ...(number === 'NaN' && version === '1.0' ? [notANumber] : []),
  ];
  for (const check of checks) {
    for (const site of sites) {
      const found = check(site, sampler);
      if (found) return found;
    }
  }
  return number !== undefined && isNoisy(number) ? floatingNoise(sites, query) : undefined;
}
