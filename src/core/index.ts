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
export type { Dtd } from './scan/dtd/dtd';
export type { ExternalLoader, ExternalRequest, ExternalResult, Limits } from './scan/options';
export type {
  AsyncSource,
  Block,
  FileAccess,
  NamedSource,
  ReadOptions,
  Source,
} from './api/source/source';
export { XmlError } from './api/xml-error';

export { check, checkAsync, type StrictOptions } from './api/check';
export { convert, type ConversionOptions } from './api/convert';
export { escapeXml, unescapeXml } from './api/escape';
export type { LayoutOptions } from './format/format-bytes';
export {
  IndexedDocument,
  query,
  type Match,
  type QueryOptions,
  type QueryValue,
  type XPathValue,
} from './api/query';
export { format, repair, type Repaired } from './api/rewrite';
export { XPathError } from './xpath/error';
export type { EscapeOptions } from './format/escape';
export type { UnescapeOptions } from './format/unescape';

export { PullParser, type PullOptions } from './api/pull/pull-parser';
export type { Attribute, Attributes } from './api/pull/attributes';
export type * from './api/pull/token';

export { dispatch, dispatchAsync, type DispatchOptions } from './api/handlers/dispatch';
export type { DispatchResult, ElementHandler, HandlerContext, Stack } from './api/handlers/handler';
export type { RawKind, RawToken } from './api/handlers/raw-token';
export { scan, scanAsync, type CallbackOptions, type ScanCallback } from './api/handlers/scan';

export { DtdDeclaration, XmlDoctype, type ExternalIdentifier } from './api/dom/doctype';
export { XmlDocument, type EncodeOptions } from './api/dom/document';
export { DomError } from './api/dom/syntax';
export { XmlElement } from './api/dom/element';
export { XmlEntityReference } from './api/dom/parse';
export {
  XmlCdata,
  XmlComment,
  XmlDeclaration,
  XmlInstruction,
  XmlText,
  type XmlStray,
} from './api/dom/leaves';
export { XmlFragment } from './api/dom/parent';
export { parseDocument, parseFragment, type FragmentOptions } from './api/dom/parse';
export type { Content, XmlNode, XmlParent } from './api/dom/node';

export {
  convertUtf,
  convertUtfInto,
  decodeUtf,
  encodeUtf,
  UtfConverter,
  type ConvertProgress,
} from './encoding/convert-utf';
export { UtfError, type ConvertOptions, type UtfOptions } from './encoding/convert-block';
export { inspectCharacters, type CharacterInfo } from './api/inspect-characters';
export * from './text/unicode';
