// Gives a case of the QT3 suite its documents, variables, namespaces and collations.

import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readWhole } from '../../../src/core/api/source/whole';
import { DocumentReader } from '../../../src/core/content/document-reader';
import { DateTime } from '../../../src/core/datatypes/date-time';
import { buildIndex } from '../../../src/core/index/index-builder';
import { finish } from '../../../src/core/job';
import { memorySource } from '../../../src/core/text/byte-source';
import { CompiledXPath } from '../../../src/core/xpath/compile';
import type { Environment, StaticContext } from '../../../src/core/xpath/context';
import { collationOf } from '../../../src/core/xpath/functions/collations';
import { QueryDocument } from '../../../src/core/xpath/model/document';
import { ROOT } from '../../../src/core/xpath/model/nodes';
import { Run } from '../../../src/core/xpath/run/frame';
import { compareCodePoints } from '../../../src/core/xpath/values/compare';
import { type Item, NodeItem, type Sequence } from '../../../src/core/xpath/values/items';
import type { XmlElement } from '../../../src/core';
import { all, attribute, type Located } from './catalog';

const CASE_BLIND = 'http://www.w3.org/2010/09/qt-fots-catalog/collation/caseblind';
const caseBlind = {
  uri: CASE_BLIND,
  compare: (one: string, other: string) =>
    compareCodePoints(one.toLowerCase(), other.toLowerCase()),
  key: (text: string) => text.toLowerCase(),
};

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

/** A document that a case starts from, and that this copy of the suite lacks. */
export const missingSource = (located: Located | undefined) =>
  all(located?.element, 'source')
    .filter((source) => attribute(source, 'role'))
    .map((source) => attribute(source, 'file')!)
    .find((name) => !existsSync(join(dirname(located!.file), name)));

export function setUp(testFile: string, located: Located | undefined) {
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
    decimalFormats: Object.fromEntries(decimalFormats),
  };

  const run = new Run(environment);
  const usual = part('collation').find((one) => attribute(one, 'default') === 'true');
  const frame = usual && new CompiledXPath('()', context).frame(run, undefined, []);
  const defaultCollation = frame && collationOf(frame, attribute(usual, 'uri'));
  const evaluate = (text: string, variables: Record<string, Sequence> = {}, item?: Item) =>
    new CompiledXPath(text, {
      ...context,
      defaultCollation,
      variableNames: Object.keys(variables),
    }).evaluate(run, item, Object.values(variables));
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
