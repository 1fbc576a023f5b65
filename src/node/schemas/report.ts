import type { DiagnosticCode } from '../../core/diagnostics/codes';
import { guess, replace, type Fault } from '../../core/diagnostics/fault';
import { nearestName } from '../../core/diagnostics/nearest-name';
import { clip, quoted } from '../../core/diagnostics/wording';
import type { ByteRange } from '../../core/text/position';
import type { Pointer } from './libxml/memory';
import type { LibxmlAttribute, ExpandedName, LibxmlTree } from './libxml/tree';
import type { Places } from './places';
import { ANY, either, likelyName, namespaceLabel, prefixed } from './wording';

/** A hint takes about a millisecond, and one lost section can leave every reference dangling. */
const MAX_ID_HINTS = 500;

/** The elements that a schema would take at some point. */
export interface Expected {
  readonly names: readonly ExpandedName[];
  /** There are more than these. */
  readonly isCut?: boolean;
  readonly canEnd?: boolean;
}

/** Words the faults of all three schema languages alike. */
export class Report {
  private readonly found: { fault: Fault; topic?: string }[] = [];
  /** Missing attributes that a misspelt one accounts for. */
  private readonly explained = new Set<string>();

  constructor(
    readonly tree: LibxmlTree,
    readonly places: Places,
    /** The schema's name. */
    private readonly schema: string,
  ) {}

  get count(): number {
    return this.found.length;
  }

  get faults(): Fault[] {
    return this.found
      .filter(({ topic }) => !this.explained.has(topic ?? ''))
      .map(({ fault }) => fault);
  }

  add(fault: Fault): void {
    this.found.push({ fault });
  }

  /** `meant` is the name that the writer probably had in mind. */
  unexpectedElement(node: Pointer, expected: Expected, meant?: ExpandedName): void {
    const { tree, places } = this;
    const { local, namespace } = tree.name(node);
    const parent = tree.parent(node);
    const place = { code: 'unexpected-element', ...places.startTag(node) } as const;
    if (meant?.local === local && meant.namespace !== undefined) {
      const written = prefixed(meant, tree.scope(node));
      this.add({
        ...place,
        message: `${this.tag(node)} is in ${namespaceLabel(namespace)}, but ${this.schema} expects it in ${namespaceLabel(meant.namespace)}`,
        help: written ? `write <${written}>` : `give it xmlns="${meant.namespace}"`,
      });
      return;
    }
    const isRoot = !tree.isElement(parent) && !tree.isEntity(parent);
    const where = isRoot ? 'as the root element' : 'here';
    const end = expected.canEnd && tree.isElement(parent) ? `the end of ${this.tag(parent)}` : '';
    const list = [this.list(node, expected), end].filter(Boolean).join(', or ');
    const message = `${this.tag(node)} is not allowed ${where}${list && `; expected ${list}`}`;
    const written = meant && (prefixed(meant, tree.scope(node)) ?? meant.local);
    if (!written) {
      const remedy = isRoot ? 'check that this is the right schema' : 'move or remove it';
      this.add({ ...place, message, help: `${remedy} (${this.schema})` });
      return;
    }
    const splices = places.renaming(node, written);
    const fix = splices.length > 0 ? guess(`Rename to <${written}>`, splices) : undefined;
    this.add({ ...place, message, help: `did you mean <${written}>?`, fix });
  }

  /** `next` is allowed in its parent, but only after something that is absent. */
  missingBefore(next: Pointer, expected: Expected): void {
    const list = this.list(next, expected);
    this.add({
      code: 'missing-element',
      ...this.places.startTag(next),
      message: `${this.tag(next)} is not allowed yet; expected ${list} first`,
      help: `add what is missing, or change the order (${this.schema})`,
    });
  }

  missingElement(parent: Pointer, expected: Expected): void {
    const list = this.list(parent, expected);
    const end = this.places.endTag(parent);
    this.add({
      code: 'missing-element',
      ...this.places.startTag(parent),
      message: `${this.tag(parent)} is incomplete${list && `; expected ${list}`}`,
      help: `add it at the end of ${this.tag(parent)} (${this.schema})`,
      related: end && [{ ...end, label: 'it ends here' }],
    });
  }

  unexpectedText(parent: Pointer, mustBeEmpty = false): void {
    const texts = this.places.texts(parent);
    const tag = this.tag(parent);
    for (const range of texts.length > 0 ? texts : [this.places.startTag(parent)]) {
      this.add({
        code: 'unexpected-text',
        ...range,
        message: mustBeEmpty ? `${tag} must be empty` : `text is not allowed directly in ${tag}`,
        help: `remove ${mustBeEmpty ? 'all that it holds' : 'it, or put it in an element'} (${this.schema})`,
      });
    }
  }

  /** Returns the name that was probably meant. `isSure` says that `allowed` is this element's list. */
  unexpectedAttribute(
    node: Pointer,
    attribute: ExpandedName & { readonly written: string },
    allowed: readonly ExpandedName[],
    isSure = true,
  ): ExpandedName | undefined {
    const scope = this.tree.scope(node);
    const show = (name: ExpandedName): string => prefixed(name, scope, true) ?? name.local;
    const present = this.tree.attributes(node).map(({ written }) => written);
    const unused = allowed.filter((name) => name.local !== ANY && !present.includes(show(name)));
    const meant = likelyName(attribute, unused);
    const range = this.places.attribute(node, attribute.written);
    const others = isSure && unused.length > 0 ? `; it can have ${either(unused.map(show))}` : '';
    const fault: Fault = {
      code: 'unexpected-attribute',
      ...(range ?? this.places.startTag(node)),
      message: `${this.tag(node)} cannot have the attribute ${clip(attribute.written)}`,
      help: meant ? `did you mean ${show(meant)}?` : `remove it${others} (${this.schema})`,
    };
    if (meant) this.explained.add(`${node} ${meant.local}`);
    if (meant && range) {
      const end = range.from + Buffer.byteLength(attribute.written);
      const fix = guess(`Rename to ${show(meant)}`, replace(range.from, end, show(meant)));
      this.add({ ...fault, fix });
    } else this.add(fault);
    return meant;
  }

  /** With several names, any one of them would do. */
  missingAttribute(node: Pointer, names: readonly ExpandedName[]): void {
    const scope = this.tree.scope(node);
    const list = either(names.map((name) => prefixed(name, scope, true) ?? name.local));
    const fault: Fault = {
      code: 'missing-attribute',
      ...this.places.startTag(node),
      message: `${this.tag(node)} lacks the attribute ${list}`,
      help: `add it (${this.schema})`,
    };
    this.found.push({ fault, topic: `${node} ${names[0].local}` });
  }

  /** `values` are allowed as they stand; `kinds` describe others. */
  invalidValue(
    node: Pointer,
    attribute: LibxmlAttribute | undefined,
    { values = [], kinds = [] }: { values?: readonly string[]; kinds?: readonly string[] },
  ): void {
    const value = attribute?.value ?? this.tree.text(node);
    const subject = attribute ? `${clip(attribute.written)} of ${this.tag(node)}` : this.tag(node);
    const list = either([...values.map(quoted), ...kinds]);
    const near = nearestName(value.trim(), values);
    this.add({
      code: 'invalid-value',
      ...(attribute ? this.at(node, attribute) : this.places.whole(node)),
      message: `${subject} cannot be ${value === '' ? 'empty' : quoted(value)}${list && `; expected ${list}`}`,
      help:
        near === undefined ? `change the value (${this.schema})` : `did you mean ${quoted(near)}?`,
    });
  }

  duplicate(range: ByteRange, what: string, first?: ByteRange): void {
    this.add({
      code: 'duplicate-key',
      ...range,
      message: `${what} is already in use`,
      help: `give each a value of its own (${this.schema})`,
      related: first && [{ ...first, label: 'first used here' }],
    });
  }

  unknownId(range: ByteRange, id: string, ids: Iterable<string>): void {
    const near = this.count < MAX_ID_HINTS ? nearestName(id, ids) : undefined;
    this.add({
      code: 'unknown-key',
      ...range,
      message: `no element has the ID ${quoted(id)}`,
      help: near ? `did you mean ${quoted(near)}?` : `refer to an ID that exists (${this.schema})`,
    });
  }

  other(range: ByteRange, message: string, code: DiagnosticCode = 'not-valid'): void {
    this.add({ code, ...range, message, help: `this breaks a rule of ${this.schema}` });
  }

  /** The attribute, where there is one in the file; else the start tag. */
  at(node: Pointer, attribute?: { readonly written: string }): ByteRange {
    return (
      (attribute && this.places.attribute(node, attribute.written)) ?? this.places.startTag(node)
    );
  }

  tag(node: Pointer): string {
    return `<${clip(this.tree.name(node).written)}>`;
  }

  private list(node: Pointer, { names, isCut }: Expected): string {
    const scope = this.tree.scope(node);
    const show = (name: ExpandedName): string => {
      if (name.local !== ANY) return `<${prefixed(name, scope) ?? name.local}>`;
      return name.namespace
        ? `an element in ${namespaceLabel(name.namespace)}`
        : 'a foreign element';
    };
    return either(names.map(show), isCut);
  }
}
