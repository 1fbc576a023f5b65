// What was probably meant by a step that matched nothing.

import { localNameOf } from '../../content/names';
import { nearestName } from '../../diagnostics/nearest-name';
import { clip } from '../../diagnostics/wording';
import type { Job } from '../../job';
import { type NodeList, nodeOf } from '../model/nodes';
import type { NameTest, Step } from '../node-sets/expression';
import type { Selection } from '../node-sets/selection';

/** How many nodes are looked at for names to suggest. */
const MAX_SAMPLED = 200_000;
const MAX_LISTED = 6;
/** How much of a text is searched for a tag, in characters. */
const MAX_SEARCHED = 1 << 20;
/** People leave the brackets off these. */
const BARE_FUNCTIONS = ['text', 'node', 'comment', 'last', 'position', 'true', 'false'];

const writtenName = ({ prefix, local }: NameTest): string =>
  prefix ? `${prefix}:${local}` : local;
const anyName = (test: NameTest): NameTest => ({
  ...test,
  prefix: '*',
  local: '*',
  uri: undefined,
});

/** `lead` is the step that a `//` before this one stands for. `step` has no predicates. */
export function* adviseOnName(
  selection: Selection,
  contexts: NodeList,
  lead: readonly Step[],
  step: Step,
): Job<string | undefined> {
  const { test, axis } = step;
  if (test.kind === 'text' && axis === 'child') {
    const deeper = yield* selection.steps(contexts, [{ ...step, axis: 'descendant' }]);
    return deeper.length > 0 ? 'the text is inside child elements: write .//text()' : undefined;
  }
  if (test.kind !== 'name' || test.local === '*') return undefined;
  const { names, tree } = selection.compiler.model;
  const wanted = writtenName(test);
  const mark = axis === 'attribute' ? '@' : '';
  if (mark && wanted === 'xmlns')
    return 'declarations are on the namespace axis: write namespace::*';
  const namesAt = function* (other: Step): Job<Map<string, number>> {
    const nodes = yield* selection.steps(contexts, [
      ...lead,
      { ...other, predicates: [], test: anyName(test) },
    ]);
    const found = new Map<string, number>();
    for (let at = Math.min(nodes.length, MAX_SAMPLED) - 1; at >= 0; at--)
      found.set(names.name(nodes.at(at)), nodes.at(at));
    return new Map([...found].sort((one, other) => one[1] - other[1]));
  };
  const here = yield* namesAt(step);
  const namesake = here.get(wanted);
  if (namesake !== undefined) {
    const uri = names.namespaceUri(namesake);
    return `${wanted} is in ${uri ? `the namespace ${uri}` : 'no namespace'} here; write *:${test.local}`;
  }
  const nearestOf = (candidates: readonly string[]): string | undefined => {
    const local = nearestName(test.local, candidates.map(localNameOf));
    const withLocal = (name: string | undefined): string | undefined =>
      candidates.find((candidate) => localNameOf(candidate) === name);
    return withLocal(test.local) ?? withLocal(local);
  };
  const holder = mark ? undefined : holderOfEscaped(selection, test.local);
  if (holder)
    return `<${test.local}> is only escaped text inside <${clip(holder)}>; to query that document, write parse-xml((//${holder})[1])//*:${test.local}`;
  const near = nearestOf([...here.keys()]);
  if (axis === 'child' && lead.length === 0 && localNameOf(near ?? '') !== test.local) {
    const deeper = [...(yield* namesAt({ ...step, axis: 'descendant' })).keys()];
    const name = deeper.find((one) => localNameOf(one) === test.local);
    if (name)
      return `${name} is not a child here, but stands deeper; //${name} finds it at any depth`;
  }
  if (near) return `did you mean ${mark}${near}?`;
  if (axis === 'child' || axis === 'attribute') {
    if (!mark && BARE_FUNCTIONS.includes(wanted) && !tree.index.names.includes(wanted)) {
      const attributes = yield* namesAt({ ...step, axis: 'attribute' });
      if (!attributes.has(wanted))
        return `without brackets it names an element; for the function write ${wanted}()`;
    }
    if (!mark && tree.index.names.includes(wanted) && lead.length === 0)
      return `${wanted} stands elsewhere in the document; //${wanted} finds it at any depth`;
    const other = yield* namesAt({ ...step, axis: mark ? 'child' : 'attribute' });
    if (other.has(wanted))
      return mark ? `it is an element: write ${wanted}` : `it is an attribute: write @${wanted}`;
  }
  const listed = [...here.keys()].slice(0, MAX_LISTED).map((name) => mark + clip(name));
  if (listed.length === 0) return undefined;
  if (listed.length === 1) return `the only name here is ${listed[0]}`;
  return `the names here are ${listed.join(', ')}${here.size > MAX_LISTED ? ', …' : ''}`;
}

/** The name of an element whose text is itself XML, with a tag that the document lacks. */
function holderOfEscaped(selection: Selection, local: string): string | undefined {
  const { tree, texts } = selection.compiler.model;
  const { index } = tree;
  if (index.names.some((name) => localNameOf(name) === local)) return undefined;
  const tag = new RegExp(`<([^\\s<>:/]+:)?${local.replaceAll('.', '\\.')}[\\s/>]`);
  for (let row = 1; row < Math.min(index.rowCount, MAX_SAMPLED); row++) {
    if (!tree.isElement(row) || index.subtreeEnd(row) > row + 1) continue;
    const text = texts.value(nodeOf(row), MAX_SEARCHED);
    if (/^\s*</.test(text) && tag.test(text)) return index.name(row);
  }
  return undefined;
}
