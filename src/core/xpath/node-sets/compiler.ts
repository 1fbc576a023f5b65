import type { Model } from '../model/model';
import { NO_NODE, NodeList } from '../model/nodes';
import { type Arithmetic, type Expression, type Of, type Scalar, usesOf } from './expression';
import { compileComparison } from './comparison';
import { rememberCostly } from './costly';
import {
  type Compiler,
  converted,
  type Evaluator,
  type Need,
  onceIfConstant,
  type Strings,
} from './evaluator';
import { endNode } from './folds';
import { FUNCTIONS } from './functions';
import { distinctValues } from './list-functions';
import type { NameRules } from './matcher';
import { numberText, toNumber } from '../numbers';
import { compileExists, compileNodes } from './paths';
import { isContextNode, isRelativePath, usesOnlyParent } from './rewrite';
import { Slice } from './slice';

const ARITHMETIC: Record<Arithmetic, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  div: (left, right) => left / right,
  mod: (left, right) => left % right,
};

/** Turns expressions into closures. Every type is known beforehand, so none is tested as they run. */
export class ClosureCompiler implements Compiler {
  /** Node-sets that have been worked out already, as jobs. */
  readonly known = new Map<Expression, NodeList>();

  constructor(
    readonly model: Model,
    readonly rules: NameRules,
  ) {}

  nodes(expression: Expression, need: Need = 'ordered'): Evaluator<Slice> {
    if (usesOf(expression) !== 0 && !this.known.has(expression))
      return compileNodes(this, expression, need);
    const slice = new Slice();
    const known = this.known.get(expression);
    if (known) return () => slice.set(known);
    return onceIfConstant(
      expression,
      converted(compileNodes(this, expression, 'ordered'), (found) =>
        slice.set(NodeList.of(found).keep()),
      ),
    );
  }

  strings(expression: Expression): Evaluator<Strings> {
    const { texts, tree } = this.model;
    if (expression.type === 'strings')
      return onceIfConstant(expression, distinctValues(this, expression as Of<'call'>));
    if (expression.type !== 'nodes')
      return converted(this.string(expression), (text) => ({ length: 1, at: () => text }));
    return converted(this.nodes(expression), (nodes) => ({
      length: nodes.length,
      at(index) {
        tree.spend(1);
        return texts.value(nodes.at(index));
      },
      origin: nodes.keptRun(),
    }));
  }

  boolean(expression: Expression): Evaluator<boolean> {
    if (expression.type === 'boolean') return this.scalar(expression) as Evaluator<boolean>;
    if (expression.type === 'strings')
      return converted(this.strings(expression), ({ length }) => length > 0);
    if (expression.type !== 'nodes') return converted(this.scalar(expression), Boolean);
    if (!this.known.has(expression)) {
      if (isRelativePath(expression)) return compileExists(this, expression.steps);
      if (expression.kind === 'union')
        return this.boolean({ ...expression, kind: 'or', type: 'boolean' });
    }
    return converted(this.nodes(expression, 'any'), ({ length }) => length > 0);
  }

  number(expression: Expression): Evaluator<number> {
    if (expression.type === 'number') return this.scalar(expression) as Evaluator<number>;
    if (expression.type === 'boolean') return converted(this.boolean(expression), Number);
    if (expression.type !== 'nodes')
      return onceIfConstant(expression, converted(this.string(expression), toNumber));
    const { texts } = this.model;
    const valueOf = (node: number): number => (node === NO_NODE ? NaN : texts.number(node));
    return onceIfConstant(expression, converted(endNode(this, expression, 'first'), valueOf));
  }

  string(expression: Expression): Evaluator<string> {
    const { texts } = this.model;
    switch (expression.type) {
      case 'string':
        return this.scalar(expression) as Evaluator<string>;
      case 'number':
        return converted(this.number(expression), numberText);
      case 'boolean':
        return converted(this.boolean(expression), String);
      case 'strings':
        return converted(this.strings(expression), (list) => (list.length > 0 ? list.at(0) : ''));
      case 'nodes': {
        if (isContextNode(expression)) return (node) => texts.value(node);
        const valueOf = (node: number): string => (node === NO_NODE ? '' : texts.value(node));
        return onceIfConstant(expression, converted(endNode(this, expression, 'first'), valueOf));
      }
    }
  }

  private scalar(expression: Expression): Evaluator<Scalar> {
    if (expression.kind === 'literal') return () => expression.value;
    const operation = this.operation(expression);
    if (usesOf(expression) === 0 || !usesOnlyParent(expression))
      return onceIfConstant(expression, operation);
    const { tree } = this.model;
    let child = 0;
    const forParent = rememberCostly(tree, () => operation(child, 0, 0));
    return (node) => forParent(tree.parent((child = node)));
  }

  private operation(expression: Expression): Evaluator<Scalar> {
    switch (expression.kind) {
      case 'call':
        return FUNCTIONS[expression.name](this, expression.args);
      case 'comparison':
        return compileComparison(this, expression);
      case 'negation':
        return converted(this.number(expression.operand), (value) => -value);
      case 'arithmetic': {
        const left = this.number(expression.left);
        const right = this.number(expression.right);
        const apply = ARITHMETIC[expression.operator];
        return (node, position, size) =>
          apply(left(node, position, size), right(node, position, size));
      }
      case 'and':
      case 'or': {
        const left = this.boolean(expression.left);
        const right = this.boolean(expression.right);
        return expression.kind === 'and'
          ? (node, position, size) => left(node, position, size) && right(node, position, size)
          : (node, position, size) => left(node, position, size) || right(node, position, size);
      }
      default:
        throw new TypeError(`A ${expression.kind} gives no single value`);
    }
  }
}
