// The parts of the parser that give names their meaning: variables, function calls and casts.

import * as xs from '../../datatypes/atomic-types';
import { nearestName } from '../../diagnostics/nearest-name';
import { counted } from '../../diagnostics/wording';
import { FN_NAMESPACE, namespaceOf, type StaticContext } from '../context';
import { type Extent, XPathError } from '../error';
import type { FunctionDefinition } from '../functions/define';
import type { Plan, Variable } from '../plan/plan';
import type { Signature } from '../values/items';
import { ANY_ATOMIC_TYPE, ANY_ITEMS, KIND_TESTS, typeText } from '../values/types';
import { type Lexer, type Token, unexpected } from './lexer';
import { remedyForFunction } from './slips';
import { atomicTestNamed, LIST_TYPES, TypeParser } from './type-parser';

/** Appendix A.3: these start other expressions and types, so no function can have them. */
const RESERVED = [
  ...Object.keys(KIND_TESTS),
  ...'array empty-sequence function if item map schema-attribute schema-element switch typeswitch'.split(
    ' ',
  ),
];
const XSLT_FUNCTIONS = [
  'current',
  'key',
  'document',
  'current-group',
  'current-grouping-key',
  'regex-group',
];
const ABSTRACT_TYPES = ['anyAtomicType', 'anySimpleType', 'NOTATION'];
/** Of a reference such as `concat#3`, which takes time to compile for each argument. */
const MAX_ARITY = 1000;

/** The name of a variable, as it is in StaticContext. */
const keyOf = (name: xs.QName): string => (name.uri === '' ? name.local : name.expanded);

export abstract class CallParser extends TypeParser {
  slotCount = 0;
  /** The variables that are in scope, the innermost last. */
  private readonly scope: Variable[];

  constructor(
    lexer: Lexer,
    private readonly context: StaticContext,
  ) {
    super(lexer, context);
    this.scope = (context.variableNames ?? []).map((name) => this.newVariable(name));
  }

  protected abstract single(): Plan;

  protected declare(name: Token): Variable {
    const variable = this.newVariable(keyOf(this.resolve(name, '')));
    this.scope.push(variable);
    return variable;
  }

  protected forget(count: number): void {
    this.scope.length -= count;
  }

  /** Under 1.0 any name that was given a value will do, even `a:*`. */
  protected variableName(): Token {
    const { lexer } = this;
    return lexer.version === '1.0' && lexer.current.kind === 'name'
      ? lexer.take()
      : this.takeName();
  }

  /** [59] VarRef. One that is given from outside may be named by its prefix. */
  protected variable(token: Token, dollar: Token): Plan {
    const extent = { from: dollar.from, to: token.to };
    const find = (key: string): Variable | undefined =>
      this.scope.findLast(({ name }) => name === key);
    const variable = find(token.text) ?? find(keyOf(this.resolve(token, '')));
    if (variable) return { kind: 'variable', ...variable, ...extent };
    const near = nearestName(
      token.text,
      this.scope.map(({ name }) => name),
    );
    const help = near
      ? `did you mean $${near}?`
      : token.text.includes('-')
        ? 'put spaces around a minus sign'
        : `give it one, as in let $${token.text} := 1 return $${token.text}`;
    this.report('XPST0008', `the variable $${token.text} has no value`, extent, help);
    return { kind: 'sequence', items: [], ...extent };
  }

  /** What `read` finds, again and again with commas between, from the current bracket to its `closer`. */
  protected list<Part>(closer: string, read: () => Part[]): Part[] {
    const { lexer } = this;
    const open = lexer.take();
    const parts: Part[] = [];
    if (!lexer.isAt(closer)) {
      do parts.push(...read());
      while (lexer.skip(','));
    }
    lexer.close(open, closer);
    return parts;
  }

  /** [50] ArgumentList. A placeholder is undefined. */
  protected arguments(): (Plan | undefined)[] {
    const { lexer } = this;
    if (!lexer.isAt('(')) throw unexpected(lexer.current, '"("');
    return this.list(')', () => {
      if (!lexer.isAt('?') || ![',', ')'].includes(lexer.peek().text)) return [this.single()];
      lexer.requireLater('"?"');
      lexer.take();
      return [undefined];
    });
  }

  protected functionName(): Token {
    const token = this.takeName();
    if (!RESERVED.includes(token.text)) return token;
    const help = token.text === 'if' ? 'put the whole "if" in brackets' : undefined;
    throw new XPathError(`"${token.text}" cannot be the name of a function`, token, help);
  }

  /** [63] FunctionCall */
  protected namedCall(token: Token, args: (Plan | undefined)[], extent: Extent): Plan {
    if (args.every((one) => one !== undefined)) return this.call(token, args, extent).plan;
    return { kind: 'apply', input: this.reference(token, args.length, extent), args, ...extent };
  }

  /** [67] NamedFunctionRef ::= EQName '#' IntegerLiteral */
  protected functionReference(): Plan {
    const { lexer } = this;
    const token = this.functionName();
    lexer.take();
    if (!/^\d+$/.test(lexer.current.text))
      throw unexpected(lexer.current, 'the number of its arguments');
    const arity = Number(lexer.take().text);
    if (arity <= MAX_ARITY) return this.reference(token, arity, lexer.since(token));
    throw new XPathError(
      'a function cannot have so many arguments',
      lexer.since(token),
      undefined,
      'FOAR0002',
    );
  }

  /** A call that the expression implies, to a function in the standard namespace. */
  protected standardCall(name: string, args: Plan[], extent: Extent): Plan {
    const [definition] = this.context.functions
      .find(new xs.QName(FN_NAMESPACE, name))
      .filter((one) => one.takes(args.length));
    return { kind: 'call', name, definition, args, ...extent };
  }

  /** [27] CastableExpr and [28] CastExpr, whose type has been read. */
  protected castTo(
    kind: 'cast' | 'castable',
    input: Plan,
    token: Token,
    allowsEmpty: boolean,
    extent: Extent,
  ): Plan {
    const { uri, local } = this.resolve(token, this.context.namespaces?.[''] ?? '');
    const isBuiltIn = uri === xs.XS_NAMESPACE;
    if (isBuiltIn && ABSTRACT_TYPES.includes(local))
      this.report('XPST0080', `nothing can be cast to ${token.text}`, token);
    const isList = isBuiltIn && Object.hasOwn(LIST_TYPES, local);
    const type = isList
      ? { kind: 'atomic' as const, name: local, members: [] }
      : this.atomicType(token, 'XQST0052');
    const cast: Plan = { kind, input, type, allowsEmpty, ...extent };
    if (!isList || kind === 'castable') return cast;
    // A list is checked as one value, and then cut into its items.
    const item: Plan = {
      kind: 'cast',
      input: { kind: 'context', ...extent },
      type: atomicTestNamed(LIST_TYPES[local]) ?? type,
      allowsEmpty,
      ...extent,
    };
    return {
      kind: 'each',
      left: this.standardCall('tokenize', [cast], extent),
      right: item,
      ...extent,
    };
  }

  private newVariable(name: string): Variable {
    return { name, slot: this.slotCount++ };
  }

  /** A named function as a value is a function whose body calls it. */
  private reference(token: Token, arity: number, extent: Extent): Plan {
    const parameters = Array.from({ length: arity }, (_, at) =>
      this.newVariable(`argument${at + 1}`),
    );
    const args = parameters.map((variable): Plan => ({ kind: 'variable', ...variable, ...extent }));
    const { plan: body, signature } = this.call(token, args, extent);
    return {
      kind: 'function',
      name: this.resolve(token, FN_NAMESPACE),
      parameters,
      signature,
      body,
      ...extent,
    };
  }

  private call(token: Token, args: Plan[], extent: Extent): { plan: Plan; signature: Signature } {
    if (token.text.includes(':')) this.lexer.requireLater(`${token.text}()`, token);
    const { prefix, local } = this.partsOf(token);
    if (prefix !== '' && namespaceOf(this.context, prefix) === undefined) {
      const isStandard = this.context.functions.find(new xs.QName(FN_NAMESPACE, local)).length > 0;
      const help = isStandard ? `did you mean ${local}()?` : remedyForFunction(local);
      const message = `the prefix "${prefix}" is not bound, and there are no extension functions`;
      this.report('XPST0081', message, token, help);
    }
    const name = this.resolve(token, FN_NAMESPACE);
    const type = atomicTestNamed(Object.hasOwn(LIST_TYPES, local) ? LIST_TYPES[local] : local);
    const isConstructor = name.uri === xs.XS_NAMESPACE && type && !ABSTRACT_TYPES.includes(local);
    if (isConstructor && args.length === 1) {
      const result = { item: type, occurs: type.name === local ? '?' : '*' } as const;
      const signature = { parameters: [{ ...ANY_ATOMIC_TYPE, occurs: '?' } as const], result };
      return { plan: this.castTo('cast', args[0], token, true, extent), signature };
    }
    const definitions = this.context.functions.find(name);
    const definition = definitions.find((one) => one.takes(args.length));
    if (definition) {
      const plan: Plan = {
        kind: 'call',
        name: token.text,
        definition,
        args: this.withDefault(definition, args, extent),
        ...extent,
      };
      return { plan, signature: definition.signatureFor(args.length) };
    }
    if (isConstructor || definitions.length > 0)
      this.report(
        'XPST0017',
        `${token.text}() takes ${aritiesText(definitions)}, but has ${args.length}`,
        extent,
        definitions.length > 0 ? usageOf(token.text, definitions, args.length) : undefined,
      );
    else this.reportUnknown(token, local);
    return {
      plan: { kind: 'sequence', items: [], ...extent },
      signature: { parameters: [], result: ANY_ITEMS },
    };
  }

  /** Adds the context item, where it stands for a last argument that is left out. */
  private withDefault(definition: FunctionDefinition, args: Plan[], extent: Extent): Plan[] {
    const implied = definition.parameters.at(args.length)?.implied;
    if (!implied) return args;
    const context: Plan = { kind: 'context', ...extent };
    return [...args, implied === '.' ? context : this.standardCall('string', [context], extent)];
  }

  private reportUnknown(token: Token, local: string): void {
    const remedy = remedyForFunction(local);
    if (XSLT_FUNCTIONS.includes(token.text)) {
      this.report('XPST0017', `${token.text}() belongs to XSLT, not to XPath`, token, remedy);
      return;
    }
    const known = Array.from(this.context.functions.names(), (name) =>
      name.uri === FN_NAMESPACE ? name.local : name.toString(),
    );
    const all = [
      ...known,
      ...Object.keys(KIND_TESTS),
      ...xs.atomicTypeNames().map((name) => `xs:${name}`),
    ];
    const namesake = all.find((name) => name === local || name.endsWith(`:${local}`));
    const near =
      namesake ??
      nearestName(
        token.text,
        all.filter((name) => Math.abs(name.length - token.text.length) <= 2),
      );
    this.report(
      'XPST0017',
      `there is no function ${token.text}()`,
      token,
      remedy ?? (near && `did you mean ${near}()?`),
    );
  }
}

function usageOf(name: string, definitions: readonly FunctionDefinition[], given: number): string {
  const { parameters } = definitions[definitions.length - 1];
  if (parameters.length === 0) return `write ${name}()`;
  if (given > parameters.length && parameters[0].type.occurs === '*')
    return 'several items make one argument inside brackets of their own, as in max((1, 2))';
  const types = parameters.map(
    ({ type, isOptional }) => typeText(type) + (isOptional ? ' (optional)' : ''),
  );
  return `it takes ${types.join(', ')}`;
}

function aritiesText(definitions: readonly FunctionDefinition[]): string {
  const arities =
    definitions.length === 0
      ? [1]
      : [0, 1, 2, 3, 4, 5, 6].filter((arity) => definitions.some((one) => one.takes(arity)));
  const most = arities[arities.length - 1];
  if (most === 6) return `at least ${counted(arities[0], 'argument')}`;
  return `${arities.length > 1 ? `${arities.slice(0, -1).join(', ')} or ` : ''}${counted(most, 'argument')}`;
}
