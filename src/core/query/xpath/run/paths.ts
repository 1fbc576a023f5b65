// Node-sets inside predicates, which are evaluated once for each context node.
import { NodeList, type Nodes, ROOT } from '../model/nodes';
import type { Expression, Of, Step } from '../syntax/expression';
import { rememberCostly } from './costly';
import type { Compiler, Evaluator } from './evaluator';
import { elementsById } from './functions';
import { narrower } from './predicates';
import { relativePath, simplified, withPredicate } from './rewrite';
import { Slice } from './slice';
import { StepRunner } from './step';

function single(pick: (node: number) => number): Evaluator<Nodes> {
  const list = new NodeList();
  return (node) => {
    list.clear().push(pick(node));
    return list;
  };
}

export function compileNodes(compiler: Compiler, expression: Expression): Evaluator<Nodes> {
  switch (expression.kind) {
    case 'root':
      return single(() => ROOT);
    case 'context':
      return single((node) => node);
    case 'path':
      return compilePath(compiler, expression);
    case 'filter':
      return compileFilter(compiler, expression);
    case 'call':
      return elementsById(compiler, expression.args[0]);
    case 'union': {
      const left = compiler.nodes(expression.left);
      const right = compiler.nodes(expression.right);
      const { tree } = compiler.model;
      const both = new NodeList();
      return (node, position, size) => {
        tree.order.merge(left(node, position, size), right(node, position, size), both.clear());
        tree.spend(both.length);
        return both;
      };
    }
    default:
      throw new TypeError(`A ${expression.kind} gives no nodes`);
  }
}

function compileFilter(compiler: Compiler, { input, predicate }: Of<'filter'>): Evaluator<Nodes> {
  const source = compiler.nodes(input);
  const narrow = narrower(compiler, predicate, false);
  const slice = new Slice();
  return (node, position, size) => {
    const nodes = source(node, position, size);
    if (nodes instanceof Slice)
      slice.set(nodes.list, nodes.from, nodes.from + nodes.length, nodes.holes);
    else slice.set(nodes instanceof NodeList ? nodes : NodeList.of(nodes));
    narrow(slice);
    return slice;
  };
}

function chain(compiler: Compiler, steps: readonly Step[]): (contexts: Nodes) => Nodes {
  const runners = steps.map((step) => new StepRunner(compiler, step));
  return (contexts) => {
    let nodes = contexts;
    for (let at = 0; at < runners.length && nodes.length > 0; at++)
      nodes = runners[at].fromAll(nodes);
    return nodes;
  };
}

const goesUp = ({ axis }: Step): boolean => axis === 'parent' || axis.startsWith('ancestor');

/** Whether what the later steps find under each node of a wide axis stays apart and in order. */
function canFlatten([first, ...rest]: readonly Step[]): boolean {
  if (rest.length === 0 || !/^(preceding|following)/.test(first.axis)) return false;
  const downward = first.axis.endsWith('sibling') ? /^(attribute|child|descendant)/ : /^attribute/;
  return rest.every(({ axis }) => downward.test(axis));
}

/** `preceding::a/@k` is a slice of one list too: of what `@k` finds along the axis's list. */
function compileFlattened(compiler: Compiler, [first, ...rest]: readonly Step[]): Evaluator<Nodes> {
  const runner = new StepRunner(compiler, first);
  const onward = chain(compiler, rest);
  const flattened = new WeakMap<NodeList, { nodes: NodeList; starts: Uint32Array }>();
  const [one, result] = [new Slice(), new Slice()];
  return (node) => {
    const slice = runner.from(node);
    const { list, from, length } = slice;
    if (length <= 1 || !list.isKept || slice.holes) return onward(slice);
    let flat = flattened.get(list);
    if (!flat) {
      flat = { nodes: new NodeList().keep(), starts: new Uint32Array(list.length + 1) };
      for (let at = 0; at < list.length; at++) {
        flat.nodes.append(onward(one.set(list, at, at + 1)));
        flat.starts[at + 1] = flat.nodes.length;
      }
      flattened.set(list, flat);
    }
    return result.set(flat.nodes, flat.starts[from], flat.starts[from + length]);
  };
}

function compilePath(compiler: Compiler, path: Of<'path'>): Evaluator<Nodes> {
  const steps = simplified(path.steps);
  if (path.input.kind === 'context' && steps.length === 1) {
    const runner = new StepRunner(compiler, steps[0]);
    return (node) => runner.from(node);
  }
  if (path.input.kind === 'context' && canFlatten(steps)) return compileFlattened(compiler, steps);
  const input = compiler.nodes(path.input);
  const turn = steps.findIndex((step) => !goesUp(step));
  if (turn < 0 || (turn === 0 && path.input.kind === 'context')) {
    const all = chain(compiler, steps);
    return (node, position, size) => all(input(node, position, size));
  }
  // Many context nodes lead up to the same one, and from there on the path gives the same nodes.
  const up = chain(compiler, steps.slice(0, turn));
  const [onward, onwardFromOne] = [0, 1].map(() => chain(compiler, steps.slice(turn)));
  const start = single((node) => node);
  const remembered = rememberCostly(
    compiler.model.tree,
    (node) => onwardFromOne(start(node, 0, 0)),
    (nodes) => NodeList.of(nodes).keep(),
  );
  return (node, position, size) => {
    const tops = up(input(node, position, size));
    return tops.length === 1 ? remembered(tops.at(0)) : onward(tops);
  };
}

/** Whether `a/b/c` finds anything is whether `a[b[c]]` does, and that needs no node-sets. */
export function compileExists(compiler: Compiler, written: readonly Step[]): Evaluator<boolean> {
  const [first, ...rest] = simplified(written);
  if (!first) return () => true;
  const step = rest.length > 0 ? withPredicate(first, relativePath(rest)) : first;
  const runner = new StepRunner(compiler, step);
  return (node) => runner.from(node).length > 0;
}
