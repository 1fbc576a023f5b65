import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { CompiledXPath } from '../../../src/core/xpath/compile';
import { QueryCancelled } from '../../../src/core/xpath/error';
import { QueryDocument } from '../../../src/core/xpath/model/document';
import { ROOT } from '../../../src/core/xpath/model/nodes';
import { Run } from '../../../src/core/xpath/run/frame';
import { NodeItem, NodeSequence, stringOf, toArray } from '../../../src/core/xpath/values/items';
import { readerOf } from '../../support/parse';
import { run, textOf } from './support';

const documentOf = (xml: string) => new NodeItem(finish(QueryDocument.open(readerOf(xml))), ROOT);
const repeated = (count: number, make: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => make(at)).join('');
const texts = (items) => toArray(items).map(stringOf).join('|');

describe('joins', () => {
  const COUNT = 3000;
  const dayOf = (at: number) => new Date(at * 86_400_000).toISOString().slice(0, 10);
  const records = (name: string) =>
    repeated(
      COUNT,
      (at) => `<${name} k="${at}" side="${at % 2}" day="${dayOf(at)}"><c k="${at}"/></${name}>`,
    );
  const reader = readerOf(`<r>${records('a')}${records('b')}</r>`);

  /** A poll comes after a fixed amount of work. Testing every pair would take several hundred. */
  const withinBudget = () => {
    let polls = 0;
    return { xpath: '3.1', isCancelled: () => ++polls > 45 } as const;
  };

  test.each([
    'for $a in //a return //b[@k = $a/@k]',
    'for $a in //a return //b[$a/@k eq @k]/c',
    'for $a in //a return //b[@k = $a/@k][1]',
    'for $a in //a return (//b[@k = $a/@k])[1]',
    'for $a in //a return /r/b[c/@k = $a/@k][last()]',
    'for $a in //a return //b[c[@k = $a/@k]]',
    'for $a in //a return $a/../b[@k = $a/@k]',
    'for $a in //a return root($a)//b[@k = $a/@k]',
    'for $a in //a return $a/following-sibling::b[@k = $a/@k]',
    'for $a in //a return //b[@side = $a/@side and @k = $a/@k]',
    'for $a in //a return //b[not(. is $a)][@k = $a/@k]',
    'for $a in //a return //b[xs:date(@day) = $a/@day]',
    'for $n in 0 to 2999 return //b[@k = $n]',
    'let $bs := //b return for $a in //a return $bs[@k = $a/@k]',
    'let $bs := //b return //a ! (let $k := @k return $bs[@k = $k])',
    'let $keys := //b/@k return //a[@k = $keys]',
    'let $keys := //b/number(@k) return for $k in //a/@k return $k[$keys = $k]',
    'let $keys := //b/string(@k) return //a ! index-of($keys, @k)',
    '//a[xs:date(@day) = //b/xs:date(@day)]',
    'for $a in //a, $b in //b return if ($a/@k = $b/@k) then $b else ()',
    'for $a in //a, $b in //b return $b[@k = $a/@k]',
    'for $a in //a, $b in //b return 1[$a/@k = $b/@k]',
    '//a[some $b in //b satisfies $b/@k = @k and $b/c]',
    '//a[not(every $b in //b satisfies not($b/@k = @k))]',
    'for $k in distinct-values(//@k) return count(//*[@k = $k])',
    'let $r := /r return for-each(//a, function($a) { $r/b[@k = $a/@k] })',
    'let $m := map:merge(//b ! map { string(@k): . }) return //a ! $m(@k)',
    '//a ! map:merge(//b ! map { string(@k): . })(@k)',
    'fold-left(//a, map {}, function($m, $a) { map:put($m, $a/@k, $a) })?*',
    'fold-left(//a, map {}, function($m, $a) { map:merge(($m, map { $a/@k: $a })) })?*',
    'fold-left(//a, map {}, function($m, $a) { map:put($m, $a/@side, ($m($a/@side), $a)) })?*',
    'fold-left(//a, (), function($all, $a) { $all, $a })',
    'fold-left(//a, [], array:append#2)?*',
  ])('%s does not test every pair', (expression) => {
    expect(textOf(reader, `count(${expression})`, withinBudget())).toBe(String(COUNT));
  });

  test('the budget is too small for testing every pair', () => {
    const everyPair = 'count(for $a in //a return //b[. is $a])';
    expect(() => run(reader, everyPair, withinBudget())).toThrow(QueryCancelled);
  });

  test('across two documents', () => {
    const [one, other] = ['a', 'b'].map((name) => documentOf(`<r>${records(name)}</r>`));
    const compiled = new CompiledXPath(
      'for $a in //a, $doc in (/, $other) return $doc//*[@k = $a/@k]/c',
      { variableNames: ['other'] },
    );
    expect(compiled.evaluate(new Run(withinBudget()), one, [[other]]).length).toBe(2 * COUNT);
  });

  const mixed = readerOf(
    `<r>${repeated(40, (at) => `<b k="${at % 2 ? '0' : ''}${at % 7}" n="${at}"><c k="${at % 3}"/><c k="${at % 5}"/></b>`)}</r>`,
  );

  test.each([
    'for $x in (1, "1", "01", 2.0, 3e0, 9) return //b[EQUAL(@k, $x)]/@n',
    'for $x in //b return //b[EQUAL(c/@k, $x/c/@k)][2]/@n',
    'for $x in //b return $x/preceding-sibling::b[EQUAL(@k, $x/@k)][1]/@n',
    'for $x in //b return $x/following-sibling::b[EQUAL(@k, $x/@k)]/@n',
    'for $x in 0 to 6 return //b[c[EQUAL(@k, $x)][2]]/@n',
    'for $x in 0 to 6 return //c[EQUAL(@k, $x)][last()]/../@n',
    'for $x in //b, $y in //b return $y[EQUAL(@k, $x/@k) and @n > $x/@n]/@n',
  ])('%s gives what testing every pair gives', (template) => {
    const [indexed, plain] = ['$1 = $2', '($1 = $2 or false())'].map((form) =>
      textOf(mixed, template.replace(/EQUAL\(([^,]+), ([^)]+)\)/, form)),
    );
    expect(indexed).toBe(plain);
    expect(plain).not.toBe('');
  });
});

describe('laziness', () => {
  const reader = readerOf(`<r>${repeated(200_000, (at) => `<a k="${at}"><b/></a>`)}</r>`);
  const pollsOf = (expression: string, xpath: '1.0' | '3.1') => {
    let polls = 0;
    run(reader, expression, { xpath, isCancelled: () => (polls++, false) });
    return polls;
  };
  const SHARED = [
    '(//a)[1]',
    '(//a/b)[2]',
    '(//a[@k = 7])[1]/b',
    '(//a)[position() < 4]',
    'boolean(//a)',
    'not(//a/b)',
  ];

  test.each([
    ...SHARED.flatMap((expression) => [
      [expression, '1.0'],
      [expression, '3.1'],
    ]),
    ...[
      'exists(//a)',
      'empty(//a[@k > 5])',
      'head(//a/b)',
      'some $a in //a satisfies $a/@k = 9',
      'every $a in //a satisfies $a/@k < 9',
      '(//a/string(@k))[3]',
      '(//a/data(@k))[3]',
      '//a/@k = ("5", "6")',
      'let $doc := (/) return exists($doc//b)',
      '(for $n in 1 to 1000000000 return $n * 2)[5]',
    ].map((expression) => [expression, '3.1']),
    ['string(//@k)', '1.0'],
  ])('%s stops early in %s', (expression, xpath) => {
    expect(pollsOf(expression, xpath)).toBeLessThan(pollsOf('count(//a)', '1.0') - 6);
  });

  test.each(['1.0', '3.1'] as const)(
    'finds in nested elements come in document order in %s',
    (xpath) => {
      const nested = `<a><a><b>1</b></a>${'<x/>'.repeat(500)}<a><b>2</b></a><b>3</b></a>`;
      const found = [1, 2, 3, 4].map((position) =>
        textOf(nested, `(//a/b)[${position}]`, { xpath }),
      );
      expect(found).toEqual(['1', '2', '3', '']);
    },
  );

  test('many nodes are held as numbers, and keep any order that they were given', () => {
    const document = documentOf(`<r>${repeated(600, (at) => `<a>${at}</a>`)}</r>`);
    const evaluate = (text: string) => new CompiledXPath(text).evaluate(new Run(), document);
    expect(evaluate('//a[. >= 0]')).toBeInstanceOf(NodeSequence);
    for (const from of [1, 100, 400]) {
      const turned = evaluate(`(subsequence(//a, ${from} + 1), subsequence(//a, 1, ${from})) ! .`);
      expect(toArray(turned).map(stringOf)).toEqual(
        Array.from({ length: 600 }, (_, at) => String((at + from) % 600)),
      );
    }
    expect(texts(evaluate('(reverse(//a) ! .)[last()]'))).toBe('0');
  });

  test('sequences that share a start stay apart', () => {
    const expression =
      'let $a := (1 to 20, 0), $b := ($a, 1), $c := ($a, 2) return ($a[last()], $b[last()], $c[last()])';
    expect(textOf('<r/>', expression)).toBe('0|1|2');
  });
});

describe('runaway queries', () => {
  const doubling = (start: string, step: string, times: number) =>
    `fold-left(1 to ${times}, ${start}, function($x, $_) { ${step} })`;
  const RUNAWAY = [
    'sum(1 to 1000000000000)',
    'count(for $a in 1 to 1000000, $b in 1 to 1000000 return ())',
    '-1 = 1 to 1000000000000',
    '(1 to 1000000000000) instance of xs:integer+',
    'deep-equal(1 to 1000000000000, 1 to 1000000000000)',
    'array:size(array { 1 to 40000000 })',
    'count(sort(1 to 40000000))',
    'let $all := (1 to 20000000, 1 to 20000000) return $all[last()]',
    `sum(${doubling('[]', '[$x, $x]', 60)})`,
    `count(array:flatten(${doubling('[]', '[$x, $x]', 60)}))`,
    `let $x := ${doubling('[]', '[$x, $x]', 60)} return deep-equal($x, $x)`,
    `let $x := ${doubling('3', '$x * $x', 16)} return count((1 to 1000) ! ($x * ($x + .)))`,
    `let $x := ${doubling('"a"', '$x || $x', 20)} return count((1 to 100) ! upper-case($x))`,
  ];

  test.each(RUNAWAY)('%s can be cancelled', (expression) => {
    let polls = 0;
    const document = documentOf('<r/>');
    const cancelled = new Run({ isCancelled: () => ++polls > 2 });
    expect(() => new CompiledXPath(expression).evaluate(cancelled, document)).toThrow(
      QueryCancelled,
    );
  });

  test('a query that runs short of memory says so', () => {
    expect(() => run('<r/>', 'sort(1 to 40000000)', { isShortOfMemory: () => true })).toThrow(
      /needs more memory/,
    );
  });

  test.each([
    ['let $f := function($f) { 1 + $f($f) } return $f($f)', 'XPDY0130', /too deeply/],
    [doubling('"ab"', '$x || $x', 40), 'XPDY0130', /more text/],
    ['array { 1 to 1000000000 }', 'XPDY0130', /50,000,000 items/],
    [doubling('3', '$x * $x', 40), 'FOAR0002', /1,000,000 digits/],
    [doubling('0.1', '$x * $x', 40), 'FOAR0002', /1,000,000 digits/],
    [`xs:integer(${doubling('"1"', '$x || $x', 21)})`, 'FOAR0002', /1,000,000 digits/],
  ])('%s is refused', (expression, code, message) => {
    expect(() => run('<r/>', expression)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });
});

describe('a compiled expression', () => {
  test.each([
    ['one run', new Run()],
    ['a run each', undefined],
  ])('takes other documents and variables, in %s', (_, shared) => {
    const compiled = new CompiledXPath(
      'for $k in $keys return $k || count(//a[@k = $k]) || "/" || count(//a)',
      { variableNames: ['keys'] },
    );
    const [few, many] = [10, 30].map((count) =>
      documentOf(`<r>${repeated(count, (at) => `<a k="${at % 5 ? 'x' : 'y'}"/>`)}</r>`),
    );
    const evaluate = (document, keys) =>
      texts(compiled.evaluate(shared ?? new Run(), document, [keys]));
    expect(evaluate(few, ['x', 'y'])).toBe('x8/10|y2/10');
    expect(evaluate(many, ['x', 'y'])).toBe('x24/30|y6/30');
    expect(evaluate(few, ['z', 'y'])).toBe('z0/10|y2/10');
  });

  test('describes its plan', () => {
    expect(new CompiledXPath('for $a in //a[@on] return //b[@k = $a/@k]').describe())
      .toMatchInlineSnapshot(`
      "for $a
        steps descendant-or-self::node()/child::a[@on]
          root
        filter
          join
            invariant
              steps descendant-or-self::node()/child::b
                root
            steps attribute::k
              context
            steps attribute::k
              variable $a
          comparison =
            steps attribute::k
              context
            invariant
              steps attribute::k
                variable $a"
    `);
  });
});
