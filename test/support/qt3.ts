// Runs W3C's XPath and XQuery test suite from its own catalog. guide/running.html there describes the format.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseDocument, type XmlElement } from '../../src/core';
import { DateTime } from '../../src/core/datatypes/date-time';
import { finish } from '../../src/core/job';
import { CompiledXPath } from '../../src/core/xpath/compile';
import type { Environment, StaticContext } from '../../src/core/xpath/context';
import { XPathError } from '../../src/core/xpath/error';
import { QueryDocument } from '../../src/core/xpath/model/document';
import { ROOT } from '../../src/core/xpath/model/nodes';
import { Run } from '../../src/core/xpath/run/frame';
import { compareCodePoints } from '../../src/core/xpath/values/compare';
import {
  describe,
  type Item,
  NodeItem,
  type Sequence,
  stringOf,
  toArray,
} from '../../src/core/xpath/values/items';
import { readWhole } from '../../src/core/api/source/whole';
import { DocumentReader } from '../../src/core/content/document-reader';
import { buildIndex } from '../../src/core/index/index-builder';
import { memorySource } from '../../src/core/text/byte-source';

/** What Xylem has, by the suite's types of dependency. */
const SUPPORTED: Record<string, (value: string) => boolean> = {
  spec: (value) => /XP(20\+|30\+|31)/.test(value),
  feature: (value) =>
    [
      'higherOrderFunctions',
      'namespace-axis',
      'infoset-dtd',
      'serialization',
      'arbitraryPrecisionDecimal',
      'collection-stability',
      'non_unicode_codepoint_collation',
      'simple-uca-fallback',
    ].includes(value),
  'xml-version': (value) => /1\.0(?!:4)/.test(value),
  'xsd-version': (value) => value === '1.1',
  language: (value) => value === 'en',
  'default-language': (value) => value === 'en',
  'unicode-normalization-form': (value) => value !== 'FULLY-NORMALIZED',
  'unicode-version': () => false,
  calendar: (value) => value === 'AD' || value === 'ISO',
  limits: () => true,
  'format-integer-sequence': (value) => value !== '\uFBF4',
};

const CASE_BLIND = 'http://www.w3.org/2010/09/qt-fots-catalog/collation/caseblind';
const caseBlind = {
  uri: CASE_BLIND,
  compare: (one: string, other: string) =>
    compareCodePoints(one.toLowerCase(), other.toLowerCase()),
  key: (text: string) => text.toLowerCase(),
};

const all = (parent: XmlElement | undefined, name: string) =>
  parent ? [...parent.elements(name === '*' ? undefined : name)] : [];
const attribute = (element: XmlElement | undefined, name: string) => element?.attributes.get(name);
const rootOf = (path: string) => parseDocument(readFileSync(path)).root!;

interface Located {
  element: XmlElement;
  file: string;
}

export interface Qt3Case {
  set: string;
  name: string;
  /** Undefined for a pass; otherwise what was expected and what came. */
  run(): string | undefined;
}

const isMet = (dependency: XmlElement) =>
  (SUPPORTED[attribute(dependency, 'type')!]?.(attribute(dependency, 'value')!) ?? false) ===
  (attribute(dependency, 'satisfied') !== 'false');

/** The cases that apply to XPath 3.1 without schemas, in the test sets whose names pass `wanted`. */
export function* qt3Cases(
  folder: string,
  wanted: (set: string) => boolean = () => true,
): Generator<Qt3Case> {
  const catalogFile = join(folder, 'catalog.xml');
  const catalog = rootOf(catalogFile);
  const named = (element: XmlElement, file: string) =>
    all(element, 'environment').map((one): [string, Located] => [
      attribute(one, 'name')!,
      { element: one, file },
    ]);
  for (const entry of all(catalog, 'test-set')) {
    const set = attribute(entry, 'name')!;
    if (!wanted(set)) continue;
    const file = join(folder, attribute(entry, 'file')!);
    const root = rootOf(file);
    const environments = new Map([...named(catalog, catalogFile), ...named(root, file)]);
    for (const testCase of all(root, 'test-case')) {
      const own = all(testCase, 'dependency');
      const hasOwnSpec = own.some((one) => attribute(one, 'type') === 'spec');
      const inherited = all(root, 'dependency').filter(
        (one) => !hasOwnSpec || attribute(one, 'type') !== 'spec',
      );
      const written = testCase.element('environment');
      const environment =
        written && (environments.get(attribute(written, 'ref')!) ?? { element: written, file });
      const needsSchema = all(environment?.element, 'source').some((one) =>
        /strict|lax/.test(attribute(one, 'validation') ?? ''),
      );
      if (
        ![...inherited, ...own].every(isMet) ||
        needsSchema ||
        all(environment?.element, 'schema').length > 0
      )
        continue;
      yield {
        set,
        name: attribute(testCase, 'name')!,
        run: () => runCase({ element: testCase, file }, environment),
      };
    }
  }
}

const readers = new Map<string, ReturnType<typeof readDocument>>();

function readDocument(path: string) {
  const { bytes, parseOptions } = readWhole(readFileSync(path), {});
  const { index, findings } = finish(buildIndex(memorySource(bytes), parseOptions));
  if (findings.errorCount > 0) throw new Error(`${path} is not well-formed`);
  return new DocumentReader(index, memorySource(bytes));
}

function readerAt(path: string) {
  if (!readers.has(path)) readers.set(path, readDocument(path));
  return readers.get(path)!;
}

function setUp(testFile: string, located: Located | undefined) {
  const part = (name: string) => all(located?.element, name);
  const pathOf = (element: XmlElement) => join(dirname(located!.file), attribute(element, 'file')!);
  const base = attribute(part('static-base-uri')[0], 'uri') ?? pathToFileURL(testFile).href;
  const uriOf = (element: XmlElement) => {
    const uri = attribute(element, 'uri');
    return uri === undefined
      ? pathToFileURL(pathOf(element)).href
      : URL.canParse(uri)
        ? uri
        : new URL(uri, pathToFileURL(located!.file)).href;
  };
  const files = [
    ...part('source'),
    ...part('resource'),
    ...part('collection').flatMap((one) => all(one, 'source')),
  ];
  const fileAt = (uri: string) => {
    const listed = files.find((one) => uriOf(one) === uri);
    return {
      path: listed ? pathOf(listed) : fileURLToPath(uri),
      encoding: attribute(listed, 'encoding'),
    };
  };
  const environment: Environment = {
    now: DateTime.parse('dateTime', '2026-06-01T12:30:45.5-05:00'),
    resources: {
      document: (uri) => readerAt(fileAt(uri).path),
      bytes: (uri) => ({ bytes: readFileSync(fileAt(uri).path), encoding: fileAt(uri).encoding }),
      collection(uri) {
        const found = part('collection').find(
          (one) => (attribute(one, 'uri') || undefined) === uri,
        );
        if (!found) throw new Error('there is no such collection');
        return all(found, 'source').map(uriOf);
      },
    },
  };
  const decimalFormats = part('decimal-format').map((format) => {
    const { name = '', ...properties } = Object.fromEntries(
      [...format.attributes].map((one) => [one.name, one.value]),
    );
    const [prefix, local] = name.includes(':') ? name.split(':') : ['', name];
    return [name && `Q{${prefix && format.lookupNamespace(prefix)}}${local}`, properties];
  });
  const context: Partial<StaticContext> = {
    strict: true,
    requiresBindings: true,
    namespaces: Object.fromEntries(
      part('namespace').map((one) => [attribute(one, 'prefix'), attribute(one, 'uri')]),
    ),
    baseUri: base === '#UNDEFINED' ? undefined : base,
    collations: { [CASE_BLIND]: caseBlind },
    defaultCollation: part('collation').some(
      (one) => attribute(one, 'default') === 'true' && attribute(one, 'uri') === CASE_BLIND,
    )
      ? caseBlind
      : undefined,
    decimalFormats: Object.fromEntries(decimalFormats),
  };

  const run = new Run(environment);
  const evaluate = (text: string, variables: Record<string, Sequence> = {}, item?: Item) =>
    new CompiledXPath(text, { ...context, variableNames: Object.keys(variables) }).evaluate(
      run,
      item,
      Object.values(variables),
    );
  const variables: Record<string, Sequence> = {};
  let item: Item | undefined;
  for (const source of part('source')) {
    const role = attribute(source, 'role');
    if (!role) continue;
    const uri = uriOf(source);
    const node = new NodeItem(finish(QueryDocument.open(readerAt(pathOf(source)), { uri })), ROOT);
    run.documents.set(uri, node);
    if (role === '.') item = node;
    else variables[role.slice(1)] = [node];
  }
  for (const parameter of part('param'))
    variables[attribute(parameter, 'name')!] = evaluate(attribute(parameter, 'select') ?? '()');
  for (const given of part('context-item')) item = evaluate(attribute(given, 'select')!).at(0);
  return { evaluate, variables, item };
}

type Outcome = { value: Sequence } | { error: XPathError };

function runCase({ element, file }: Located, environment: Located | undefined) {
  const textOf = (holder: XmlElement) => {
    const name = attribute(holder, 'file');
    return name ? readFileSync(join(dirname(file), name), 'utf8') : holder.text;
  };
  const expression = textOf(element.element('test')!);
  const expected = all(element.element('result'), '*')[0];
  let shown: string;
  try {
    const { evaluate, variables, item } = setUp(file, environment);
    let outcome: Outcome;
    try {
      outcome = { value: evaluate(expression, variables, item) };
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      outcome = { error };
    }
    if (holds(expected, outcome, (text, more) => evaluate(text, { ...variables, ...more }), textOf))
      return undefined;
    shown =
      'error' in outcome
        ? `${outcome.error.code} ${outcome.error.message}`
        : toArray(outcome.value).slice(0, 9).map(describe).join(', ');
  } catch (error) {
    shown = `a crash: ${(error as Error).stack?.slice(0, 400)}`;
  }
  const oneLine = (text: string) => text.replace(/\s+/g, ' ').slice(0, 300);
  return `${oneLine(expression)}\n  expected ${oneLine(expected.toString())}\n  got ${shown}`;
}

/** An error must have the very code that the suite names. */
function holds(
  assertion: XmlElement,
  outcome: Outcome,
  evaluate: (text: string, variables: Record<string, Sequence>) => Sequence,
  textOf: (holder: XmlElement) => string,
): boolean {
  const inner = (one: XmlElement) => holds(one, outcome, evaluate, textOf);
  const { name } = assertion;
  if (name === 'any-of') return all(assertion, '*').some(inner);
  if (name === 'all-of') return all(assertion, '*').every(inner);
  if (name === 'not') return !inner(all(assertion, '*')[0]);
  const code = attribute(assertion, 'code');
  if ('error' in outcome)
    return (
      name === 'error' &&
      (code === '*' || code === outcome.error.code || code === `Q{}${outcome.error.code}`)
    );

  const result = outcome.value;
  const text = textOf(assertion);
  const isTrue = (test: string, more = {}) => {
    try {
      return evaluate(`boolean((${test}))`, { result, ...more }).at(0) === true;
    } catch (error) {
      if (error instanceof XPathError) return false;
      throw error;
    }
  };
  switch (name) {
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
      return (
        result.length === 1 && isTrue(`deep-equal(data($result), (${text})) or $result = (${text})`)
      );
    case 'assert-deep-eq':
      return isTrue(`deep-equal($result, (${text}))`);
    case 'assert-permutation':
      return isTrue(
        `let $all := (${text}) return count($all) = count($result) and (every $one in $all satisfies count($all[deep-equal(., $one)]) = count($result[deep-equal(., $one)]))`,
      );
    case 'assert-string-value': {
      const normal = (value: string) =>
        attribute(assertion, 'normalize-space') === 'true'
          ? value.replace(/[ \t\r\n]+/g, ' ').trim()
          : value;
      return normal(toArray(result).map(stringOf).join(' ')) === normal(text);
    }
    case 'assert-xml': {
      const expected = [`<all>${text.replace(/^\s*<\?xml .*?\?>\s*/s, '')}</all>`];
      return isTrue(
        `deep-equal(parse-xml('<all>' || serialize($result) || '</all>'), parse-xml($expected))`,
        { expected },
      );
    }
    case 'serialization-matches':
      return isTrue('matches(serialize($result), $pattern, $flags)', {
        pattern: [text],
        flags: [attribute(assertion, 'flags') ?? ''],
      });
    default:
      return false;
  }
}
