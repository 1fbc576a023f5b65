import { encodeUtf8 } from '../../text/unicode/utf8';
import {
  localNameOf,
  type Name,
  type Namespaces,
  prefixOf,
  XMLNS_NAMESPACE,
} from '../../content/names';
import type { TagSplitter } from '../../content/start-tag';

export class Attribute {
  // Declared only: fields with initialisers cost several times as much to make.
  /** As it is written, with its prefix. */
  declare readonly name: string;
  declare readonly value: string;
  /** True where the value comes from the DTD and not from the tag. */
  declare readonly isDefault: boolean;
  readonly #scope: Namespaces;

  /** @internal */
  constructor(name: string, value: string, isDefault: boolean, scope: Namespaces) {
    this.name = name;
    this.value = value;
    this.isDefault = isDefault;
    this.#scope = scope;
  }

  get prefix(): string {
    return prefixOf(this.name);
  }

  get localName(): string {
    return localNameOf(this.name);
  }

  /** '' for none. The default namespace does not apply to attributes. */
  get namespace(): string {
    const { prefix } = this;
    if (prefix !== '') return this.#scope.uriOf(prefix);
    return this.name === 'xmlns' ? XMLNS_NAMESPACE : '';
  }
}

/** Bytes that hold start tags, with what is needed to read them. */
export interface TagBytes {
  /** Undefined once they are gone. A tag is then encoded again from its text. */
  bytes: Uint8Array | undefined;
  readonly splitter: TagSplitter;
  /** An entity's text has had its line ends normalised already. */
  readonly isEntityText: boolean;
}

/**
 * The attributes of the tag that was split last. Slicing `text`, which is the tag from `from` on, is
 * much faster than decoding each value, and is possible where the tag has one byte per character.
 */
function listAttributes(
  { splitter, isEntityText }: TagBytes,
  bytes: Uint8Array,
  scope: Namespaces,
  text = '',
  from = 0,
): Attribute[] {
  const { attributes, count } = splitter;
  const canSlice = splitter.end - from === text.length;
  const list = new Array<Attribute>(count);
  for (let slot = 0; slot < count; slot++) {
    const span = attributes[slot];
    const value =
      canSlice && span.isPlain
        ? text.slice(span.valueFrom - from, span.valueTo - from)
        : splitter.valueIn(slot, bytes, 0, isEntityText);
    list[slot] = new Attribute(span.name.text, value, span.default !== undefined, scope);
  }
  return list;
}

/** The attributes of the tag that was split last, decoded at once. */
export function decodedAttributes(
  tags: TagBytes & { bytes: Uint8Array },
  element: Name,
  scope: Namespaces,
): Attributes {
  return new Attributes(listAttributes(tags, tags.bytes, scope), undefined, 0, element, scope);
}

/** The attributes of one start tag. Nothing is split or decoded until it is asked for. */
export class Attributes implements Iterable<Attribute> {
  /** The tag, until it has been split. */
  #content: string | readonly Attribute[];
  readonly #tags: TagBytes | undefined;
  readonly #from: number;
  readonly #element: Name;
  readonly #scope: Namespaces;

  /** `tag` is the text of a sound tag that starts at `from` in `tags`, or the finished list. @internal */
  constructor(
    tag: string | readonly Attribute[],
    tags: TagBytes | undefined,
    from: number,
    element: Name,
    scope: Namespaces,
  ) {
    this.#content = tag;
    this.#tags = tags;
    this.#from = from;
    this.#element = element;
    this.#scope = scope;
  }

  get size(): number {
    return this.#list().length;
  }

  /** By the name as it is written; or by local name, where a namespace is given. */
  get(name: string, namespace?: string): string | undefined {
    return this.#list().find((one) =>
      namespace === undefined
        ? one.name === name
        : one.localName === name && one.namespace === namespace,
    )?.value;
  }

  has(name: string, namespace?: string): boolean {
    return this.get(name, namespace) !== undefined;
  }

  [Symbol.iterator](): Iterator<Attribute> {
    return this.#list()[Symbol.iterator]();
  }

  toJSON(): { name: string; value: string }[] {
    return this.#list().map(({ name, value }) => ({ name, value }));
  }

  /** What `console.log` shows in Node. @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): Record<string, string> {
    return Object.fromEntries(this.#list().map(({ name, value }) => [name, value]));
  }

  #list(): readonly Attribute[] {
    const tag = this.#content;
    if (typeof tag !== 'string') return tag;
    const tags = this.#tags;
    if (!tags) return [];
    const bytes = tags.bytes ?? encodeUtf8(tag);
    const from = tags.bytes ? this.#from : 0;
    tags.splitter.split(this.#element, bytes, from, bytes.length);
    return (this.#content = listAttributes(tags, bytes, this.#scope, tag, from));
  }
}
