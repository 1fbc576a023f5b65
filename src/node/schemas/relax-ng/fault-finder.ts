import { quoted } from '../../../core/diagnostics/wording';
import type { ByteRange } from '../../../core/text/position';
import { ChildOrder } from '../content/child-order';
import { isBlank, type Derivatives } from '../content/derivatives';
import { namesOf, nextLeaves, requiredAttributes } from '../content/expectations';
import { NOT_ALLOWED, type ContentPattern } from '../content/patterns';
import { MAX_ERRORS } from '../libxml/libxml';
import type { Pointer } from '../libxml/memory';
import type { LibxmlAttribute, AttributeNode } from '../libxml/tree';
import type { Report } from '../report';
import { wordsOf } from './datatypes';

/**
 * Finds where a document breaks a grammar. libxml2 gives the verdict, but within a choice it blames
 * whichever element it tried last, and it stops at the first fault.
 */
export class FaultFinder {
  /** The attributes that are IDs, by value, and those that refer to an ID. */
  private readonly ids = new Map<string, Pointer>();
  private readonly references: Pointer[] = [];
  private inspected = 0;

  constructor(
    private readonly derive: Derivatives,
    private readonly report: Report,
  ) {}

  search(start: ContentPattern, root: Pointer): void {
    const { derive, report, ids } = this;
    const { tree } = report;
    new ChildOrder(derive, report).step(start, root, tree.name(root), (inside) =>
      this.element(inside, root),
    );
    // An ID may be in an element that was passed over.
    if (this.references.length === 0 || this.inspected < [...tree.walk(root)].length) return;
    for (const reference of this.references) {
      for (const id of wordsOf(tree.text(reference)).filter((word) => !ids.has(word))) {
        report.unknownId(this.placeOf(reference), id, ids.keys());
      }
    }
  }

  private element(opened: ContentPattern, node: Pointer): ContentPattern {
    const { derive, report } = this;
    const { tree } = report;
    if (report.count >= MAX_ERRORS) return derive.endTag(opened, true);
    this.inspected++;
    const order = new ChildOrder(derive, report);
    let state = this.startTag(opened, node);
    const children = tree.children(node);
    if (!children.some((child) => tree.isElement(child)))
      return order.leave(this.value(state, node), node);

    let hasStrayText = false;
    for (const child of children) {
      if (tree.isElement(child)) {
        state = order.step(state, child, tree.name(child), (inside) => this.element(inside, child));
      } else if (tree.isText(child) && !isBlank(tree.text(child))) {
        const next = derive.text(state, tree.text(child));
        if (next === NOT_ALLOWED) hasStrayText = true;
        else state = next;
      }
    }
    if (hasStrayText) report.unexpectedText(node);
    return order.leave(state, node);
  }

  /** The content of an element that holds no others. */
  private value(state: ContentPattern, node: Pointer): ContentPattern {
    const { derive, report } = this;
    const text = report.tree.text(node);
    const read = derive.text(state, text);
    const next = isBlank(text) ? derive.make.choice([state, read]) : read;
    if (derive.endTag(next) !== NOT_ALLOWED) return next;
    const data = nextLeaves(state, 'datum');
    if (data.length > 0) {
      this.invalidValue(node, undefined, data);
      return derive.text(state);
    }
    if (next !== NOT_ALLOWED) return next;
    report.unexpectedText(node);
    return state;
  }

  private startTag(opened: ContentPattern, node: Pointer): ContentPattern {
    const { derive, report } = this;
    let state = opened;
    for (const attribute of report.tree.attributes(node)) {
      state = this.attribute(state, node, attribute);
    }
    const closed = derive.startTagEnd(state);
    if (closed !== NOT_ALLOWED) return closed;
    for (const names of requiredAttributes(state)) report.missingAttribute(node, names);
    return derive.startTagEnd(state, true);
  }

  private attribute(
    state: ContentPattern,
    node: Pointer,
    attribute: AttributeNode,
  ): ContentPattern {
    const { derive, report } = this;
    const allowed = nextLeaves(state, 'attribute');
    const data = allowed
      .filter(({ name }) => name.has(attribute))
      .flatMap(({ value }) => nextLeaves(value, 'datum'));
    const next = derive.attribute(state, attribute, attribute.value);
    if (next !== NOT_ALLOWED) {
      this.noteIdentity(attribute, data.at(0)?.datum.type);
      return next;
    }
    const withAnyValue = derive.attribute(state, attribute);
    if (withAnyValue !== NOT_ALLOWED) {
      this.invalidValue(node, attribute, data);
      return withAnyValue;
    }
    const meant = report.unexpectedAttribute(node, attribute, namesOf(allowed));
    return meant ? derive.attribute(state, meant) : state;
  }

  private invalidValue(
    node: Pointer,
    attribute: LibxmlAttribute | undefined,
    data: readonly Extract<ContentPattern, { kind: 'datum' }>[],
  ): void {
    const values = data.flatMap(({ datum }) => datum.values);
    const kinds = data.flatMap(({ datum }) => datum.kinds);
    this.report.invalidValue(node, attribute, { values, kinds });
  }

  private noteIdentity({ node, value }: AttributeNode, type: string | undefined): void {
    const { report, ids } = this;
    if (type === 'IDREF' || type === 'IDREFS') this.references.push(node);
    if (type !== 'ID') return;
    const id = value.trim();
    const first = ids.get(id);
    if (!first) ids.set(id, node);
    else report.duplicate(this.placeOf(node), `the ID ${quoted(id)}`, this.placeOf(first));
  }

  private placeOf(attribute: Pointer): ByteRange {
    const { tree } = this.report;
    return this.report.at(tree.parent(attribute), tree.attribute(attribute));
  }
}
