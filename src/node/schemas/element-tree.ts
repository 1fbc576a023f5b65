import {
  declaredPrefix,
  localNameOf,
  prefixOf,
  XML_NAMESPACE,
} from '../../core/scan/namespace-scope';
import type { DocumentReader, ReadAttribute } from '../../core/content/document-reader';
import { childRows, topRow } from './parsed-xml';

const MAX_TEXT_LENGTH = 1 << 20;

/** An element of a schema, which is small enough to hold as objects. */
export class Element {
  readonly local: string;
  readonly namespace: string;
  readonly attributes: readonly ReadAttribute[];
  /** Prefixes in force, with '' for the default namespace. */
  readonly scope: ReadonlyMap<string, string>;
  #children: readonly Element[] | undefined;

  constructor(
    readonly reader: DocumentReader,
    readonly row: number,
    readonly parent?: Element,
  ) {
    const name = reader.index.name(row);
    this.attributes = reader.startTag(row).attributes;
    this.scope = parent?.scope ?? new Map([['xml', XML_NAMESPACE]]);
    for (const attribute of this.attributes) {
      const prefix = declaredPrefix(attribute.name);
      if (prefix !== undefined) this.scope = new Map(this.scope).set(prefix, attribute.value);
    }
    this.local = localNameOf(name);
    this.namespace = this.scope.get(prefixOf(name)) ?? '';
  }

  static rootOf(reader: DocumentReader): Element {
    return new Element(reader, topRow(reader.index, 'element'));
  }

  get children(): readonly Element[] {
    const { reader } = this;
    return (this.#children ??= [...childRows(reader.index, this.row)]
      .filter((row) => reader.index.kind(row) === 'element')
      .map((row) => new Element(reader, row, this)));
  }

  /** The children in this element's own namespace; the others are annotations. */
  get parts(): Element[] {
    return this.children.filter(({ namespace }) => namespace === this.namespace);
  }

  get text(): string {
    return this.reader.text({ row: this.row, part: 'node' }, MAX_TEXT_LENGTH).text;
  }

  get line(): number {
    return this.reader.lines.locate(this.reader.index.start(this.row)).line;
  }

  attribute(local: string, namespace = ''): ReadAttribute | undefined {
    return this.attributes.find(({ name }) =>
      namespace === ''
        ? name === local
        : name.endsWith(`:${local}`) && this.scope.get(prefixOf(name)) === namespace,
    );
  }

  get(local: string, namespace = ''): string | undefined {
    return this.attribute(local, namespace)?.value.trim();
  }

  /** This element and those within it, in file order, without what `prune` picks. */
  *walk(prune?: (element: Element) => boolean): Generator<Element> {
    const waiting: Element[] = [this];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      if (prune?.(next)) continue;
      yield next;
      for (const child of next.children.toReversed()) waiting.push(child);
    }
  }
}
