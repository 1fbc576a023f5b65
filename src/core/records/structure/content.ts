import type { Job } from '../../job';
import type { Value } from './value';

/**
 * What an element's own character data turned out to be. `none` covers the layout between child
 * elements, and `blankLines` is all that a childless element holds, such as `<items>⏎</items>`.
 */
export type TextRole = 'none' | 'blankLines' | 'text' | 'mixed';

/** The name under which the document itself is visited, as the parent of its root. */
export const DOCUMENT = '';

/** Receives elements, attributes and text. Comments and processing instructions are left out. */
export interface ContentVisitor {
  /** `ordinal` numbers the elements, and is the same on every reading of the same content. */
  start(name: string, ordinal: number, offset: number): void;
  /** `key` is the name after an "@". */
  attribute(key: string, value: Value): void;
  /** One run of text may come in several pieces. */
  text(value: Value, isBlank: boolean): void;
  end(role: TextRole, offset: number): void;
}

/** Content that can be read as often as needed. */
export type Content = (visitor: ContentVisitor) => Job<unknown>;
