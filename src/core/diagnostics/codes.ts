import type { Severity } from './diagnostic';

interface CodeInfo {
  readonly severity: Severity;
  /** The heading under which faults of this kind are grouped. */
  readonly title: string;
}

const error = (title: string): CodeInfo => ({ severity: 'error', title });
const warning = (title: string): CodeInfo => ({ severity: 'warning', title });
const note = (title: string): CodeInfo => ({ severity: 'note', title });

/** Every diagnostic code. Scripts match on them, so a code is never renamed or reused. */
export const CODES = {
  // The file as a whole
  'empty-document': error('Empty file'),
  'not-xml': error('Not an XML file'),
  'html-document': error('HTML page, not XML'),
  'missing-root': error('No root element'),
  'multiple-roots': error('More than one root element'),
  'text-outside-root': error('Text outside the root element'),
  truncated: error('File cut off'),
  'bytes-after-gzip': warning('Bytes after the gzip data'),
  'zero-padding': error('Zero bytes at the end of the file'),
  'leftover-tail': error('End of an older version after the root element'),
  'json-string': error('XML still escaped as a JSON string'),
  'quoted-printable': error('XML still in quoted-printable'),
  'mime-message': error('XML inside a MIME or HTTP message'),
  'browser-marks': error("Fold marks from a browser's view"),
  'ofx-sgml': error('OFX 1, which is SGML'),
  template: error('Template, not yet rendered'),
  'merge-conflict': error('Unresolved merge conflict'),

  // Encoding and characters
  'encoding-mismatch': error('Declared encoding differs from the bytes'),
  'undeclared-encoding': error('Encoding not declared'),
  'unknown-encoding': error('Unknown encoding'),
  'invalid-bytes': error('Bytes that are not valid in the encoding'),
  'forbidden-character': error('Character that XML forbids'),
  'invisible-character': error('Invisible character in markup'),

  // The XML declaration
  'misplaced-declaration': error('XML declaration not at the start'),
  'malformed-declaration': error('Malformed XML declaration'),

  // Tags
  'unclosed-element': error('Element never closed'),
  'mismatched-end-tag': error('Start and end tag differ'),
  'stray-end-tag': error('End tag without a start tag'),
  'overlapping-elements': error('Elements overlap'),
  'unclosed-tag': error('Tag lacks its ">"'),
  'malformed-tag': error('Malformed tag'),
  'invalid-name': error('Invalid name'),
  'bare-less-than': error('Unescaped "<"'),

  // Attributes
  'duplicate-attribute': error('Attribute given twice'),
  'missing-attribute-value': error('Attribute without a value'),
  'missing-equals': error('Attribute without "="'),
  'missing-space': error('No space between attributes'),
  'unquoted-attribute': error('Attribute value without quotes'),
  'unclosed-quote': error('Attribute value never closed'),
  'curly-quotes': error('Typographic quotes'),
  'quote-in-value': error('Unescaped quote in a value'),

  // Namespaces
  'undeclared-prefix': error('Undeclared namespace prefix'),
  'invalid-namespace': error('Invalid namespace declaration'),

  // References
  'bare-ampersand': error('Unescaped "&"'),
  'missing-semicolon': error('Reference lacks its ";"'),
  'undefined-entity': error('Undefined entity'),
  'invalid-character-reference': error('Invalid character reference'),
  'invalid-entity': error('Entity cannot be used here'),
  'recursive-entity': error('Entity refers to itself'),
  'unresolved-entity': warning('Entity from a DTD that was not read'),
  'external-entity-skipped': warning('External entity not read'),

  // Comments, CDATA and processing instructions
  'double-hyphen-in-comment': error('"--" inside a comment'),
  'unclosed-comment': error('Comment never closed'),
  'malformed-comment': error('Malformed comment'),
  'unclosed-cdata': error('CDATA section never closed'),
  'malformed-cdata': error('Malformed CDATA section'),
  'stray-cdata-end': error('"]]>" in text'),
  'malformed-instruction': error('Malformed processing instruction'),

  // The DOCTYPE
  'malformed-doctype': error('Malformed DOCTYPE'),
  'misplaced-doctype': error('Misplaced DOCTYPE'),
  'dtd-not-read': note('DTD not read'),

  // Modes and limits
  'not-microxml': error('Not MicroXML'),
  'limit-exceeded': error('Limit exceeded'),

  // Formatting
  'not-indented': note('Element left as it is'),
  'signed-document': warning('Signature made invalid'),

  // Validation: the document breaks its schema
  'unexpected-element': error('Element not allowed here'),
  'missing-element': error('Required element missing'),
  'unexpected-text': error('Text not allowed here'),
  'unexpected-attribute': error('Attribute not allowed here'),
  'missing-attribute': error('Required attribute missing'),
  'invalid-value': error('Value not allowed'),
  'duplicate-key': error('ID or key used twice'),
  'unknown-key': error('Reference to a missing ID or key'),
  'invalid-dtd': error('Declarations that break the rules for DTDs'),
  'not-valid': error('Schema rule broken'),
  'wrong-schema-hint': warning('Schema named for another namespace'),

  // Validation: it could not be done, or only in part
  'no-schema': error('No schema to validate against'),
  'schema-not-read': error('Schema not read'),
  'schema-broken': error('Schema has errors'),
  'schema-unsupported': error('Schema language not supported'),
  'too-large-to-validate': error('Too large to validate'),
  'not-validated': error('Validation could not finish'),
  'rules-not-checked': note('Embedded Schematron rules not checked'),
} as const satisfies Record<string, CodeInfo>;

export type DiagnosticCode = keyof typeof CODES;
