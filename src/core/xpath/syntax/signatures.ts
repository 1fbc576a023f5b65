import { nearestName } from '../../diagnostics/nearest-name';
import { counted } from '../../diagnostics/wording';
import { XPathError } from '../error';
import {
  contextAt,
  type Expression,
  NODE_TYPES,
  type ExpressionRange,
  type ValueType,
} from './expression';
import { needsNewer } from './messages';

/** `context` is one argument, which is the context node if it is left out. */
type Signature = readonly [
  result: ValueType,
  count: 'context' | readonly [least: number, most: number],
  takes?: 'nodes' | 'list',
];

const SIGNATURES = new Map<string, Signature>(
  Object.entries({
    last: ['number', [0, 0]],
    position: ['number', [0, 0]],
    count: ['number', [1, 1], 'list'],
    id: ['nodes', [1, 1]],
    'local-name': ['string', 'context', 'nodes'],
    'namespace-uri': ['string', 'context', 'nodes'],
    name: ['string', 'context', 'nodes'],
    string: ['string', 'context'],
    concat: ['string', [2, Infinity]],
    'starts-with': ['boolean', [2, 2]],
    contains: ['boolean', [2, 2]],
    'substring-before': ['string', [2, 2]],
    'substring-after': ['string', [2, 2]],
    substring: ['string', [2, 3]],
    'string-length': ['number', 'context'],
    'normalize-space': ['string', 'context'],
    translate: ['string', [3, 3]],
    boolean: ['boolean', [1, 1]],
    not: ['boolean', [1, 1]],
    true: ['boolean', [0, 0]],
    false: ['boolean', [0, 0]],
    lang: ['boolean', [1, 1]],
    number: ['number', 'context'],
    sum: ['number', [1, 1], 'list'],
    floor: ['number', [1, 1]],
    ceiling: ['number', [1, 1]],
    round: ['number', [1, 1]],
    'ends-with': ['boolean', [2, 2]],
    matches: ['boolean', [2, 3]],
    'lower-case': ['string', [1, 1]],
    'upper-case': ['string', [1, 1]],
    'distinct-values': ['strings', [1, 1]],
    'string-join': ['string', [1, 2]],
    min: ['number', [1, 1]],
    max: ['number', [1, 1]],
    avg: ['number', [1, 1]],
  } satisfies Record<string, Signature>),
);

const LATER_FUNCTIONS = {
  '2.0':
    'if abs exists empty replace tokenize compare data doc collection root reverse subsequence ' +
    'index-of insert-before remove deep-equal node-name base-uri document-uri normalize-unicode ' +
    'string-to-codepoints codepoints-to-string encode-for-uri round-half-to-even current-date ' +
    'current-time current-dateTime year-from-date month-from-date day-from-date exactly-one ' +
    'zero-or-one one-or-more in-scope-prefixes element attribute document-node item',
  '3.0':
    'function head tail path filter for-each fold-left fold-right format-number format-date ' +
    'format-dateTime analyze-string has-children innermost outermost serialize parse-xml ' +
    'unparsed-text generate-id namespace-node',
  '3.1': 'sort contains-token parse-json json-doc',
};

const INSTEAD = new Map([
  ['if', 'put the condition in a predicate: a[test] | b[not(test)]'],
  ['exists', 'write boolean(…)'],
  ['empty', 'write not(…)'],
  ['data', 'write string(…)'],
  ['replace', 'translate(…) replaces single characters'],
  ['tokenize', 'substring-before(…) and substring-after(…) cut a string'],
  ['element', 'write *'],
  ['attribute', 'write @*'],
  ['root', 'write /'],
  ['head', 'write (…)[1]'],
]);

export function checkFunctionName(name: string, place: ExpressionRange): Signature {
  const signature = SIGNATURES.get(name);
  if (signature) return signature;
  const local = name.slice(name.indexOf(':') + 1);
  for (const [version, names] of Object.entries(LATER_FUNCTIONS)) {
    if (name.startsWith('xs:') || names.split(' ').includes(local))
      throw needsNewer(`${name}(…)`, place, [version, INSTEAD.get(local)]);
  }
  if (['current', 'key', 'document'].includes(name))
    throw new XPathError(`${name}() belongs to XSLT, not to XPath`, place);
  const near = SIGNATURES.has(local)
    ? local
    : nearestName(name, [...SIGNATURES.keys(), ...NODE_TYPES]);
  throw new XPathError(`there is no function ${name}()`, place, near && `did you mean ${near}()?`);
}

export function requireNodes(expression: Expression, user: string): Expression {
  if (expression.type === 'nodes') return expression;
  const found = expression.type === 'strings' ? 'list of strings' : expression.type;
  const isQuoted = expression.kind === 'literal' && found === 'string';
  const help = isQuoted ? 'a path is written without quotes' : undefined;
  throw new XPathError(`${user} needs nodes, but this is a ${found}`, expression, help);
}

export function checkedCall(
  name: string,
  given: readonly Expression[],
  place: ExpressionRange,
): Expression {
  const [type, count, takes] = checkFunctionName(name, place);
  const args = count === 'context' && given.length === 0 ? [contextAt(place)] : given;
  const [least, most] = count === 'context' ? [0, 1] : count;
  if (args.length < least || args.length > most) {
    const wanted =
      most === Infinity
        ? `at least ${counted(least, 'argument')}`
        : `${least < most ? `${least} or ` : ''}${counted(most, 'argument')}`;
    throw new XPathError(`${name}() takes ${wanted}, but has ${args.length}`, place);
  }
  if (takes === 'nodes' || (takes === 'list' && args[0].type !== 'strings'))
    requireNodes(args[0], `${name}()`);
  return { kind: 'call', type, name, args, ...place };
}
