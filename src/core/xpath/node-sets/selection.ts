// Node-sets that are evaluated only once, and so can be large: these run as jobs.
import type { Job } from '../../job';
import { isRow, NodeList, rowOf } from '../model/nodes';
import { PULSE_WORK } from '../model/tree';
import {
  type Expression,
  isPositional,
  operandsOf,
  type Step,
  USES_SIZE,
  usesOf,
} from './expression';
import type { ClosureCompiler } from './compiler';
import { Matcher } from './matcher';
import { allOf, positionsOf } from './predicates';
import { conditionOf } from './rewrite';
import { simplified } from './simplify';
import { StepRunner } from './step';
import { Walker } from './walker';
import { Search } from './search';

const TAGS_PER_PULSE = 8192;

/** Whether two steps are `//@name`, with no positions to count. */
function leadsToAttributes({ axis, test, predicates }: Step, next: Step | undefined): boolean {
  const takesAll = test.kind === 'name' && test.prefix === '*' && test.local === '*';
  const isEveryElement = axis === 'descendant-or-self' && takesAll && predicates.length === 0;
  return isEveryElement && next?.axis === 'attribute' && !next.predicates.some(isPositional);
}

/** Of a node-set that they are given, these read only the first node. */
const FIRST_NODE_FUNCTIONS = ['boolean', 'not', 'string', 'number', 'name', 'local-name'];

const readsFirstNodes = (expression: Expression): boolean =>
  expression.kind === 'call'
    ? FIRST_NODE_FUNCTIONS.includes(expression.name)
    : expression.kind === 'and' || expression.kind === 'or';

export class Selection {
  constructor(
    readonly compiler: ClosureCompiler,
    private readonly context: number,
  ) {}

  /** Works out the node-sets in an expression, so that little is left for its closure to do. */
  *prepare(expression: Expression, isInPredicate = false): Job<void> {
    if (expression.type === 'nodes' && !(isInPredicate && usesOf(expression) !== 0))
      yield* this.nodes(expression);
    else {
      for (const operand of operandsOf(expression)) {
        if (operand.type === 'nodes' && !isInPredicate && readsFirstNodes(expression))
          this.compiler.known.set(operand, yield* this.atLeast(1, operand));
        else yield* this.prepare(operand, isInPredicate);
      }
    }
  }

  *nodes(expression: Expression): Job<NodeList> {
    const { known } = this.compiler;
    const nodes = known.get(expression) ?? (yield* this.select(expression));
    known.set(expression, nodes.keep());
    return nodes;
  }

  *steps(contexts: NodeList, steps: readonly Step[]): Job<NodeList> {
    let nodes = contexts;
    const plan = simplified(steps);
    for (let at = 0; at < plan.length && nodes.length > 0; at++) {
      const isFromOneRow = nodes.length === 1 && isRow(nodes.at(0));
      nodes = yield* isFromOneRow && leadsToAttributes(plan[at], plan.at(at + 1))
        ? this.attributesBelow(rowOf(nodes.at(0)), plan[++at])
        : this.step(nodes, plan[at]);
    }
    return nodes;
  }

  private *select(expression: Expression): Job<NodeList> {
    const { compiler } = this;
    switch (expression.kind) {
      case 'path':
        return yield* this.steps(yield* this.nodes(expression.input), expression.steps);
      case 'filter': {
        const { input, predicate } = expression;
        const last =
          usesOf(predicate) & USES_SIZE ? undefined : positionsOf(compiler, predicate)?.(0)[1];
        const nodes = yield* last === undefined || last === Infinity
          ? this.nodes(input)
          : this.atLeast(last, input);
        return yield* this.filter(nodes, predicate);
      }
      case 'union': {
        const left = yield* this.nodes(expression.left);
        const right = yield* this.nodes(expression.right);
        return compiler.model.tree.order.merge(left, right, new NodeList());
      }
      default:
        for (const operand of operandsOf(expression)) yield* this.prepare(operand);
        return NodeList.of(compiler.nodes(expression)(this.context, 1, 1));
    }
  }

  /** The start of a node-set: so many nodes or more, unless it has fewer. */
  private *atLeast(count: number, expression: Expression): Job<NodeList> {
    if (expression.kind !== 'path') return yield* this.nodes(expression);
    const contexts = yield* this.nodes(expression.input);
    const search =
      contexts.length === 1
        ? Search.of(this.compiler, contexts.at(0), simplified(expression.steps))
        : undefined;
    if (!search) return yield* this.nodes(expression);
    const found = new NodeList();
    while (found.length < count && !search.isDone) {
      found.append(search.next());
      yield { done: search.row, total: search.end };
    }
    return found.keep();
  }

  private *step(contexts: NodeList, step: Step): Job<NodeList> {
    const { compiler } = this;
    if (step.axis.startsWith('descendant') || step.predicates.some(isPositional)) {
      for (const predicate of step.predicates) yield* this.prepare(predicate, true);
      return yield* new StepRunner(compiler, step).run(contexts);
    }
    // One context node can have millions of children, so the predicates get a job of their own.
    let nodes = yield* new StepRunner(compiler, { ...step, predicates: [] }).run(contexts);
    for (const predicate of step.predicates) nodes = yield* this.filter(nodes, predicate);
    return nodes;
  }

  /** Takes the tags one after another, without listing every element first. */
  private *attributesBelow(top: number, step: Step): Job<NodeList> {
    const { model, rules } = this.compiler;
    const walker = new Walker(model, new Matcher(model, step.test, step.axis, rules), undefined);
    const end = model.tree.index.subtreeEnd(top);
    let nodes = new NodeList();
    for (let row = top; row < end; row += TAGS_PER_PULSE) {
      walker.attributesOfRows(row, Math.min(end, row + TAGS_PER_PULSE), nodes);
      yield { done: row, total: end };
    }
    for (const predicate of step.predicates) nodes = yield* this.filter(nodes, predicate);
    return nodes;
  }

  private *filter(nodes: NodeList, predicate: Expression): Job<NodeList> {
    const { compiler } = this;
    const { tree } = compiler.model;
    const size = nodes.length;
    if (size === 0) return nodes;
    yield* this.prepare(predicate, true);
    const [first, last] = positionsOf(compiler, predicate)?.(size) ?? [1, size];
    const test =
      (isPositional(predicate) ? undefined : allOf(compiler, [predicate])) ??
      compiler.boolean(conditionOf(predicate));
    const passed = new NodeList();
    const end = Math.min(size, last);
    const testUntil = (pulse: number, from: number): number => {
      let position = from;
      for (; position <= end && tree.work < pulse; position++) {
        const node = nodes.at(position - 1);
        if (test(node, position, size)) passed.push(node);
        tree.spend(1);
      }
      return position;
    };
    for (let position = Math.max(1, first); position <= end;) {
      position = testUntil(tree.work + PULSE_WORK, position);
      if (position <= end) yield { done: position, total: size };
    }
    return passed;
  }
}
