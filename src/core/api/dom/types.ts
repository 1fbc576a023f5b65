import type { DtdDeclaration, XmlDoctype } from './doctype';
import type { XmlDocument } from './document';
import type { XmlElement } from './element';
import type { XmlEntityReference } from './entity-reference';
import type {
  XmlCdata,
  XmlComment,
  XmlDeclaration,
  XmlInstruction,
  XmlStray,
  XmlText,
} from './leaves';
import type { XmlFragment } from './parent';

/** Anything that can be a child. Tell them apart by `type`. */
export type XmlNode =
  | XmlElement
  | XmlText
  | XmlCdata
  | XmlComment
  | XmlInstruction
  | XmlEntityReference
  | XmlDeclaration
  | XmlDoctype
  | DtdDeclaration
  | XmlStray;

export type XmlParent = XmlDocument | XmlElement | XmlFragment | XmlDoctype;

/** A string becomes text, a fragment gives up its children, and a node leaves its old place. */
export type Content = XmlNode | XmlFragment | string;

export type Compare<Node> = (left: Node, right: Node) => number;
