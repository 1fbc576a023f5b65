import { XPathError } from '../error';
import {
  type Arithmetic,
  type Axis,
  type Comparator,
  contextAt,
  type Expression,
  type NodeTest,
  type ExpressionRange,
  type Scalar,
  type Step,
  type ValueType,
} from './expression';
import { Lexer, type Token } from './lexer';
import { needsNewer, newerConstruct, unexpected, unexpectedOperator } from './messages';
import { checkedCall, checkFunctionName, requireNodes } from './signatures';
import { isAtCall, readAxis, readNodeTest, startsStep } from './step-parser';

export type Variables = Readonly<Record<string, Scalar>>;

/** Productions [21] to [26], from the loosest binding to the tightest. */
const LEVELS = [
  ['or'],
  ['and'],
  ['=', '!='],
  ['<', '<=', '>', '>='],
  ['+', '-'],
  ['*', 'div', 'mod'],
];
const FIRST_ARITHMETIC_LEVEL = 4;
const MAX_NESTING = 100;

/** Checks an expression's syntax, functions and types. Throws an XPathError. */
export function parseXPath(text: string, variables: Variables = {}): Expression {
  const lexer = new Lexer(text);
  if (lexer.current.kind === 'end')
    throw new XPathError('the expression is empty', lexer.current, 'try //name');
  const expression = new Parser(lexer, variables).expression();
  if (lexer.current.text !== '') throw unexpectedOperator(lexer.current, 'an operator or the end');
  return expression;
}

function anyNode(axis: Axis, { from, to }: ExpressionRange): Step {
  return { axis, test: { kind: 'node' }, predicates: [], from, to };
}

function literal(value: Scalar, { from, to }: ExpressionRange): Expression {
  return { kind: 'literal', type: typeof value as ValueType, value, from, to };
}

class Parser {
  private nesting = 0;

  constructor(
    private readonly lexer: Lexer,
    private readonly variables: Variables,
  ) {}

  /** [14] Expr */
  expression(): Expression {
    if (++this.nesting > MAX_NESTING)
      throw new XPathError(`brackets nest more than ${MAX_NESTING} deep`, this.lexer.current);
    const expression = this.binary(0);
    this.nesting--;
    return expression;
  }

  private binary(level: number): Expression {
    if (level === LEVELS.length) return this.unary();
    const { lexer } = this;
    const first = lexer.current;
    let left = this.binary(level + 1);
    while (LEVELS[level].includes(lexer.current.text)) {
      const operator = lexer.take().text;
      const parts = { left, right: this.binary(level + 1), ...lexer.since(first) };
      if (operator === 'or' || operator === 'and')
        left = { kind: operator, type: 'boolean', ...parts };
      else if (level < FIRST_ARITHMETIC_LEVEL)
        left = { kind: 'comparison', type: 'boolean', operator: operator as Comparator, ...parts };
      else
        left = { kind: 'arithmetic', type: 'number', operator: operator as Arithmetic, ...parts };
    }
    return left;
  }

  /** [27] UnaryExpr ::= '-'* UnionExpr; [18] UnionExpr ::= PathExpr ('|' PathExpr)* */
  private unary(): Expression {
    const { lexer } = this;
    const first = lexer.current;
    let signs = 0;
    while (lexer.skip('-')) signs++;
    let result = this.path();
    while (lexer.skip('|')) {
      const left = requireNodes(result, '"|"');
      const right = requireNodes(this.path(), '"|"');
      result = { kind: 'union', type: 'nodes', left, right, ...lexer.since(left) };
    }
    for (; signs > 0; signs--)
      result = { kind: 'negation', type: 'number', operand: result, ...lexer.since(first) };
    return result;
  }

  /** [19] PathExpr ::= LocationPath | FilterExpr (('/' | '//') RelativeLocationPath)? */
  private path(): Expression {
    const { lexer } = this;
    const first = lexer.current;
    const steps: Step[] = [];
    let input: Expression;
    if (lexer.isAt('/') || lexer.isAt('//')) {
      input = { kind: 'root', type: 'nodes', from: first.from, to: first.to };
      if (lexer.isAt('/') && !startsStep(lexer.peek()) && lexer.peek().text !== '(') {
        lexer.take();
        return input;
      }
    } else if (startsStep(first) && !isAtCall(lexer)) {
      const newer = newerConstruct(first, lexer.peek());
      if (newer) throw newer;
      input = contextAt(first);
      steps.push(this.step());
    } else input = this.filter();

    while (lexer.isAt('/') || lexer.isAt('//')) {
      requireNodes(input, '"/"');
      const slash = lexer.take();
      if (slash.text === '//') steps.push(anyNode('descendant-or-self', slash));
      steps.push(this.step());
    }
    if (steps.length === 0) return input;
    return { kind: 'path', type: 'nodes', input, steps, ...lexer.since(first) };
  }

  /** [4] Step ::= AxisSpecifier NodeTest Predicate* | '.' | '..' */
  private step(): Step {
    const { lexer } = this;
    const first = lexer.current;
    const isAbbreviated = lexer.skip('.') || lexer.skip('..');
    const axis = isAbbreviated ? (first.text === '.' ? 'self' : 'parent') : readAxis(lexer);
    const test: NodeTest = isAbbreviated ? { kind: 'node' } : readNodeTest(lexer);
    const predicates: Expression[] = [];
    while (lexer.isAt('[')) predicates.push(this.enclosed(']'));
    return { axis, test, predicates, ...lexer.since(first) };
  }

  /** [20] FilterExpr ::= PrimaryExpr Predicate* */
  private filter(): Expression {
    const first = this.lexer.current;
    let input = this.primary();
    while (this.lexer.isAt('[')) {
      requireNodes(input, 'a predicate');
      const predicate = this.enclosed(']');
      input = { kind: 'filter', type: 'nodes', input, predicate, ...this.lexer.since(first) };
    }
    return input;
  }

  /** [15] PrimaryExpr ::= VariableReference | '(' Expr ')' | Literal | Number | FunctionCall */
  private primary(): Expression {
    const { lexer } = this;
    const token = lexer.current;
    if (token.text === '(') {
      if (lexer.peek().text === ')') throw needsNewer('an empty sequence', token, ['2.0']);
      return this.enclosed(')');
    }
    if (token.kind === 'symbol' || token.kind === 'end') {
      const help = token.text === '!' ? 'write not(…)' : undefined;
      throw unexpected(token, 'a path or a value', help);
    }
    lexer.take();
    if (token.kind === 'string') return literal(token.text.slice(1, -1), token);
    if (token.kind === 'number') return literal(Number(token.text), token);
    if (token.kind === 'name') return this.call(token);
    const name = token.text.slice(1);
    if (Object.hasOwn(this.variables, name)) return literal(this.variables[name], token);
    throw new XPathError(`the variable ${token.text} has no value`, token);
  }

  /** [16] FunctionCall ::= FunctionName '(' (Argument (',' Argument)*)? ')' */
  private call(name: Token): Expression {
    const { lexer } = this;
    checkFunctionName(name.text, name);
    const open = lexer.take();
    const args: Expression[] = [];
    if (!lexer.isAt(')')) {
      do args.push(this.expression());
      while (lexer.skip(','));
    }
    this.close(open, ')');
    return checkedCall(name.text, args, lexer.since(name));
  }

  private enclosed(closer: string): Expression {
    const open = this.lexer.take();
    const expression = this.expression();
    this.close(open, closer);
    return expression;
  }

  private close(open: Token, closer: string): void {
    const { lexer } = this;
    if (lexer.skip(closer)) return;
    if (lexer.current.kind !== 'end') throw unexpectedOperator(lexer.current, `"${closer}"`);
    throw new XPathError(`this "${open.text}" is never closed`, open, `add "${closer}"`);
  }
}
