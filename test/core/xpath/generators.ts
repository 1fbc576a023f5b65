import { AXES } from '../../../src/core/xpath/node-sets/expression';
import type { Random } from '../../support/random';

export const NAMESPACES = { p: 'urn:p', q: 'urn:q', d: 'urn:d' };

const VALUES = [
  '1',
  '2',
  '3',
  '-4',
  '2.5',
  ' 7 ',
  'x',
  'y',
  'x y',
  'é',
  '𝒳z',
  '',
  'a&amp;b',
  '&#50;',
  '&t;',
];
const DOCTYPE =
  '<!DOCTYPE r [<!ENTITY t "x"><!ENTITY m "u<b k=\'2\'>&t;</b>v"><!ATTLIST c n CDATA "3" k NMTOKENS #IMPLIED>' +
  '<!ATTLIST a i ID #IMPLIED>]>';

/** Few names and values, so that random expressions find something. */
export function queryDocument(random: Random, size: number) {
  let left = size;
  let ids = 0;
  const element = (depth: number): string => {
    left--;
    const name = random.pick(['a', 'a', 'b', 'b', 'c', 'p:a', 'q:b']);
    const attributes = [
      ...['k', 'n', 'p:k'].map((one) => random.chance(0.35) && `${one}="${random.pick(VALUES)}"`),
      name === 'a' && random.chance(0.5) && `i="i${ids++}"`,
      random.chance(0.1) && `xml:lang="${random.pick(['en', 'EN-gb', 'de', ''])}"`,
      random.chance(0.06) && random.pick(['xmlns="urn:d"', 'xmlns:q="urn:p"', 'xmlns:z="urn:z"']),
    ];
    const tag = [name, ...attributes.filter(Boolean)].join(' ');
    const inner = content(depth + 1, random.below(depth > 4 ? 2 : 5));
    return inner === '' && random.chance(0.5) ? `<${tag}/>` : `<${tag}>${inner}</${name}>`;
  };
  const leaves = ['<!--1-->', '<?t x?>', '<?u?>', '<![CDATA[<y>]]>', '\r\n ', ...VALUES, ...VALUES];
  const content = (depth: number, count: number): string =>
    Array.from({ length: count }, () =>
      left > 0 && random.chance(0.6)
        ? element(depth)
        : random.chance(0.03) && depth === 1
          ? '&m;'
          : random.pick(leaves),
    ).join('');
  const body = content(1, Math.ceil(size / 1.5));
  return `<?xml version="1.0"?>${DOCTYPE}\n<r xmlns:p="urn:p" xmlns:q="urn:q">${body}</r>\n<?t end?>`;
}

/** Expressions on which libxml2 follows the specification. `used` gathers their axes and functions. */
export function expressionMaker(random: Random, used: Set<string>) {
  const { pick, chance } = random;
  const oneOf = (...makers: (() => string)[]) => pick(makers)();
  const call = (name: string, ...args: string[]) => (used.add(name), `${name}(${args.join(', ')})`);
  const comparator = () => pick(['=', '=', '=', '!=', '<', '<=', '>', '>=']);
  const TESTS = [
    'a',
    'b',
    'c',
    '*',
    '*',
    'node()',
    'node()',
    'text()',
    'p:a',
    'p:*',
    'd:b',
    'comment()',
    'processing-instruction()',
    "processing-instruction('t')",
  ];

  const predicate = (depth: number) =>
    oneOf(
      () => pick(['1', '2', 'last()', 'last() - 1', '1.5', 'position()']),
      () => `${call('position')} ${comparator()} ${pick(['2', '2.5', call('last')])}`,
      () => pick(['position() mod 2 = 0', 'position() > 1 and 4 > position()']),
      () => (depth > 0 ? boolean(depth - 1) : '@k'),
      () => (depth > 0 ? boolean(depth - 1) : '. = "x"'),
      () => (depth > 0 ? path(depth - 1) : '*'),
    );
  const predicates = (depth: number): string =>
    chance(0.35) ? `[${predicate(depth)}]${predicates(depth)}` : '';
  const step = (depth: number) => {
    if (chance(0.12)) return pick(['.', '..']);
    const axis = pick(AXES.filter((one) => one !== 'attribute' && one !== 'namespace'));
    used.add(axis);
    return `${chance(0.25) ? '' : `${axis}::`}${pick(TESTS)}${predicates(depth)}`;
  };
  // libxml2 leaves an element's descendants out of what follows its attributes.
  const attributeStep = () => (
    used.add('attribute'),
    pick([
      '@k',
      '@n',
      '@*',
      '@p:k',
      '@*[2]',
      '@*[. > 1]',
      '@k/..',
      'attribute::node()',
      '@n/ancestor-or-self::node()[2]',
      '@k/preceding::a[1]',
    ])
  );
  const path = (depth: number, start = pick(['', '', '', './/', '//', '../'])): string => {
    const steps = Array.from({ length: random.below(3) }, () => step(depth));
    if (steps.length === 0 || chance(0.25)) steps.push(chance(0.6) ? attributeStep() : step(depth));
    return start + steps.reduce((whole, next) => whole + pick(['/', '/', '/', '//']) + next);
  };
  const nodes = (depth: number): string =>
    depth === 0 || chance(0.75)
      ? path(depth)
      : oneOf(
          () => `(${nodes(depth - 1)} | ${nodes(depth - 1)})`,
          () => `(${nodes(depth - 1)})[${predicate(depth - 1)}]`,
          () => call('id', pick(['"i1 i0  i9"', '//@i', 'concat("i", count(*))'])),
        );
  const string = (depth: number): string =>
    depth === 0
      ? pick(['"x"', '"2"', '""', '"é"', '"x y"', 'string(@k)', 'string()', 'name()'])
      : oneOf(
          () => string(0),
          () =>
            call(
              pick(['string', 'name', 'local-name', 'namespace-uri', 'normalize-space']),
              nodes(depth - 1),
            ),
          () => call('string', pick([boolean, number])(depth - 1)),
          () => call('concat', string(depth - 1), nodes(depth - 1), string(0)),
          () => call(pick(['substring-before', 'substring-after']), string(depth - 1), string(0)),
          () =>
            call(
              'substring',
              string(depth - 1),
              number(depth - 1),
              ...(chance(0.5) ? [number(0)] : []),
            ),
          () => call('translate', string(depth - 1), '"x𝒳2x"', pick(['"é"', '"AB𝒴D"'])),
        );
  const number = (depth: number): string =>
    depth === 0
      ? pick(['1', '2', '0', '2.5', '-1', 'number(@n)', 'count(*)'])
      : oneOf(
          () => number(0),
          () => call(pick(['count', 'count', 'sum', 'number']), nodes(depth - 1)),
          () => call('string-length', string(depth - 1)),
          () => call(pick(['floor', 'ceiling', 'round']), number(depth - 1)),
          () => `(${number(depth - 1)} ${pick(['+', '-', '*', 'mod'])} ${number(0)})`,
          () => `(${number(depth - 1)} div ${pick(['2', '0', '-4'])})`,
          () => (
            used.add('namespace'),
            `count(${pick(['.', '*', '//b'])}/namespace::${pick(['*', 'q', 'z/..', '*[. = "urn:p"]'])})`
          ),
        );
  const any = (depth: number) => pick([nodes, nodes, nodes, string, number])(depth);
  const boolean = (depth: number): string =>
    oneOf(
      () => `${any(depth)} ${comparator()} ${any(depth)}`,
      () => `${nodes(depth)} ${comparator()} ${pick(['"x"', '2', '@k', '.', '//@n'])}`,
      () => `${nodes(depth)} ${pick(['=', '!='])} ${call(pick(['true', 'false']))}`,
      () =>
        `${pick(['.', '@k', 'number(@n)'])} ${comparator()} ${pick(['preceding', 'following', 'preceding-sibling', 'following-sibling'])}::${pick(['*', 'a/@k', '*/@*', '*[position() > 2]'])}`,
      () => call(pick(['not', 'boolean']), any(depth)),
      () => call(pick(['contains', 'starts-with']), any(depth), string(0)),
      () => call('lang', pick(['"en"', '"de"', '"en-GB"'])),
      () =>
        depth > 0
          ? `(${boolean(depth - 1)} ${pick(['and', 'or'])} ${boolean(depth - 1)})`
          : 'true()',
    );

  return {
    nodes: (depth: number) =>
      oneOf(
        () => path(depth, '//'),
        () => `//node()[${boolean(depth - 1)}]`,
        () => `(${path(depth, '//')} | ${path(depth, '/r/')})`,
      ),
    value: (depth: number) => pick([string, number, boolean])(depth),
  };
}
