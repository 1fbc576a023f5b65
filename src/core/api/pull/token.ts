import type { Span } from '../../diagnostics/diagnostic';
import type { Attributes } from './attributes';

// Every token is a span of the source. What an entity holds has the span of the reference to it.

export interface DocumentToken extends Span {
  readonly type: 'documentStart' | 'documentEnd';
}

export interface DeclarationToken extends Span {
  readonly type: 'declaration';
  readonly version: string;
  readonly encoding: string | undefined;
  readonly standalone: boolean | undefined;
}

export interface DoctypeToken extends Span {
  readonly type: 'doctype';
  readonly name: string;
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
}

interface ElementName {
  /** As it is written, with its prefix. */
  readonly name: string;
  readonly localName: string;
  /** '' for none. */
  readonly namespace: string;
  /** True for both tokens of `<a/>`. */
  readonly isEmpty: boolean;
}

export interface ElementStartToken extends Span, ElementName {
  readonly type: 'elementStart';
  readonly attributes: Attributes;
}

/** It covers no bytes for an empty tag, and where recovery supplied it. */
export interface ElementEndToken extends Span, ElementName {
  readonly type: 'elementEnd';
}

export interface TextToken extends Span {
  readonly type: 'text';
  /** With references replaced and line ends normalised. */
  readonly text: string;
  /** True where the whole run of text, not just this block of it, is written as white space. */
  readonly isWhitespace: boolean;
}

export interface SectionToken extends Span {
  readonly type: 'cdata' | 'comment';
  readonly text: string;
}

export interface InstructionToken extends Span {
  readonly type: 'processingInstruction';
  readonly target: string;
  readonly data: string;
}

/** A reference to an entity whose text is not known, because it or its DTD was not read. */
export interface EntityReferenceToken extends Span {
  readonly type: 'entityReference';
  readonly name: string;
}

export type Token =
  | DocumentToken
  | DeclarationToken
  | DoctypeToken
  | ElementStartToken
  | ElementEndToken
  | TextToken
  | SectionToken
  | InstructionToken
  | EntityReferenceToken;
