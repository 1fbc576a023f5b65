// Functions on nodes and their names: Functions and Operators, sections 2, 10, 13 and 14.5.

import * as xs from '../../datatypes/atomic-types';
import { FN_NAMESPACE } from '../context';
import { fail } from '../error';
import { isRow, nodeOf, partOf, ROOT, rowOf, slotOf } from '../model/nodes';
import { inDocumentOrder } from '../run/paths';
import { parseQName } from '../values/cast';
import { attributesOf, childrenOf, parentOf } from '../values/children';
import { atomize, NodeItem, type Sequence, toArray, Typed } from '../values/items';
import { define } from './define';

const qname = (name: xs.QName | undefined): Typed | undefined => name && new Typed(xs.QNAME, name);
export const anyUri = (uri: string | undefined): Typed | undefined =>
  uri === undefined ? uri : new Typed(xs.ANY_URI, uri);
const uriIn = ({ model, id }: NodeItem, prefix: string): string | undefined =>
  model.names.uriAt(rowOf(id), prefix);

function holds(ancestor: NodeItem, node: NodeItem): boolean {
  if (ancestor.model !== node.model || !isRow(ancestor.id)) return false;
  const [top, parent] = [rowOf(ancestor.id), node.model.tree.parent(node.id)];
  return parent >= top && parent < node.model.tree.index.subtreeEnd(top);
}

const ordered = (nodes: Sequence): readonly NodeItem[] =>
  toArray(inDocumentOrder(nodes)) as NodeItem[];

function outermost(nodes: Sequence): NodeItem[] {
  const found: NodeItem[] = [];
  for (const node of ordered(nodes))
    if (found.length === 0 || !holds(found[found.length - 1], node)) found.push(node);
  return found;
}

function stepTo(node: NodeItem, parent: NodeItem): string {
  const { kind, name } = node;
  if (kind === 'attribute') return `@${name?.uri ? name.expanded : (name?.local ?? '')}`;
  if (kind === 'namespace')
    return `namespace::${name?.local ?? `*[Q{${FN_NAMESPACE}}local-name()=""]`}`;
  const alike = childrenOf(parent).filter(
    (one) => one.kind === kind && one.name?.expanded === name?.expanded,
  );
  const test =
    kind === 'element'
      ? name?.expanded
      : kind === 'processingInstruction'
        ? `processing-instruction(${name?.local ?? ''})`
        : `${kind}()`;
  return `${test ?? ''}[${1 + alike.findIndex((one) => one.is(node))}]`;
}

function pathTo(node: NodeItem): string {
  const steps: string[] = [];
  for (let at = node, parent = parentOf(at); parent; at = parent, parent = parentOf(at))
    steps.push(stepTo(at, parent));
  return `/${steps.reverse().join('/')}`;
}

const tokensOf = (texts: readonly string[]): string[] =>
  texts.flatMap((text) => xs.collapseSpace(text).split(' ')).filter(xs.isNcName);

function elementsWithIds(_: unknown, ids: string[], { model }: NodeItem): Sequence {
  const rows = tokensOf(ids).flatMap((id) => model.rowWithId(id) ?? []);
  return inDocumentOrder(rows.map((row) => new NodeItem(model, nodeOf(row))));
}

/** The attributes that the DTD declares as references, and that name one of the IDs. */
function referencesTo(_: unknown, ids: string[], { model }: NodeItem): NodeItem[] {
  const { index } = model.tree;
  const wanted = new Set(ids.map(xs.collapseSpace));
  const found: NodeItem[] = [];
  for (let row = 1; row < index.rowCount; row++) {
    const declared = index.isElement(row) ? index.dtd.attributes.get(index.name(row)) : undefined;
    for (const attribute of declared ? attributesOf(new NodeItem(model, nodeOf(row))) : []) {
      const isReference = declared?.get(model.names.name(attribute.id))?.type.startsWith('IDREF');
      if (isReference && tokensOf([attribute.text]).some((id) => wanted.has(id)))
        found.push(attribute);
    }
  }
  return found;
}

export const NODE_FUNCTIONS = [
  define('node-name', 'node()? = .', 'xs:QName?', (_, node?: NodeItem) => qname(node?.name)),
  define('nilled', 'node()? = .', 'xs:boolean?', (_, node?: NodeItem) =>
    node?.kind === 'element' ? false : undefined,
  ),
  define('data', 'item()* = .', 'xs:anyAtomicType*', (_, items: Sequence) => atomize(items)),
  define(
    'name',
    'node()? = .',
    'xs:string',
    (_, node?: NodeItem) => node?.model.names.name(node.id) ?? '',
  ),
  define(
    'local-name',
    'node()? = .',
    'xs:string',
    (_, node?: NodeItem) => node?.model.names.localName(node.id) ?? '',
  ),
  define('namespace-uri', 'node()? = .', 'xs:anyURI', (_, node?: NodeItem) =>
    anyUri(node?.model.names.namespaceUri(node.id) ?? ''),
  ),
  define(
    'lang',
    'xs:string?; node() = .',
    'xs:boolean',
    (_, wanted: string | undefined, { model, id }: NodeItem) => {
      const language = model.language(id);
      return (
        language !== undefined &&
        `${language}-`.toLowerCase().startsWith(`${wanted ?? ''}-`.toLowerCase())
      );
    },
  ),
  define(
    'root',
    'node()? = .',
    'node()?',
    (_, node?: NodeItem) => node && new NodeItem(node.model, ROOT),
  ),
  define('path', 'node()? = .', 'xs:string?', (_, node?: NodeItem) => node && pathTo(node)),
  define(
    'has-children',
    'node()? = .',
    'xs:boolean',
    (_, node?: NodeItem) => node !== undefined && childrenOf(node).length > 0,
  ),
  define('innermost', 'node()*', 'node()*', (_, nodes: Sequence) =>
    ordered(nodes).filter((node, at, all) => at + 1 === all.length || !holds(node, all[at + 1])),
  ),
  define('outermost', 'node()*', 'node()*', (_, nodes: Sequence) => outermost(nodes)),
  define('id', 'xs:string*; node() = .', 'element()*', elementsWithIds),
  define('element-with-id', 'xs:string*; node() = .', 'element()*', elementsWithIds),
  define('idref', 'xs:string*; node() = .', 'node()*', referencesTo),
  define('generate-id', 'node()? = .', 'xs:string', (_, node?: NodeItem) =>
    node ? `d${node.model.serial}r${rowOf(node.id)}p${partOf(node.id)}s${slotOf(node.id)}` : '',
  ),

  define(
    'QName',
    'xs:string?; xs:string',
    'xs:QName',
    (_, uri: string | undefined, text: string) => {
      const name = parseQName(text, () => uri ?? '', 'FOCA0002');
      return name.prefix !== '' && !uri
        ? fail('FOCA0002', 'a name with a prefix needs a namespace')
        : qname(name);
    },
  ),
  define(
    'resolve-QName',
    'xs:string?; element()',
    'xs:QName?',
    (_, text: string | undefined, element: NodeItem) =>
      text === undefined
        ? text
        : qname(parseQName(text, (prefix) => uriIn(element, prefix), 'FOCA0002')),
  ),
  define('prefix-from-QName', 'xs:QName?', 'xs:NCName?', (_, name?: xs.QName) =>
    name?.prefix ? new Typed(xs.NCNAME, name.prefix) : undefined,
  ),
  define(
    'local-name-from-QName',
    'xs:QName?',
    'xs:NCName?',
    (_, name?: xs.QName) => name && new Typed(xs.NCNAME, name.local),
  ),
  define('namespace-uri-from-QName', 'xs:QName?', 'xs:anyURI?', (_, name?: xs.QName) =>
    anyUri(name?.uri),
  ),
  define(
    'namespace-uri-for-prefix',
    'xs:string?; element()',
    'xs:anyURI?',
    (_, prefix: string | undefined, element: NodeItem) => anyUri(uriIn(element, prefix ?? '')),
  ),
  define('in-scope-prefixes', 'element()', 'xs:string*', (_, { model, id }: NodeItem) =>
    model.names.prefixesAt(rowOf(id)),
  ),
];
