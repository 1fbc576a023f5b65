// What a DOCTYPE declares. These are plain data, so that they can be sent between threads.

export interface ExternalId {
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
}

export interface Entity extends ExternalId {
  readonly name: string;
  /** The replacement text. An external entity has none until it has been read. */
  text: string | undefined;
  /** The file, not read, that holds a part of its text. The entity then has no text. */
  readonly unreadPart?: string;
  /** The notation of an unparsed entity. */
  readonly notation: string | undefined;
  /** The file that declares it, against which `systemId` is resolved; undefined for the document. */
  readonly base: string | undefined;
  /** Declared outside the internal subset proper, where a standalone document may not look. */
  readonly isExternallyDeclared: boolean;
}

export interface AttributeDefinition {
  /** `CDATA`, `ID`, … or `ENUMERATION`. Values of any type but CDATA have their spaces folded. */
  readonly type: string;
  /** Already normalised. */
  readonly defaultValue: string | undefined;
}

/** All that is needed to turn a document's bytes into its values. */
export interface Dtd {
  /** The name and external identifier in the DOCTYPE, if there is one. */
  doctype: (ExternalId & { readonly name: string }) | undefined;
  readonly entities: Map<string, Entity>;
  /** By element name, then by attribute name. */
  readonly attributes: Map<string, Map<string, AttributeDefinition>>;
  readonly notations: Map<string, ExternalId>;
  /** Whether declarations stand, or may stand, outside the internal subset proper. */
  hasExternalParts: boolean;
  /** The first DTD or parameter entity that was not read. */
  unread: string | undefined;
  isBroken: boolean;
  isStandalone: boolean;
  isVersion11: boolean;
  /** MicroXML keeps tabs and line ends in attribute values. */
  isMicroXml: boolean;
  /** In OFX 1, an element that holds a value needs no end tag. */
  omitsEndTags?: boolean;
}

export function emptyDtd(): Dtd {
  return {
    doctype: undefined,
    entities: new Map(),
    attributes: new Map(),
    notations: new Map(),
    hasExternalParts: false,
    unread: undefined,
    isBroken: false,
    isStandalone: false,
    isVersion11: false,
    isMicroXml: false,
  };
}
