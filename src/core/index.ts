// `import … from 'xylem'`. All that is here is public for good: see docs/library.md.

export type { DiagnosticCode } from './diagnostics/codes';
export type {
  Diagnostic,
  Findings,
  Fix,
  Position,
  RelatedSpan,
  Severity,
  Span,
  Splice,
} from './diagnostics/diagnostic';
export type { Dtd } from './parse/dtd/dtd';
export type { ExternalLoader, ExternalRequest, ExternalResult, Limits } from './parse/options';
export type { AsyncSource, Block, NamedSource, ReadOptions, Source } from './parse/source/source';
export { XmlError } from './parse/xml-error';

export { check, checkAsync, type StrictOptions } from './library/check';
export { convert, type ConversionOptions } from './library/convert';
export { escapeXml, unescapeXml } from './library/escape';
export type { LayoutOptions } from './write/format-bytes';
export {
  IndexedDocument,
  query,
  type Match,
  type QueryOptions,
  type QueryValue,
} from './library/query';
export { format, repair, type Repaired } from './library/rewrite';
export { XPathError } from './query/xpath/error';
export type { EscapeOptions } from './write/escape';
export type { UnescapeOptions } from './write/unescape';

export { PullParser, type PullOptions } from './parse/pull-parser';
export type { Attribute, Attributes } from './parse/pull/attributes';
export type * from './parse/token';

export { dispatch, dispatchAsync, type DispatchOptions } from './parse/handlers/dispatch';
export type {
  DispatchResult,
  ElementHandler,
  HandlerContext,
  Stack,
} from './parse/handlers/handler';
export type { RawKind, RawToken } from './parse/handlers/raw-token';
export { scan, scanAsync, type CallbackOptions, type ScanCallback } from './parse/handlers/scan';

export { DtdDeclaration, XmlDoctype, type ExternalIdentifier } from './dom/doctype';
export { XmlDocument, type EncodeOptions } from './dom/document';
export { DomError } from './dom/dom-error';
export { XmlElement } from './dom/element';
export { XmlEntityReference } from './dom/entity-reference';
export {
  XmlCdata,
  XmlComment,
  XmlDeclaration,
  XmlInstruction,
  XmlText,
  type XmlStray,
} from './dom/leaves';
export { XmlFragment } from './dom/parent';
export { parseDocument, parseFragment, type FragmentOptions } from './dom/parse';
export type { Content, XmlNode, XmlParent } from './dom/types';

export {
  convertUtf,
  convertUtfInto,
  decodeUtf,
  encodeUtf,
  UtfConverter,
  type ConvertProgress,
} from './encoding/convert-utf';
export { UtfError, type ConvertOptions, type UtfOptions } from './encoding/convert-block';
export { inspectCharacters, type CharacterInfo } from './library/inspect-characters';
export * from './unicode';
