import { NodeList, nodeOf, type Nodes } from '../model/nodes';
import type { Expression, Of, Scalar } from '../syntax/expression';
import { type Compiler, type Evaluator, type Strings, summaryOf } from './evaluator';
import { toNumber } from './numbers';
import { schemaRegex } from './regex';
import { codePointLength, normalizeSpace, substring, translator } from './strings';

type Builder = (compiler: Compiler, args: readonly Expression[]) => Evaluator<Scalar>;

const ofStrings =
  (apply: (first: string, second: string, third: string) => Scalar): Builder =>
  (compiler, args) => {
    const [first, second, third] = [0, 1, 2].map((at) =>
      at < args.length ? compiler.string(args[at]) : () => '',
    );
    return (node, position, size) =>
      apply(first(node, position, size), second(node, position, size), third(node, position, size));
  };

const ofNumber =
  (apply: (value: number) => number): Builder =>
  (compiler, [argument]) => {
    const value = compiler.number(argument);
    return (node, position, size) => apply(value(node, position, size));
  };

const ofFirstNode =
  (part: 'name' | 'localName' | 'namespaceUri'): Builder =>
  (compiler, [argument]) => {
    const { names } = compiler.model;
    if (argument.kind === 'context') return (node) => names[part](node);
    const source = compiler.nodes(argument);
    return (node, position, size) => {
      const nodes = source(node, position, size);
      return nodes.length > 0 ? names[part](nodes.at(0)) : '';
    };
  };

const ofList =
  (summarize: (strings: Strings) => number): Builder =>
  (compiler, [list]) =>
    summaryOf(compiler.strings(list), summarize);

function fold(strings: Strings, start: number, add: (a: number, b: number) => number): number {
  let result = start;
  for (let at = 0; at < strings.length; at++) result = add(result, toNumber(strings.at(at)));
  return result;
}

const sum = (strings: Strings): number => fold(strings, 0, (a, b) => a + b);
const toArray = (strings: Strings): string[] =>
  Array.from({ length: strings.length }, (_, at) => strings.at(at));

/** `count(. | set)` is how XPath 1.0 asks whether a node is in a set, so it must not merge them. */
function countUnion(compiler: Compiler, ...sides: [Expression, Expression]): Evaluator<number> {
  const { order } = compiler.model.tree;
  const [left, right] = sides.map((side) => compiler.nodes(side));
  return (node, position, size) => {
    const [one, other] = [left(node, position, size), right(node, position, size)];
    const [few, many] = one.length < other.length ? [one, other] : [other, one];
    let count = many.length;
    for (let at = 0; at < few.length; at++) if (!order.includes(many, few.at(at))) count++;
    return count;
  };
}

export const FUNCTIONS: Readonly<Record<string, Builder>> = {
  last: () => (_node, _position, size) => size,
  position: () => (_node, position) => position,
  count(compiler, [list]) {
    if (list.kind === 'union') return countUnion(compiler, list.left, list.right);
    const items = list.type === 'nodes' ? compiler.nodes(list) : compiler.strings(list);
    return (node, position, size) => items(node, position, size).length;
  },
  name: ofFirstNode('name'),
  'local-name': ofFirstNode('localName'),
  'namespace-uri': ofFirstNode('namespaceUri'),

  string: (compiler, [value]) => compiler.string(value),
  concat(compiler, args) {
    const parts = args.map((part) => compiler.string(part));
    return (node, position, size) => parts.map((part) => part(node, position, size)).join('');
  },
  'starts-with': ofStrings((text, start) => text.startsWith(start)),
  'ends-with': ofStrings((text, end) => text.endsWith(end)),
  contains: ofStrings((text, part) => text.includes(part)),
  'substring-before': ofStrings((text, mark) => text.slice(0, Math.max(0, text.indexOf(mark)))),
  'substring-after': ofStrings((text, mark) => {
    const at = text.indexOf(mark);
    return at < 0 ? '' : text.slice(at + mark.length);
  }),
  substring(compiler, args) {
    const text = compiler.string(args[0]);
    const start = compiler.number(args[1]);
    const length = args.length > 2 ? compiler.number(args[2]) : undefined;
    return (node, position, size) =>
      substring(
        text(node, position, size),
        start(node, position, size),
        length?.(node, position, size),
      );
  },
  'string-length': ofStrings(codePointLength),
  'normalize-space': ofStrings(normalizeSpace),
  translate: (compiler, args) => ofStrings(translator())(compiler, args),
  'lower-case': ofStrings((text) => text.toLowerCase()),
  'upper-case': ofStrings((text) => text.toUpperCase()),
  'string-join'(compiler, args) {
    const list = compiler.strings(args[0]);
    const separator = args.length > 1 ? compiler.string(args[1]) : () => '';
    return (node, position, size) =>
      toArray(list(node, position, size)).join(separator(node, position, size));
  },
  matches(compiler, args) {
    const place = { from: args[1].from, to: args[args.length - 1].to };
    let last: { pattern: string; flags: string; regex: RegExp } | undefined;
    const matches = (text: string, pattern: string, flags: string): boolean => {
      if (last?.pattern !== pattern || last.flags !== flags)
        last = { pattern, flags, regex: schemaRegex(pattern, flags, place) };
      return last.regex.test(text);
    };
    // A bad pattern is reported even where no node comes to be tested.
    const written = args
      .slice(1)
      .flatMap((one) => (one.kind === 'literal' ? [String(one.value)] : []));
    if (written.length === args.length - 1) matches('', written[0], written[1] ?? '');
    return ofStrings(matches)(compiler, args);
  },

  boolean: (compiler, [value]) => compiler.boolean(value),
  not(compiler, [argument]) {
    const value = compiler.boolean(argument);
    return (node, position, size) => !value(node, position, size);
  },
  true: () => () => true,
  false: () => () => false,
  lang(compiler, [argument]) {
    const wanted = compiler.string(argument);
    return (node, position, size) => {
      const language = compiler.model.language(node);
      const start = `${wanted(node, position, size)}-`.toLowerCase();
      return language !== undefined && `${language}-`.toLowerCase().startsWith(start);
    };
  },

  number: (compiler, [value]) => compiler.number(value),
  floor: ofNumber(Math.floor),
  ceiling: ofNumber(Math.ceil),
  round: ofNumber(Math.round),
  sum: ofList(sum),
  avg: ofList((strings) => sum(strings) / strings.length),
  min: ofList((strings) => fold(strings, strings.length > 0 ? Infinity : NaN, Math.min)),
  max: ofList((strings) => fold(strings, strings.length > 0 ? -Infinity : NaN, Math.max)),
};

export function elementsById(compiler: Compiler, argument: Expression): Evaluator<Nodes> {
  const { model } = compiler;
  const list = compiler.strings(argument);
  const found = new NodeList();
  return (node, position, size) => {
    const strings = list(node, position, size);
    found.clear();
    for (let at = 0; at < strings.length; at++) {
      for (const id of strings.at(at).match(/[^ \t\r\n]+/g) ?? []) {
        const row = model.rowWithId(id);
        if (row !== undefined) found.push(nodeOf(row));
      }
    }
    return model.tree.order.normalize(found);
  };
}

export function distinctValues(compiler: Compiler, call: Of<'call'>): Evaluator<Strings> {
  return summaryOf(compiler.strings(call.args[0]), (strings) => {
    const seen = new Set<string>();
    for (let at = 0; at < strings.length; at++) seen.add(strings.at(at));
    const values = [...seen];
    return { length: values.length, at: (at) => values[at], identity: strings.identity && values };
  });
}
