import { expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { CompiledXPath } from '../../../src/core/xpath/compile';
import { XPathError } from '../../../src/core/xpath/error';
import { QueryDocument } from '../../../src/core/xpath/model/document';
import { ROOT } from '../../../src/core/xpath/model/nodes';
import { mapParts, type Plan } from '../../../src/core/xpath/plan/plan';
import { compiler } from '../../../src/core/xpath/run/compiler';
import { Run } from '../../../src/core/xpath/run/frame';
import { NodeItem, stringOf, toArray } from '../../../src/core/xpath/values/items';
import { readerOf } from '../../support/parse';
import { type Random, seeded } from '../../support/random';
import { expressionMaker, NAMESPACES, queryDocument } from './generators';
import { run, textOf } from './support';

const XML = '<r><if>4</if><for>2</for><map k="1"/><div>8</div><a:b xmlns:a="urn:a">x</a:b></r>';

test.each([
  ['0.1 + 0.2', '0.30000000000000004'],
  ['name(//r/*)', 'if'],
  ['"a" + 1', 'NaN'],
  ['1div 2', '0.5'],
  ['1 div 0', 'Infinity'],
  ['- - 1', '1'],
  ['-//if | //for', '-4'],
  ['1 = 2 = 0', 'true'],
  ['3 > 2 > 1', 'false'],
  ['r/if div r/for', '2'],
  ['r/div div r/div', '1'],
  ['count(r/*[if or for or self::map])', '1'],
  ['count(//*:*)', '6'],
  ['100000000000000000001', '100000000000000000000'],
  ['$a:b + $a:* + $x.y-z', '6'],
  ['string-join(1, 2)', '1'],
  ['.. = true()', 'false'],
  [`count(r${'/.'.repeat(20_000)})`, '1'],
])('what 1.0 accepts is 1.0: %#', (expression, value) => {
  const options = { variables: { 'a:b': 1, 'a:*': 2, 'x.y-z': 3 } };
  expect(run(XML, expression, options).version).toBe('1.0');
  expect(textOf(XML, expression, options)).toBe(value);
});

test.each(['fn:count(//if)', '1e0', '+1', 'round(1.25, 1)', 'sum((), 1)', '//if/string()'])(
  '%s is 3.1',
  (expression) => {
    expect(run(XML, expression).version).toBe('3.1');
  },
);

/** The least that makes a plan runnable: each step is taken alone, and its predicates are filters. */
function unoptimized(plan: Plan): Plan {
  const changed = mapParts(plan, unoptimized);
  if (changed.kind !== 'step') return changed;
  const { from, to, axis, test } = changed;
  const turned = (input: Plan): Plan =>
    /^(ancestor|preceding)/.test(axis) ? { kind: 'reverse', input, from, to } : input;
  const steps = [{ axis, test, predicates: [], from, to }];
  const nodes: Plan = { kind: 'steps', input: { kind: 'context', from, to }, steps, from, to };
  const filter = (input: Plan, predicate: Plan): Plan => ({
    kind: 'filter',
    input,
    predicate,
    from,
    to,
  });
  return turned(changed.predicates.reduce(filter, turned(nodes)));
}

/** Loops, joins and parts that stay the same in a loop, which are what rewriting looks for. */
function loopOver({ pick }: Random, path: () => string) {
  const key = () => pick(['@k', '@n', '.', 'name()', '*/@k', 'count(*)', 'string(@k)']);
  const equals = () => pick(['=', '=', '=', '!=']);
  return pick([
    () => `for $x in ${path()} return //*[${key()} ${equals()} $x/${key()}]`,
    () => `for $x in //a return count(${path()}[${key()} = $x/${key()} and position() < 3])`,
    () => `for $x in //b, $y in ${path()} return if ($x/${key()} = $y/${key()}) then $y else ()`,
    () => `//*[some $y in ${path()} satisfies $y/${key()} ${equals()} ${key()}]`,
    () => `for $k in distinct-values(//@k) return count(${path()}[@k = $k][last()])`,
    () => `let $all := ${path()} return //a ! (let $k := ${key()} return $all[${key()} = $k][1])`,
    () => `(${path()} ${pick(['except', 'intersect', ','])} ${path()})[position() > 1]/${key()}`,
    () => `${path()} ! (position(), count(${path()}), ${key()})`,
  ])();
}

/** Undefined for an error: a rewritten plan may rightly pass over the part that raises it. */
function outcomeOf(evaluate: () => Parameters<typeof toArray>[0]) {
  try {
    const show = (item: Parameters<typeof stringOf>[0]) =>
      item instanceof NodeItem ? `#${item.id}` : stringOf(item);
    return toArray(evaluate()).map(show).join(' ');
  } catch (error) {
    if (error instanceof XPathError || (error instanceof Error && 'code' in error))
      return undefined;
    throw error;
  }
}

test('rewriting a plan does not change its value', () => {
  const differences: object[] = [];
  let found = 0;
  for (let seed = 1; seed <= 40 && differences.length < 5; seed++) {
    const random = seeded(seed);
    const model = finish(QueryDocument.open(readerOf(queryDocument(random, 20))));
    const root = new NodeItem(model, ROOT);
    const make = expressionMaker(random, new Set());
    for (let turn = 0; turn < 30; turn++) {
      const text = turn % 2 ? make.nodes(2) : loopOver(random, () => `(${make.nodes(1)})`);
      let compiled: CompiledXPath | undefined;
      const rewritten = outcomeOf(() =>
        (compiled = new CompiledXPath(text, { namespaces: NAMESPACES })).evaluate(new Run(), root),
      );
      if (!compiled) continue;
      const { written } = compiled;
      const frame = compiled.frame(new Run(), root, []);
      const plain = outcomeOf(() => compiler.sequence(unoptimized(written))(frame));
      if (plain === undefined || rewritten === undefined) continue;
      if (plain !== rewritten) differences.push({ seed, text, plain, rewritten });
      if (plain) found++;
    }
  }
  expect(differences).toEqual([]);
  expect(found).toBeGreaterThan(300);
});

test('the versions agree on paths, and each explains an empty one', () => {
  let compared = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const random = seeded(seed);
    const reader = readerOf(queryDocument(random, 20));
    const make = expressionMaker(random, new Set());
    for (let turn = 0; turn < 40; turn++) {
      const text = make.nodes(1);
      // The versions differ on purpose in how they compare and convert values.
      const rest = text.replace(/position\(\) \S+ |processing-instruction|\. = "x"/g, '');
      if (/[<>=]|(?<!last|position|node|text|comment|not|boolean)\(\w/.test(rest)) continue;
      if (/contains|starts-with|lang/.test(text)) continue;
      const [older, newer] = (['1.0', '3.1'] as const).map((xpath) => {
        const result = run(reader, text, { xpath, namespaces: NAMESPACES });
        if (result.type !== 'nodes') throw new Error(`${text} gives no nodes`);
        const { nodes, whyEmpty } = result;
        expect(whyEmpty !== undefined, text).toBe(nodes.length === 0);
        return Array.from({ length: nodes.length }, (_, at) => nodes.at(at));
      });
      expect(newer, text).toEqual(older);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(300);
});
