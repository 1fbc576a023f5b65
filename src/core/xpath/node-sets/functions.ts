import { collapseSpace } from '../../datatypes/atomic-types';
import { NO_NODE, ROOT } from '../model/nodes';
import { TextSearch, type Where } from '../model/text-search';
import { type Scalar, usesOf } from './expression';
import { type Builder, converted } from './evaluator';
import { endNode } from './folds';
import { LIST_FUNCTIONS } from './list-functions';
import { schemaRegex } from './regex';
import { codePointLength, substring, translator } from './strings';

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
  (compiler, [argument]) =>
    converted(compiler.number(argument), apply);

const ofFirstNode =
  (part: 'name' | 'localName' | 'namespaceUri'): Builder =>
  (compiler, [argument]) => {
    const { names } = compiler.model;
    return converted(endNode(compiler, argument, 'first'), (node) =>
      node === NO_NODE ? '' : names[part](node),
    );
  };

/** A node's text is searched for a constant in its bytes, with no string made. */
const ofSearch =
  (where: Where, apply: (text: string, part: string) => boolean): Builder =>
  (compiler, args) => {
    const [subject, part] = args;
    if (subject.type !== 'nodes' || usesOf(part) !== 0) return ofStrings(apply)(compiler, args);
    const text = compiler.string(part);
    let search: TextSearch | undefined;
    return converted(endNode(compiler, subject, 'first'), (node) => {
      if (node === NO_NODE) return text(ROOT, 0, 0) === '';
      return (search ??= new TextSearch(compiler.model, text(ROOT, 0, 0))).isIn(node, where);
    });
  };

export const FUNCTIONS: Readonly<Record<string, Builder>> = {
  ...LIST_FUNCTIONS,
  last: () => (_node, _position, size) => size,
  position: () => (_node, position) => position,
  name: ofFirstNode('name'),
  'local-name': ofFirstNode('localName'),
  'namespace-uri': ofFirstNode('namespaceUri'),

  string: (compiler, [value]) => compiler.string(value),
  concat(compiler, args) {
    const parts = args.map((part) => compiler.string(part));
    return (node, position, size) => parts.map((part) => part(node, position, size)).join('');
  },
  'starts-with': ofSearch('start', (text, start) => text.startsWith(start)),
  'ends-with': ofSearch('end', (text, end) => text.endsWith(end)),
  contains: ofSearch('anywhere', (text, part) => text.includes(part)),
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
  'normalize-space': ofStrings(collapseSpace),
  translate: (compiler, args) => ofStrings(translator())(compiler, args),
  'lower-case': ofStrings((text) => text.toLowerCase()),
  'upper-case': ofStrings((text) => text.toUpperCase()),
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
};
