// Judges a result by the assertions of the QT3 suite.

import { XPathError } from '../../../src/core/xpath/error';
import { type Sequence, stringOf, toArray } from '../../../src/core/xpath/values/items';
import { errorsOf, tokensOf } from '../parse';
import { all, attribute, type Located, textOf } from './catalog';

export type Outcome = { value: Sequence } | { error: XPathError };
type Evaluate = (text: string, variables: Record<string, Sequence>) => Sequence;

/** All that canonical XML keeps of a fragment, but for its namespace declarations. */
function canonical(fragment: string, ignoresPrefixes: boolean) {
  const xml = `<all>${fragment}</all>`;
  if (errorsOf(xml).length > 0) throw new Error(`Not well-formed: ${fragment}`);
  const nameOf = (node: { name: string; localName: string; namespace: string }) =>
    `{${node.namespace}}${ignoresPrefixes ? node.localName : node.name}`;
  // No XML holds a NUL, so markup cannot be taken for text.
  const markup = (...parts: string[]) => `\0${JSON.stringify(parts)}`;
  const parts = tokensOf(xml).map((token) => {
    if (token.type === 'text' || token.type === 'cdata') return token.text;
    if (token.type === 'comment') return markup(token.type, token.text);
    if (token.type === 'processingInstruction') return markup(token.type, token.target, token.data);
    if (token.type !== 'elementStart') return markup(token.type);
    const attributes = [...token.attributes]
      .filter(({ name }) => !/^xmlns(:|$)/.test(name))
      .map((one) => `${nameOf(one)}=${one.value}`);
    return markup(token.type, nameOf(token), ...attributes.sort());
  });
  return parts.join('');
}

/** An error must have the very code that the suite names, though the suite would accept any. */
export function holds(assertion: Located, outcome: Outcome, evaluate: Evaluate): boolean {
  const { element, file } = assertion;
  const { name } = element;
  const inner = () => all(element).map((one) => holds({ element: one, file }, outcome, evaluate));
  if (name === 'any-of') return inner().includes(true);
  if (name === 'all-of') return !inner().includes(false);
  if ('error' in outcome)
    return name === 'error' && ['*', outcome.error.code].includes(attribute(element, 'code')!);

  const result = outcome.value;
  const text = textOf(assertion);
  const first = (expression: string) => {
    try {
      return evaluate(expression, { result }).at(0);
    } catch (error) {
      if (error instanceof XPathError) return undefined;
      throw error;
    }
  };
  const isTrue = (test: string) => first(`boolean((${test}))`) === true;
  switch (name) {
    case 'error':
      return false;
    case 'not':
      return !inner()[0];
    case 'assert':
      return isTrue(text);
    case 'assert-true':
    case 'assert-false':
      return result.length === 1 && result.at(0) === (name === 'assert-true');
    case 'assert-empty':
      return result.length === 0;
    case 'assert-count':
      return result.length === Number(text);
    case 'assert-type':
      return isTrue(`$result instance of ${text}`);
    case 'assert-eq':
      // NaN equals itself here, and an untyped "12.0" equals 12.
      return isTrue(
        `$result instance of item() and not($result instance of function(*)) and (deep-equal(data($result), (${text})) or $result = exactly-one((${text})))`,
      );
    case 'assert-deep-eq':
      return isTrue(`deep-equal($result, (${text}))`);
    case 'assert-permutation':
      return isTrue(
        `let $all := (${text}) return count($all) = count($result) and (every $one in $all satisfies count($all[deep-equal(., $one)]) = count($result[deep-equal(., $one)]))`,
      );
    case 'assert-string-value': {
      const normal = (value: string) =>
        attribute(element, 'normalize-space') === 'true'
          ? value.replace(/[ \t\r\n]+/g, ' ').trim()
          : value;
      return normal(toArray(result).map(stringOf).join(' ')) === normal(text);
    }
    case 'assert-xml': {
      const written = first(`serialize($result, map { 'omit-xml-declaration': true() })`);
      const ignoresPrefixes = attribute(element, 'ignore-prefixes') === 'true';
      // The space around the root of a whole document is not part of it.
      const isDocument = errorsOf(text).length === 0;
      const expected = isDocument ? text.replace(/^<\?xml .*?\?>/s, '').trim() : text;
      return (
        typeof written === 'string' &&
        canonical(written, ignoresPrefixes) === canonical(expected, ignoresPrefixes)
      );
    }
    default:
      throw new Error(`<${name}> is not a known assertion`);
  }
}
