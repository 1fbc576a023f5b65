// Reads the catalog of the QT3 suite, and chooses the cases that apply. catalog-schema.xsd there describes the format.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseDocument, type XmlElement } from '../../../src/core';

/** An element of the catalog, with the file that its paths start from. */
export interface Located {
  element: XmlElement;
  file: string;
}

export const all = (parent: XmlElement | undefined, name?: string) =>
  parent ? [...parent.elements(name)] : [];
export const attribute = (element: XmlElement | undefined, name: string) =>
  element?.attributes.get(name);

export function textOf({ element, file }: Located) {
  const name = attribute(element, 'file');
  return name ? readFileSync(join(dirname(file), name), 'utf8') : element.text;
}

/** The two functions that run other languages. */
const SETS_LEFT_OUT = ['fn-transform', 'fn-load-xquery-module'];

const OTHER_PROCESSORS = [
  'schemaImport',
  'schemaValidation',
  'staticTyping',
  'xpath-1.0-compatibility',
  'fn-transform-XSLT',
  'fn-load-xquery-module',
];

/**
 * Whether a case with this dependency is about a processor like Xylem. One that needs only an optional
 * feature, such as another language, is: it is run, and counts as a miss where the feature is lacking.
 */
function isForXylem(type: string, value: string) {
  if (type === 'spec') return /XP(20\+|30\+|31)/.test(value);
  if (type === 'feature') return !OTHER_PROCESSORS.includes(value);
  if (type === 'xml-version') return /1\.0(?!:4)/.test(value);
  if (type === 'xsd-version') return value === '1.1';
  if (type === 'default-language') return value === 'en';
  return true;
}

/** Optional features that Xylem lacks, and that some cases test the lack of. */
const LACKING = ['FULLY-NORMALIZED', 'xib', 'CB', '\uFBF4'];

function isMet(dependency: XmlElement) {
  const [type, value] = [attribute(dependency, 'type')!, attribute(dependency, 'value')!];
  if (attribute(dependency, 'satisfied') !== 'false') return isForXylem(type, value);
  return !isForXylem(type, value) || LACKING.includes(value);
}

/** The languages that a case names replace those of its set. */
function dependenciesOf(testCase: XmlElement, set: XmlElement) {
  const isSpec = (dependency: XmlElement) => attribute(dependency, 'type') === 'spec';
  const own = all(testCase, 'dependency');
  return [...own, ...all(set, 'dependency').filter((one) => !isSpec(one) || !own.some(isSpec))];
}

const isValidated = (source: XmlElement) =>
  /strict|lax/.test(attribute(source, 'validation') ?? '');

const rootOf = (path: string) => parseDocument(readFileSync(path)).root!;

const environmentsIn = (parent: XmlElement, file: string) =>
  all(parent, 'environment').map((element): [string, Located] => [
    attribute(element, 'name')!,
    { element, file },
  ]);

/** The cases for XPath 3.1 without schemas, in the test sets whose names pass `wanted`. */
export function* applicableCases(folder: string, wanted: (set: string) => boolean) {
  const catalogFile = join(folder, 'catalog.xml');
  const catalog = rootOf(catalogFile);
  const common = environmentsIn(catalog, catalogFile);
  for (const entry of all(catalog, 'test-set')) {
    const set = attribute(entry, 'name')!;
    if (SETS_LEFT_OUT.includes(set) || !wanted(set)) continue;
    const file = join(folder, attribute(entry, 'file')!);
    const root = rootOf(file);
    const environments = new Map([...common, ...environmentsIn(root, file)]);
    for (const element of all(root, 'test-case')) {
      const written = element.element('environment');
      const environment =
        written && (environments.get(attribute(written, 'ref')!) ?? { element: written, file });
      if (!dependenciesOf(element, root).every(isMet)) continue;
      if (all(environment?.element, 'source').some(isValidated)) continue;
      yield { set, testCase: { element, file }, environment };
    }
  }
}
