import { embeddedXml } from '../../../core/edit/embedded';
import { pathOf } from '../../../core/xpath/path-of';
import type { TreeNode } from '../../../core/index/child-list';
import { DOCUMENT_ROW } from '../../../core/view/outline';
import { kindOf, type DocumentModel } from '../../../core/view/tree-row';
import type { Details } from '../../../shared/views';

const MAX_TEXT_LENGTH = 20_000;
const MAX_VALUE_LENGTH = 4000;
const XML_HEAD_LENGTH = 2000;
const SAMPLED_CHILDREN = 30;
const MAX_LISTED = 300;
/** The text of a larger element is mostly that of its descendants, which show their own. */
const MAX_MIXED_ROWS = 200;

export function describeNode(model: DocumentModel, node: TreeNode): Details | undefined {
  const { index, reader, outline } = model;
  const { row } = node;
  if (row >= index.count) return undefined;
  const kind = kindOf(index, node);
  const isElement = kind === 'element';
  const { from, to } = reader.spanOf(node);
  const attributes = isElement ? reader.startTag(row).attributes : [];
  const childCount = outline.childCount(node);
  const familyRow = outline.isExpanded(node) ? row : Math.max(DOCUMENT_ROW, outline.parentOf(node));
  const hasText = childCount === 0 || isSmallAndMixed(model, row);
  const text = hasText ? reader.text(node, MAX_TEXT_LENGTH) : undefined;
  const holdsXml = (value: string): boolean =>
    embeddedXml(value.slice(0, XML_HEAD_LENGTH)) !== undefined;
  return {
    version: model.version,
    kind,
    name: isElement || kind === 'processingInstruction' ? index.name(row) : '',
    path: kind === 'doctype' || kind === 'declaration' ? undefined : pathOf(reader, node),
    start: reader.lines.locate(from),
    end: isElement && index.isOpen(row) ? undefined : reader.lines.locate(to),
    childCount,
    attributeCount: attributes.length,
    childAttributes: childCount > 1 ? attributesOfChildren(model, row) : [],
    attributes: attributes.slice(0, MAX_LISTED).map(({ name, value, from, to, defaulted }) => ({
      name,
      value: value.slice(0, MAX_VALUE_LENGTH),
      clipped: value.length > MAX_VALUE_LENGTH,
      from,
      to,
      defaulted,
      holdsXml: holdsXml(value),
    })),
    namespaces: (isElement ? [...reader.namespaces(row)] : [])
      .filter(([prefix]) => prefix !== 'xml')
      .slice(0, MAX_LISTED)
      .map(([prefix, uri]) => ({ prefix, uri })),
    text: text && {
      ...text,
      holdsXml:
        childCount === 0 && kind !== 'doctype' && kind !== 'declaration' && holdsXml(text.text),
    },
    family: {
      row: familyRow,
      name: familyRow === DOCUMENT_ROW ? '' : index.name(familyRow),
      count: outline.childrenOf(familyRow).length,
    },
  };
}

function attributesOfChildren({ index, reader }: DocumentModel, parent: number): string[] {
  const names = new Set<string>();
  let row = index.firstChild(parent);
  for (let seen = 0; row > 0 && seen < SAMPLED_CHILDREN; seen++, row = index.nextSibling(row))
    for (const { name } of reader.startTag(row).attributes) names.add(name);
  return [...names].slice(0, MAX_LISTED);
}

function isSmallAndMixed({ index, outline }: DocumentModel, row: number): boolean {
  if (index.subtreeEnd(row) - row > MAX_MIXED_ROWS) return false;
  const children = outline.childrenOf(row);
  return Array.from({ length: children.length }).some((_, at) => children.at(at).part !== 'node');
}
