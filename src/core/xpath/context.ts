// What an expression depends on besides its text: the static context, which it is compiled with, and
// the environment, which it is run in.

import type { DocumentReader } from '../content/document-reader';
import { type QName, XS_NAMESPACE } from '../datatypes/atomic-types';
import type { DateTime } from '../datatypes/date-time';
import type { Job } from '../job';
import type { ParseOptions } from '../scan/options';
import type { FunctionDefinition } from './functions/define';
import type { NameRules } from './node-sets/matcher';
import type { Collation } from './values/compare';

export const FN_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';
export const ERROR_NAMESPACE = 'http://www.w3.org/2005/xqt-errors';

/** Prefixes that functions, types and QNames can use without their being bound. */
export const USUAL_PREFIXES: Readonly<Record<string, string>> = {
  xml: 'http://www.w3.org/XML/1998/namespace',
  xs: XS_NAMESPACE,
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
  fn: FN_NAMESPACE,
  math: `${FN_NAMESPACE}/math`,
  map: `${FN_NAMESPACE}/map`,
  array: `${FN_NAMESPACE}/array`,
  err: ERROR_NAMESPACE,
};

export interface FunctionLibrary {
  /** All the definitions that have this name. */
  find(name: QName): readonly FunctionDefinition[];
  names(): Iterable<QName>;
}

export interface StaticContext extends NameRules {
  /**
   * A prefix in a path must be in `namespaces`, as the specification says. Otherwise it means
   * whatever the document means by it.
   */
  readonly requiresBindings?: boolean;
  /** The variables that will be given values, each as `name` or `Q{uri}name`. */
  readonly variableNames?: readonly string[];
  readonly functions: FunctionLibrary;
  readonly baseUri?: string;
  readonly defaultCollation?: Collation;
  /** Collations besides the standard ones, by URI. */
  readonly collations?: Readonly<Record<string, Collation>>;
  /** The properties of each decimal format, such as `grouping-separator`. It is named `Q{uri}name`, or '' for the default. */
  readonly decimalFormats?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

/** The namespace of a prefix; of '', that of elements and types. */
export function namespaceOf({ namespaces = {} }: NameRules, prefix: string): string | undefined {
  if (Object.hasOwn(namespaces, prefix)) return namespaces[prefix];
  return Object.hasOwn(USUAL_PREFIXES, prefix) ? USUAL_PREFIXES[prefix] : undefined;
}

/** The core itself never touches a file. Each of these throws an Error that says why it cannot. */
export interface Resources {
  /** The one spelling of an address that can be written in several ways. */
  canonical?(uri: string): string;
  /** `finish` runs the reading, so that it can be cancelled. */
  document(uri: string, finish: <Result>(job: Job<Result>) => Result): DocumentReader;
  bytes(uri: string): { readonly bytes: Uint8Array; readonly encoding?: string };
  /** The addresses of the documents in a collection; with no address, in the default one. */
  collection?(uri: string | undefined): readonly string[];
  /** How `parse-xml()` reads its text, and the DTD that the text names. */
  readonly parseOptions?: ParseOptions;
}

export interface Environment {
  /** Without them, `doc()` and its like find nothing. */
  readonly resources?: Resources;
  /** The current time, whose zone is the implicit one. By default it is the clock's. */
  readonly now?: DateTime;
  /** Gets what `trace()` prints. */
  readonly trace?: (line: string) => void;
  /** Asked every few milliseconds. True throws QueryCancelled. */
  readonly isCancelled?: () => boolean;
  /** Asked as often. True ends the query with an error, before the platform would end the process. */
  readonly isShortOfMemory?: () => boolean;
}

/** What a platform gives the queries on one document. */
export interface QueryEnvironment extends Pick<Environment, 'resources' | 'isShortOfMemory'> {
  /** What relative addresses start from. */
  readonly uri: string | undefined;
  /** Closes the files that were read. Their nodes cannot be used after that. */
  readonly close: () => void;
}
