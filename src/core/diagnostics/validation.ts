import type { Findings, Span } from './diagnostic';

// What validation reports. These are plain data, so that they can be sent between threads.

export type SchemaLanguage =
  'DTD' | 'XSD' | 'RELAX NG' | 'RELAX NG compact syntax' | 'Schematron' | 'unknown';

/** A schema that a document names. */
export interface NamedSchema {
  readonly namedBy:
    'DOCTYPE' | 'xsi:schemaLocation' | 'xsi:noNamespaceSchemaLocation' | 'xml-model';
  /** As far as the document tells. */
  readonly language: SchemaLanguage;
  /** As written. Undefined for a DTD that is wholly inside the DOCTYPE. */
  readonly address: string | undefined;
  /** The namespace that `xsi:schemaLocation` pairs it with. */
  readonly namespace?: string;
  readonly span: Span;
  /** The local file that it resolves to, directly or through a catalog. */
  readonly path?: string;
  /** Why it does not resolve, to end the sentence "… was not read: ". */
  readonly refused?: string;
  /** Where it does not resolve: a file of the same name beside the document, to be offered. */
  readonly beside?: string;
}

export interface AppliedSchema {
  readonly language: SchemaLanguage;
  /** `order.xsd`, or `the internal DTD`. */
  readonly name: string;
  readonly path: string | undefined;
}

export type Verdict =
  | 'valid'
  | 'invalid'
  | 'no-schema'
  | 'schema-not-read'
  | 'schema-broken'
  | 'schema-unsupported'
  | 'too-large'
  | 'not-well-formed'
  | 'incomplete';

export interface Validation {
  readonly verdict: Verdict;
  /** Null for every verdict but `valid` and `invalid`. */
  readonly valid: boolean | null;
  /** The verdict in a few words, with the schemas' names: `valid against order.xsd (XSD)`. */
  readonly summary: string;
  readonly applied: readonly AppliedSchema[];
  readonly named: readonly NamedSchema[];
  /** Validity errors, and what stood in the way. None is about well-formedness. */
  readonly findings: Findings;
}
