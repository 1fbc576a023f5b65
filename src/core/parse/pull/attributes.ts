import type { NameTable } from '../../collections/name-table';
import { encodeUtf8 } from '../../unicode/utf8';
import { EQUALS, GREATER_THAN, SLASH, SPACE } from '../ascii';
import type { Dtd } from '../dtd/dtd';
import { Input } from '../input';
import { localNameOf, prefixOf, XMLNS_NAMESPACE } from '../namespace-scope';
import { defaultAttributes, rereadStartTag } from '../tag-attributes';
import { normalizeAttribute, normalizeLineEnds } from '../values';
import type { Namespaces } from './scope';

/** What the attributes of all elements in one document, or one entity, have in common. */
export interface AttributeContext {
  readonly dtd: Dtd;
  readonly names: NameTable;
  /** An entity's text has had its line ends normalised already. */
  readonly isEntityText: boolean;
}

export class Attribute {
  readonly #scope: Namespaces;

  constructor(
    readonly name: string,
    readonly value: string,
    /** True where the value comes from the DTD and not from the tag. */
    readonly isDefault: boolean,
    scope: Namespaces,
  ) {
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

const NEEDS_DECODING = /[&\t\n\r\x85\u2028]/;

/** Name and source text of each attribute in turn, from a tag that is known to be well-formed. */
function splitPlainTag(tag: string, nameLength: number): string[] {
  const parts: string[] = [];
  let at = nameLength + 1;
  for (;;) {
    while (tag.charCodeAt(at) <= SPACE) at++;
    const first = tag.charCodeAt(at);
    if (first === GREATER_THAN || first === SLASH) return parts;
    const nameFrom = at;
    while (tag.charCodeAt(at) !== EQUALS && tag.charCodeAt(at) > SPACE) at++;
    const name = tag.slice(nameFrom, at);
    while (tag.charCodeAt(at) === EQUALS || tag.charCodeAt(at) <= SPACE) at++;
    const close = tag.indexOf(tag[at], at + 1);
    parts.push(name, tag.slice(at + 1, close));
    at = close + 1;
  }
}

function splitBrokenTag(tag: string, element: string): string[] {
  const input = new Input(encodeUtf8(tag));
  const { attributes } = rereadStartTag(input, 0, element);
  return attributes.flatMap(({ name, value }) => [name, input.text(value.from, value.to)]);
}

/** The attributes of one start tag. Nothing is split or decoded until it is asked for. */
export class Attributes implements Iterable<Attribute> {
  #parts: string[] | undefined;
  #all: Attribute[] | undefined;
  readonly #tag: string;
  readonly #element: string;
  readonly #isBroken: boolean;
  readonly #context: AttributeContext;
  readonly #scope: Namespaces;

  constructor(
    tag: string,
    element: string,
    isBroken: boolean,
    context: AttributeContext,
    scope: Namespaces,
  ) {
    this.#tag = tag;
    this.#element = element;
    this.#isBroken = isBroken;
    this.#context = context;
    this.#scope = scope;
  }

  get size(): number {
    return this.#list().length;
  }

  /** By the name as it is written; or by local name, where a namespace is given. */
  get(name: string, namespace?: string): string | undefined {
    if (namespace !== undefined) {
      return this.#list().find((one) => one.localName === name && one.namespace === namespace)
        ?.value;
    }
    const parts = this.#split();
    for (let index = 0; index < parts.length; index += 2) {
      if (parts[index] === name) return this.#decode(name, parts[index + 1]);
    }
    return this.#context.dtd.attributes.get(this.#element)?.get(name)?.defaultValue;
  }

  [Symbol.iterator](): Iterator<Attribute> {
    return this.#list()[Symbol.iterator]();
  }

  toJSON(): { name: string; value: string }[] {
    return this.#list().map(({ name, value }) => ({ name, value }));
  }

  #split(): string[] {
    this.#parts ??= this.#isBroken
      ? splitBrokenTag(this.#tag, this.#element)
      : splitPlainTag(this.#tag, this.#element.length);
    return this.#parts;
  }

  #decode(name: string, source: string): string {
    const { dtd, isEntityText } = this.#context;
    const type =
      dtd.attributes.size > 0 ? dtd.attributes.get(this.#element)?.get(name)?.type : undefined;
    if ((type ?? 'CDATA') === 'CDATA' && !NEEDS_DECODING.test(source)) return source;
    return normalizeAttribute(
      isEntityText ? source : normalizeLineEnds(source, dtd.isVersion11),
      dtd,
      type,
    );
  }

  #list(): Attribute[] {
    if (this.#all) return this.#all;
    const { dtd, names } = this.#context;
    const parts = this.#split();
    const all: Attribute[] = [];
    for (let index = 0; index < parts.length; index += 2) {
      const name = names.names[names.intern(parts[index])];
      all.push(new Attribute(name, this.#decode(name, parts[index + 1]), false, this.#scope));
    }
    if (dtd.attributes.size > 0) {
      for (const { name, value } of defaultAttributes(dtd, this.#element, all)) {
        all.push(new Attribute(name, value, true, this.#scope));
      }
    }
    return (this.#all = all);
  }
}
