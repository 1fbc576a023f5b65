import { NameTable } from '../../collections/name-table';
import type { AttributeDefinition, Dtd } from '../../scan/dtd/dtd';
import { localNameOf, prefixOf, XMLNS_NAMESPACE } from '../../scan/namespace-scope';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { EQUALS, GREATER_THAN, QUOTE, SLASH, SPACE } from '../../text/ascii';
import { Input } from '../../scan/input';
import { defaultAttributes, rereadStartTag } from '../../scan/tag-attributes';
import { normalizeAttribute, normalizeLineEnds } from '../../scan/values';
import type { Namespaces } from './scope';

/** What the tags of a document, or of one entity in it, are read with. */
export class Vocabulary {
  private readonly types = new Map<string, ElementType>();

  constructor(
    readonly dtd: Dtd,
    /** An entity's text has had its line ends normalised already. */
    readonly isEntityText = false,
    readonly names = new NameTable(),
  ) {}

  typeOf(name: string): ElementType {
    let type = this.types.get(name);
    if (!type) this.types.set(name, (type = new ElementType(name, this)));
    return type;
  }
}

/** What all elements of one name have in common. */
export class ElementType {
  readonly localName: string;
  readonly prefix: string;
  readonly definitions: ReadonlyMap<string, AttributeDefinition> | undefined;
  readonly hasDefaults: boolean;
  /** Whether the DTD has the spaces of some value folded. */
  readonly foldsSpaces: boolean;
  /** The attributes that it last had, in order. The next one mostly has the same. */
  private readonly lastNames: string[] = [];

  constructor(
    readonly name: string,
    readonly vocabulary: Vocabulary,
  ) {
    this.localName = localNameOf(name);
    this.prefix = prefixOf(name);
    this.definitions = vocabulary.dtd.attributes.get(name);
    const definitions = [...(this.definitions?.values() ?? [])];
    this.hasDefaults = definitions.some(({ defaultValue }) => defaultValue !== undefined);
    this.foldsSpaces = definitions.some(({ type }) => type !== 'CDATA');
  }

  /** The interned name of the attribute at `position`, which stands at `from` in the tag. */
  attributeName(position: number, tag: string, from: number, to: number): string {
    const written = tag.slice(from, to);
    if (position < this.lastNames.length && this.lastNames[position] === written)
      return this.lastNames[position];
    const { names } = this.vocabulary;
    return (this.lastNames[position] = names.names[names.intern(written)]);
  }
}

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

/** `plain` is known to have no reference, tab or line end in any value. */
export type TagForm = 'plain' | 'sound' | 'broken';

const NEEDS_DECODING = /[&\t\n\r\x85\u2028]/;

function decode(source: string, name: string, element: ElementType): string {
  const type = element.foldsSpaces ? element.definitions?.get(name)?.type : undefined;
  if ((type ?? 'CDATA') === 'CDATA' && !NEEDS_DECODING.test(source)) return source;
  const { dtd, isEntityText } = element.vocabulary;
  const normalized = isEntityText ? source : normalizeLineEnds(source, dtd.isVersion11);
  return normalizeAttribute(normalized, dtd, type);
}

function splitSoundTag(
  tag: string,
  isPlain: boolean,
  type: ElementType,
  scope: Namespaces,
): Attribute[] {
  let all: Attribute[] | undefined;
  let at = type.name.length + 1;
  for (;;) {
    let unit = tag.charCodeAt(at);
    while (unit <= SPACE) unit = tag.charCodeAt(++at);
    if (unit === GREATER_THAN || unit === SLASH) return all ?? [];
    let open = tag.indexOf('=', at);
    let nameEnd = open;
    while (tag.charCodeAt(nameEnd - 1) <= SPACE) nameEnd--;
    const name = type.attributeName(all?.length ?? 0, tag, at, nameEnd);
    unit = EQUALS;
    while (unit === EQUALS || unit <= SPACE) unit = tag.charCodeAt(++open);
    const close = tag.indexOf(unit === QUOTE ? '"' : "'", open + 1);
    const source = tag.slice(open + 1, close);
    const value = isPlain && !type.foldsSpaces ? source : decode(source, name, type);
    const attribute = new Attribute(name, value, false, scope);
    // Pushing onto an empty array would set room aside for 16 more.
    if (all) all.push(attribute);
    else all = [attribute];
    at = close + 1;
  }
}

function splitBrokenTag(tag: string, type: ElementType, scope: Namespaces): Attribute[] {
  const input = new Input(encodeUtf8(tag));
  return rereadStartTag(input, 0, type.name).attributes.map(
    ({ name, value }) =>
      new Attribute(name, decode(input.text(value.from, value.to), name, type), false, scope),
  );
}

/** The attributes of one start tag. Nothing is split or decoded until it is asked for. */
export class Attributes implements Iterable<Attribute> {
  /** The tag, until it has been split. */
  #content: string | readonly Attribute[];
  readonly #form: TagForm;
  readonly #type: ElementType;
  readonly #scope: Namespaces;

  /** @internal */
  constructor(
    tag: string | readonly Attribute[],
    form: TagForm,
    type: ElementType,
    scope: Namespaces,
  ) {
    this.#content = tag;
    this.#form = form;
    this.#type = type;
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
    const type = this.#type;
    const all =
      this.#form === 'broken'
        ? splitBrokenTag(tag, type, this.#scope)
        : splitSoundTag(tag, this.#form === 'plain', type, this.#scope);
    if (type.hasDefaults) {
      for (const { name, value } of defaultAttributes(type.vocabulary.dtd, type.name, all))
        all.push(new Attribute(name, value, true, this.#scope));
    }
    return (this.#content = all);
  }
}
