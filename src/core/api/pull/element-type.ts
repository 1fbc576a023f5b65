import { NameTable } from '../../collections/name-table';
import type { AttributeDefinition, Dtd } from '../../scan/dtd/dtd';
import { localNameOf, prefixOf } from '../../scan/namespace-scope';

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
