import { nearestName } from '../diagnostics/nearest-name';
import { clip, counted } from '../diagnostics/wording';
import type { Job } from '../job';
import { localNameOf } from '../content/names';
import type { Extent } from './error';
import { type NodeList, nodeOf } from './model/nodes';
import { isBare } from './node-sets/rewrite';
import type { Selection } from './node-sets/selection';
import type { Expression, NameTest, Of, Step } from './node-sets/expression';

/** The part of the expression at which no node was left. */
export interface EmptyReason extends Extent {
  readonly message: string;
  readonly help: string | undefined;
}

/** How many nodes are looked at for names to suggest. */
const MAX_SAMPLED = 200_000;
const MAX_LISTED = 6;
/** How much of a text is searched for a tag, in characters. */
const MAX_SEARCHED = 1 << 20;

const writtenName = ({ prefix, local }: NameTest): string =>
  prefix ? `${prefix}:${local}` : local;
const anyName = (test: NameTest): NameTest => ({ ...test, prefix: '*', local: '*' });

/** The paths whose emptiness makes a predicate false. */
function requiredPaths(predicate: Expression): Of<'path'>[] {
  if (predicate.kind === 'path') return predicate.input.kind === 'context' ? [predicate] : [];
  if (predicate.kind === 'comparison' || predicate.kind === 'and')
    return [predicate.left, predicate.right].flatMap(requiredPaths);
  const isSearch = predicate.kind === 'call' && /^(contains|matches|.*-with)$/.test(predicate.name);
  return isSearch ? requiredPaths(predicate.args[0]) : [];
}

/** Takes an expression that found nothing again, a step at a time. */
export class EmptyExplainer {
  constructor(
    private readonly selection: Selection,
    private readonly text: string,
  ) {}

  *explain(expression: Expression): Job<EmptyReason> {
    if (expression.kind === 'union') return yield* this.explain(expression.left);
    if (expression.kind !== 'path' && expression.kind !== 'filter') {
      const help = 'an ID is an xml:id, or an attribute that the DTD declares as one';
      return this.reason(expression, 'matched nothing', help);
    }
    const input = yield* this.selection.nodes(expression.input);
    if (input.length === 0) return yield* this.explain(expression.input);
    if (expression.kind === 'filter') return yield* this.blame(expression.predicate, input);
    const reason = yield* this.follow(input, expression.steps, true);
    return reason ?? this.reason(expression, 'matched nothing');
  }

  private *follow(
    start: NodeList,
    steps: readonly Step[],
    isKnownEmpty = false,
  ): Job<EmptyReason | undefined> {
    let contexts = start;
    let lead: Step[] = [];
    for (const step of steps) {
      if (isBare(step, 'descendant-or-self')) {
        lead = [step];
        continue;
      }
      let nodes = yield* this.selection.steps(contexts, [...lead, { ...step, predicates: [] }]);
      if (nodes.length === 0) {
        const place = {
          from: step.from,
          to: step.predicates.length > 0 && step.test.kind === 'name' ? step.test.to : step.to,
        };
        return this.reason(place, 'matched nothing', yield* this.suggest(contexts, lead, step));
      }
      for (const [at, predicate] of step.predicates.entries()) {
        if (isKnownEmpty && step === steps.at(-1) && at === step.predicates.length - 1)
          return yield* this.blame(predicate, nodes);
        const predicates = step.predicates.slice(0, at + 1);
        const passed = yield* this.selection.steps(contexts, [...lead, { ...step, predicates }]);
        if (passed.length === 0) return yield* this.blame(predicate, nodes);
        nodes = passed;
      }
      contexts = nodes;
      lead = [];
    }
    return undefined;
  }

  private *blame(predicate: Expression, candidates: NodeList): Job<EmptyReason> {
    for (const path of requiredPaths(predicate)) {
      const reason = yield* this.follow(candidates, path.steps);
      if (reason) return reason;
    }
    const { from, to } = predicate;
    const among =
      candidates.length === 1 ? 'the one node' : `any of the ${counted(candidates.length, 'node')}`;
    const message = `[${clip(this.text.slice(from, to))}] does not hold for ${among} that it tests`;
    const isZero = predicate.kind === 'literal' && predicate.value === 0;
    return { message, help: isZero ? 'positions count from 1' : undefined, from, to };
  }

  private *suggest(contexts: NodeList, lead: readonly Step[], step: Step): Job<string | undefined> {
    const { test, axis } = step;
    if (test.kind !== 'name' || test.local === '*') return undefined;
    const { names, tree } = this.selection.compiler.model;
    const wanted = writtenName(test);
    const mark = axis === 'attribute' ? '@' : '';
    if (mark && wanted === 'xmlns')
      return 'declarations are on the namespace axis: write namespace::*';
    const namesAt = function* (selection: Selection, other: Step): Job<Map<string, number>> {
      const nodes = yield* selection.steps(contexts, [
        ...lead,
        { ...other, predicates: [], test: anyName(test) },
      ]);
      const found = new Map<string, number>();
      for (let at = Math.min(nodes.length, MAX_SAMPLED) - 1; at >= 0; at--)
        found.set(names.name(nodes.at(at)), nodes.at(at));
      return new Map([...found].sort((one, other) => one[1] - other[1]));
    };
    const here = yield* namesAt(this.selection, step);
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
    const holder = mark ? undefined : this.holderOfEscaped(test.local);
    if (holder)
      return `<${test.local}> is only escaped text inside <${clip(holder)}>; take that document out with string(//${holder}), and query it`;
    const near = nearestOf([...here.keys()]);
    if (near) return `did you mean ${mark}${near}?`;
    if (axis === 'child' || axis === 'attribute') {
      if (!mark && tree.index.names.includes(wanted) && lead.length === 0)
        return `${wanted} stands elsewhere in the document; //${wanted} finds it at any depth`;
      const other = yield* namesAt(this.selection, { ...step, axis: mark ? 'child' : 'attribute' });
      if (other.has(wanted))
        return mark ? `it is an element: write ${wanted}` : `it is an attribute: write @${wanted}`;
    }
    const listed = [...here.keys()].slice(0, MAX_LISTED).map((name) => mark + clip(name));
    if (listed.length === 0) return undefined;
    if (listed.length === 1) return `the only name here is ${listed[0]}`;
    return `the names here are ${listed.join(', ')}${here.size > MAX_LISTED ? ', …' : ''}`;
  }

  /** The name of an element whose text is itself XML, with a tag that the document lacks. */
  private holderOfEscaped(local: string): string | undefined {
    const { tree, texts } = this.selection.compiler.model;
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

  private reason({ from, to }: Extent, what: string, help?: string): EmptyReason {
    return { message: `"${clip(this.text.slice(from, to))}" ${what}`, help, from, to };
  }
}
