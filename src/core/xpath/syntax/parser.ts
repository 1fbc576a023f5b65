// The grammar of XPath 3.1, appendix A. With the version 1.0 it reads that language instead, which
// differs in how comparisons and signs bind, and refuses all that came later.

import { Decimal } from '../../datatypes/decimal';
import { nearestName } from '../../diagnostics/nearest-name';
import type { StaticContext } from '../context';
import { type Extent, XPathError } from '../error';
import { AXES, type Axis, type NodeTest } from '../node-sets/expression';
import type { Of, Plan, Variable } from '../plan/plan';
import type { Operator } from '../values/arithmetic';
import type { Comparator } from '../values/compare';
import { ANY_ITEMS, type KindTest, type SequenceType } from '../values/types';
import { CallParser } from './call-parser';
import { Lexer, stringValue, type Token, unexpected, type XPathVersion } from './lexer';
import { withRemedy } from './slips';

export interface ParsedExpression {
  readonly plan: Plan;
  /** The first slots are those of the static context's variables, in their order. */
  readonly slotCount: number;
}

const VALUE_COMPARATORS: Readonly<Record<string, Comparator>> = {
  eq: '=',
  ne: '!=',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
};
const COMPARISONS = [
  '=',
  '!=',
  '<',
  '<=',
  '>',
  '>=',
  ...Object.keys(VALUE_COMPARATORS),
  'is',
  '<<',
  '>>',
];

/** Productions [16] to [24], from the loosest binding to the tightest. */
const LEVELS: Record<XPathVersion, readonly (readonly string[])[]> = {
  '3.1': [
    ['or'],
    ['and'],
    COMPARISONS,
    ['||'],
    ['to'],
    ['+', '-'],
    ['*', 'div', 'idiv', 'mod'],
    ['|', 'union'],
    ['intersect', 'except'],
  ],
  '1.0': [['or'], ['and'], ['=', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', 'div', 'mod']],
};
const LATER_OPERATORS = [
  ...LEVELS['3.1'].flat(),
  ',',
  '!',
  '=>',
  '?',
  '#',
  'instance',
  'treat',
  'cast',
  'castable',
];
const MAX_NESTING = 100;

/** Checks an expression's syntax and names. Throws an XPathError. */
export function parseXPath(
  text: string,
  context: StaticContext,
  version: XPathVersion = '3.1',
): ParsedExpression {
  try {
    return parseWhole(new Lexer(text, version), context);
  } catch (error) {
    const isSyntax = error instanceof XPathError && error.code === 'XPST0003';
    throw isSyntax ? withRemedy(error, text) : error;
  }
}

function parseWhole(lexer: Lexer, context: StaticContext): ParsedExpression {
  if (lexer.current.kind === 'end')
    throw new XPathError('the expression is empty', lexer.current, 'try //name');
  const parser = new Parser(lexer, context);
  const plan = parser.expression();
  const rest = lexer.current;
  if (rest.text !== '') {
    const help = /^[)\]}]$/.test(rest.text) ? 'this bracket closes nothing' : undefined;
    throw unexpected(rest, 'an operator or the end', help);
  }
  if (parser.staticError) throw parser.staticError;
  return { plan, slotCount: parser.slotCount };
}

const anyNode = (axis: Axis, { from, to }: Extent): Of<'step'> => ({
  kind: 'step',
  axis,
  test: { kind: 'node' },
  predicates: [],
  from,
  to,
});

class Parser extends CallParser {
  private nesting = 0;

  /** [6] Expr ::= ExprSingle (',' ExprSingle)* */
  expression(): Plan {
    const { lexer } = this;
    const first = lexer.current;
    const items = [this.single()];
    while (lexer.isAt(',')) {
      lexer.requireLater('a sequence');
      lexer.take();
      items.push(this.single());
    }
    return items.length === 1 ? items[0] : { kind: 'sequence', items, ...lexer.since(first) };
  }

  /** [7] ExprSingle ::= ForExpr | LetExpr | QuantifiedExpr | IfExpr | OrExpr */
  protected single(): Plan {
    const { lexer } = this;
    const { text } = lexer.current;
    if (++this.nesting > MAX_NESTING)
      throw new XPathError(
        `the expression nests more than ${MAX_NESTING} deep`,
        lexer.current,
        'split it up',
        'XPDY0130',
      );
    const isBinding =
      (text === 'for' || text === 'let' || text === 'some' || text === 'every') &&
      lexer.peek().text === '$';
    const isIf = text === 'if' && lexer.peek().text === '(';
    if (isBinding || isIf) lexer.requireLater(`"${text}"`);
    const plan = isBinding
      ? this.binding(text, lexer.take())
      : isIf
        ? this.conditional()
        : this.binary(0);
    this.nesting--;
    if (lexer.current.text !== ',' && LATER_OPERATORS.includes(lexer.current.text))
      lexer.requireLater(`"${lexer.current.text}"`);
    return plan;
  }

  /** [8] ForExpr, [11] LetExpr and [14] QuantifiedExpr, from one of their variables on. */
  private binding(kind: 'for' | 'let' | 'some' | 'every', first: Token): Plan {
    const { lexer } = this;
    lexer.expect('$');
    const name = this.takeName();
    const example = kind === 'let' ? 'let $a := 1 return $a' : 'for $a in //a return $a';
    lexer.expect(kind === 'let' ? ':=' : 'in', `a variable is bound as in ${example}`);
    const input = this.single();
    const variable = this.declare(name);
    const hasMore = lexer.skip(',');
    const keyword = kind === 'for' || kind === 'let' ? 'return' : 'satisfies';
    const help = /^(for|let)$/.test(lexer.current.text)
      ? `write "return" before the next "${lexer.current.text}"`
      : `go on with "${keyword}" and ${keyword === 'return' ? 'what to give' : 'a condition'}`;
    if (!hasMore) lexer.expect(keyword, help);
    const body = hasMore ? this.binding(kind, lexer.current) : this.single();
    this.forget(1);
    return { kind, variable, input, body, ...lexer.since(first) };
  }

  /** [15] IfExpr ::= 'if' '(' Expr ')' 'then' ExprSingle 'else' ExprSingle */
  private conditional(): Plan {
    const { lexer } = this;
    const first = lexer.take();
    const condition = this.enclosed(')');
    lexer.expect('then', 'a condition is written as in if (@a) then 1 else 2');
    const then = this.single();
    lexer.expect('else', 'write "else ()" where there is nothing to give');
    return { kind: 'if', condition, then, otherwise: this.single(), ...lexer.since(first) };
  }

  private binary(level: number): Plan {
    const { lexer } = this;
    const operators = LEVELS[lexer.version].at(level);
    if (!operators) return lexer.version === '1.0' ? this.signedUnion() : this.typed();
    const first = lexer.current;
    let left = this.binary(level + 1);
    while (operators.includes(lexer.current.text)) {
      const { text } = lexer.take();
      left = this.operation(text, left, this.binary(level + 1), lexer.since(first));
      if (lexer.version === '1.0' || (operators !== COMPARISONS && text !== 'to')) continue;
      if (operators.includes(lexer.current.text))
        throw new XPathError(
          'one comparison or range cannot follow another',
          lexer.current,
          'join them with "and", or use brackets',
        );
    }
    return left;
  }

  private operation(operator: string, left: Plan, right: Plan, extent: Extent): Plan {
    const pair = { left, right, ...extent };
    if (
      operator === 'or' ||
      operator === 'and' ||
      operator === 'intersect' ||
      operator === 'except'
    )
      return { kind: operator, ...pair };
    if (operator === '|' || operator === 'union') return { kind: 'union', ...pair };
    if (operator === 'to') return { kind: 'range', ...pair };
    if (operator === '||') return this.standardCall('concat', [left, right], extent);
    if (operator === 'is' || operator === '<<' || operator === '>>')
      return { kind: 'order', operator, ...pair };
    if (!COMPARISONS.includes(operator))
      return { kind: 'arithmetic', operator: operator as Operator, ...pair };
    const isGeneral = !Object.hasOwn(VALUE_COMPARATORS, operator);
    return {
      kind: 'comparison',
      operator: isGeneral ? (operator as Comparator) : VALUE_COMPARATORS[operator],
      isGeneral,
      ...pair,
    };
  }

  /** XPath 1.0 [27] UnaryExpr ::= '-'* PathExpr ('|' PathExpr)* */
  private signedUnion(): Plan {
    const { lexer } = this;
    return this.signed(() => {
      const first = lexer.current;
      let left = this.path();
      while (lexer.skip('|'))
        left = { kind: 'union', left, right: this.path(), ...lexer.since(first) };
      return left;
    });
  }

  /** [30] UnaryExpr ::= ('-' | '+')* ValueExpr */
  private signed(operand: () => Plan): Plan {
    const { lexer } = this;
    const signs: Token[] = [];
    while (lexer.isAt('-') || lexer.isAt('+')) {
      if (lexer.isAt('+')) lexer.requireLater('a plus sign');
      signs.push(lexer.take());
    }
    let input = operand();
    for (const sign of signs.reverse())
      input = {
        kind: 'sign',
        operator: sign.text === '-' ? '-' : '+',
        input,
        ...lexer.since(sign),
      };
    return input;
  }

  /** [25] InstanceofExpr to [29] ArrowExpr */
  private typed(): Plan {
    const { lexer } = this;
    const first = lexer.current;
    let input = this.signed(() => this.simpleMap());
    while (lexer.skip('=>')) input = this.arrow(input, first);
    const skipKeywords = (one: string, other: string): boolean =>
      lexer.skip(one) && Boolean(lexer.expect(other));
    for (const kind of ['cast', 'castable'] as const) {
      if (!skipKeywords(kind, 'as')) continue;
      const type = this.takeName();
      const allowsEmpty = lexer.skip('?');
      input = this.castTo(kind, input, type, allowsEmpty, lexer.since(first));
    }
    if (skipKeywords('treat', 'as'))
      input = { kind: 'treat', input, type: this.sequenceType(), ...lexer.since(first) };
    if (skipKeywords('instance', 'of'))
      input = { kind: 'instance', input, type: this.sequenceType(), ...lexer.since(first) };
    return input;
  }

  /** [55] ArrowFunctionSpecifier ArgumentList */
  private arrow(argument: Plan, first: Token): Plan {
    const { lexer } = this;
    if (lexer.current.kind === 'name')
      return this.namedCall(this.takeName(), [argument, ...this.arguments()], lexer.since(first));
    if (!lexer.isAt('$') && !lexer.isAt('(')) throw unexpected(lexer.current, 'a function');
    const input = this.primary();
    return { kind: 'apply', input, args: [argument, ...this.arguments()], ...lexer.since(first) };
  }

  /** [35] SimpleMapExpr ::= PathExpr ('!' PathExpr)* */
  private simpleMap(): Plan {
    const { lexer } = this;
    const first = lexer.current;
    let left = this.path();
    while (lexer.skip('!'))
      left = { kind: 'each', left, right: this.path(), ...lexer.since(first) };
    return left;
  }

  /** [36] PathExpr ::= ('/' RelativePathExpr?) | ('//' RelativePathExpr) | RelativePathExpr */
  private path(): Plan {
    const { lexer } = this;
    const first = lexer.current;
    const isAbsolute = lexer.isAt('/') || lexer.isAt('//');
    let left: Plan = isAbsolute
      ? { kind: 'root', from: first.from, to: first.to }
      : this.step(true);
    if (lexer.isAt('/') && isAbsolute && !this.startsStep(lexer.peek())) {
      lexer.take();
      return left;
    }
    while (lexer.isAt('/') || lexer.isAt('//')) {
      const slash = lexer.take();
      if (slash.text === '//')
        left = {
          kind: 'path',
          left,
          right: anyNode('descendant-or-self', slash),
          ...lexer.since(first),
        };
      left = { kind: 'path', left, right: this.step(false), ...lexer.since(first) };
    }
    return left;
  }

  private startsStep({ kind, text }: Token): boolean {
    if (kind === 'name' || ['*', '@', '.', '..', '('].includes(text)) return true;
    return (
      this.lexer.version !== '1.0' &&
      (kind === 'string' || kind === 'number' || ['$', '[', '?'].includes(text))
    );
  }

  /** [38] StepExpr ::= PostfixExpr | AxisStep */
  private step(isFirst: boolean): Plan {
    const { lexer } = this;
    const first = lexer.current;
    const { kind, text } = first;
    const next = kind === 'name' ? lexer.peek().text : '';
    const isConstructor = next === '{' && (text === 'map' || text === 'array');
    const isPrimaryName = isConstructor || next === '#' || (next === '(' && !this.isAtKindTest());
    const isSelf = text === '.' && lexer.version === '1.0';
    if ((kind === 'name' && !isPrimaryName) || isSelf || ['*', '@', '..'].includes(text))
      return this.axisStep();
    if (!isFirst && !this.startsStep(first))
      throw unexpected(first, 'a name or *', 'add a step, or take out the last /');
    if (!isFirst)
      lexer.requireLater(kind === 'name' ? 'a function as a step' : 'a step in brackets');
    return this.postfix();
  }

  /** [39] AxisStep ::= (ReverseStep | ForwardStep) PredicateList */
  private axisStep(): Plan {
    const { lexer } = this;
    const first = lexer.current;
    const isAbbreviated = lexer.skip('..') || lexer.skip('.');
    const step = isAbbreviated
      ? anyNode(first.text === '.' ? 'self' : 'parent', first)
      : this.nodeTest(this.axis());
    const predicates = [...step.predicates];
    while (lexer.isAt('[')) predicates.push(this.enclosed(']'));
    return { ...step, predicates, ...lexer.since(first) };
  }

  /** Undefined where none is written. */
  private axis(): Axis | undefined {
    const { lexer } = this;
    if (lexer.skip('@')) return 'attribute';
    if (lexer.current.kind !== 'name' || lexer.peek().text !== '::') return undefined;
    const name = lexer.take();
    lexer.take();
    const axis = AXES.find((known) => known === name.text);
    if (axis) return axis;
    const near = nearestName(name.text, AXES);
    throw new XPathError(
      `there is no axis ${name.text}::`,
      name,
      near ? `did you mean ${near}::?` : `the axes are ${AXES.join(', ')}`,
    );
  }

  /** [46] NodeTest ::= KindTest | NameTest */
  private nodeTest(written: Axis | undefined): Of<'step'> {
    const { lexer } = this;
    const token = lexer.current;
    const { from, to, text } = token;
    if (this.isAtKindTest()) {
      if (!/^(node|text|comment|processing-instruction)$/.test(text))
        lexer.requireLater(`${text}()`);
      const implied = text.endsWith('attribute')
        ? 'attribute'
        : text === 'namespace-node'
          ? 'namespace'
          : 'child';
      return kindStep(written ?? implied, this.kindTest(), lexer.since(token));
    }
    const isAnyName = text === '*' || (text === '*:*' && lexer.version === '1.0');
    if (!isAnyName && (token.kind !== 'name' || text === '*:*'))
      throw unexpected(token, 'a name or *');
    lexer.take();
    const axis = written ?? 'child';
    const name = isAnyName
      ? { prefix: '*', local: '*' }
      : this.nodeName(token, axis !== 'attribute' && axis !== 'namespace');
    return {
      kind: 'step',
      axis,
      test: { kind: 'name', ...name, from, to },
      predicates: [],
      from,
      to,
    };
  }

  /** [49] PostfixExpr ::= PrimaryExpr (Predicate | ArgumentList | Lookup)* */
  private postfix(): Plan {
    const { lexer } = this;
    const first = lexer.current;
    for (let input = this.primary(); ;) {
      if (lexer.isAt('['))
        input = { kind: 'filter', input, predicate: this.enclosed(']'), ...lexer.since(first) };
      else if (lexer.version === '1.0') return input;
      else if (lexer.isAt('('))
        input = { kind: 'apply', input, args: this.arguments(), ...lexer.since(first) };
      else if (lexer.isAt('?')) input = this.lookup(input, first);
      else return input;
    }
  }

  /** [53] Lookup ::= '?' (NCName | IntegerLiteral | ParenthesizedExpr | '*') */
  private lookup(input: Plan, first: Token): Plan {
    const { lexer } = this;
    lexer.take();
    const { kind, text } = lexer.current;
    let key: Plan | undefined;
    if (text === '(' || (kind === 'number' && /^\d+$/.test(text))) key = this.primary();
    else if (text.startsWith('*')) lexer.takeStart(1);
    else if (kind !== 'name' || text.startsWith('Q{')) throw unexpected(lexer.current, 'a key');
    else {
      const name = lexer.takeStart(text.includes(':') ? text.indexOf(':') : text.length);
      key = { kind: 'literal', value: name.text, from: name.from, to: name.to };
    }
    return { kind: 'lookup', input, key, ...lexer.since(first) };
  }

  /** [56] PrimaryExpr */
  private primary(): Plan {
    const { lexer } = this;
    const token = lexer.current;
    const { kind, text, from, to } = token;
    if (kind === 'string' || kind === 'number') {
      lexer.take();
      const value =
        kind === 'string'
          ? stringValue(token)
          : /e/i.test(text)
            ? Number(text)
            : text.includes('.')
              ? (Decimal.parse(text) ?? Decimal.ZERO)
              : BigInt(text);
      return { kind: 'literal', value, from, to };
    }
    if (lexer.skip('$')) return this.variable(this.variableName(), token);
    if (text === '(') return this.enclosed(')', true);
    const next = kind === 'name' ? lexer.peek().text : '';
    if (next === '(' && text !== 'function')
      return this.namedCall(this.functionName(), this.arguments(), lexer.since(token));
    if (kind !== 'name' && !['.', '[', '?'].includes(text))
      throw unexpected(token, 'a path or a value', text === '!' ? 'write not(…)' : undefined);

    lexer.requireLater(`"${text}${next}"`);
    if (lexer.skip('.')) return { kind: 'context', from, to };
    if (text === '?') return this.lookup({ kind: 'context', from, to }, token);
    if (text === '[')
      return { kind: 'array', items: this.list(']', () => [this.single()]), ...lexer.since(token) };
    if (next === '#') return this.functionReference();
    lexer.take();
    if (text === 'function') return this.inlineFunction(token);
    if (text === 'array')
      return { kind: 'arrayOf', input: this.enclosed('}', true), ...lexer.since(token) };
    const entry = (): Plan[] => {
      const key = this.single();
      lexer.expect(':');
      return [key, this.single()];
    };
    return { kind: 'map', items: this.list('}', entry), ...lexer.since(token) };
  }

  /** [68] InlineFunctionExpr ::= 'function' '(' ParamList? ')' ('as' SequenceType)? FunctionBody */
  private inlineFunction(first: Token): Plan {
    const { lexer } = this;
    const declaredType = (): SequenceType => (lexer.skip('as') ? this.sequenceType() : ANY_ITEMS);
    const parameters: Variable[] = [];
    const types = this.list(')', () => {
      lexer.expect('$');
      const token = this.takeName();
      const parameter = this.declare(token);
      if (parameters.some(({ name }) => name === parameter.name))
        this.report('XQST0039', `the function has two parameters called $${token.text}`, token);
      parameters.push(parameter);
      return [declaredType()];
    });
    const signature = { parameters: types, result: declaredType() };
    if (!lexer.isAt('{')) throw unexpected(lexer.current, '"{"');
    const body = this.enclosed('}', true);
    this.forget(parameters.length);
    return { kind: 'function', parameters, signature, body, ...lexer.since(first) };
  }

  /** An expression between the current bracket and its `closer`. */
  private enclosed(closer: string, mayBeEmpty = false): Plan {
    const { lexer } = this;
    const open = lexer.take();
    const isEmpty = mayBeEmpty && lexer.isAt(closer);
    if (isEmpty) lexer.requireLater('an empty sequence', open);
    const inner = isEmpty ? undefined : this.expression();
    lexer.close(open, closer);
    return inner ?? { kind: 'sequence', items: [], ...lexer.since(open) };
  }
}

/** A step with a kind test. One that the evaluator of node-sets does not know becomes a predicate. */
function kindStep(axis: Axis, kindTest: KindTest, extent: Extent): Of<'step'> {
  const { nodeKind, name, needsType } = kindTest;
  const step = anyNode(axis, extent);
  const principalKind = axis === 'attribute' || axis === 'namespace' ? axis : 'element';
  let test: NodeTest | undefined;
  if (nodeKind === undefined) test = step.test;
  else if (nodeKind === 'text' || nodeKind === 'comment') test = { kind: nodeKind };
  else if (nodeKind === 'processingInstruction')
    test = { kind: 'processing-instruction', target: name?.local };
  else if (nodeKind === principalKind && !needsType)
    test = { kind: 'name', ...(name ?? { prefix: '*', local: '*' }), ...extent };
  if (test) return { ...step, test };
  const input: Plan = { kind: 'context', ...extent };
  return {
    ...step,
    predicates: [{ kind: 'instance', input, type: { item: kindTest, occurs: '' }, ...extent }],
  };
}
