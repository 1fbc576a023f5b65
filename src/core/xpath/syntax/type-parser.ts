// Names and sequence types: productions [79] to [112].

import { XMLNS_NAMESPACE } from '../../content/names';
import * as xs from '../../datatypes/atomic-types';
import { nearestName } from '../../diagnostics/nearest-name';
import { namespaceOf, type StaticContext } from '../context';
import { type Extent, XPathError } from '../error';
import {
  type AtomicTest,
  atomicTest,
  type ItemType,
  KIND_TESTS,
  type KindTest,
  NUMERIC_TEST,
  type SequenceType,
} from '../values/types';
import { Lexer, stringValue, type Token, unexpected } from './lexer';

/** The types that an element and an attribute have when no schema has been applied. */
const UNTYPED_ANNOTATIONS = {
  element: ['anyType', 'untyped'],
  attribute: ['anyType', 'anySimpleType', 'anyAtomicType', 'untypedAtomic'],
};
/** The built-in list types, with the types of their items. */
export const LIST_TYPES: Readonly<Record<string, string>> = {
  NMTOKENS: 'NMTOKEN',
  IDREFS: 'IDREF',
  ENTITIES: 'ENTITY',
};

export function atomicTestNamed(name: string): AtomicTest | undefined {
  if (name === 'numeric') return NUMERIC_TEST;
  if (name === 'error') return { kind: 'atomic', name, members: [] };
  const type = xs.atomicType(name);
  return type && atomicTest(type);
}

type Names = Pick<StaticContext, 'namespaces' | 'strict' | 'requiresBindings'>;

export class TypeParser {
  /** The first error that is not one of syntax. It waits, since an error of syntax comes first. */
  staticError: XPathError | undefined;

  constructor(
    protected readonly lexer: Lexer,
    private readonly names: Names,
  ) {}

  protected report(code: string, message: string, extent: Extent, help?: string): void {
    this.staticError ??= new XPathError(message, extent, help, code);
  }

  /** Splits a name as it is written. `uri` is known only where it stands in braces. */
  protected partsOf(token: Token): { uri: string | undefined; prefix: string; local: string } {
    const { text } = token;
    if (text.startsWith('Q{')) {
      const close = text.indexOf('}');
      const uri = xs.collapseSpace(text.slice(2, close));
      if (uri === XMLNS_NAMESPACE) {
        const help = 'namespace::* finds the namespaces of an element';
        this.report('XQST0070', 'no name can be in the namespace of xmlns', token, help);
      }
      return { uri, prefix: '', local: text.slice(close + 1) };
    }
    const colon = text.indexOf(':');
    return {
      uri: undefined,
      prefix: text.slice(0, Math.max(0, colon)),
      local: text.slice(colon + 1),
    };
  }

  /** [112] EQName */
  protected takeName(): Token {
    const { current } = this.lexer;
    if (current.kind !== 'name' || /^\*|\*$/.test(current.text))
      throw unexpected(current, 'a name');
    return this.lexer.take();
  }

  protected resolve(token: Token, defaultUri: string): xs.QName {
    const { uri, prefix, local } = this.partsOf(token);
    const bound = uri ?? (prefix === '' ? defaultUri : namespaceOf(this.names, prefix));
    if (bound === undefined) this.reportUnbound(prefix, token);
    return new xs.QName(bound ?? '', local, prefix);
  }

  /** For the name of a node. Its namespace stays undefined where the document is to give the prefix its meaning. */
  protected nodeName(token: Token, isElement: boolean): NonNullable<KindTest['name']> {
    const parts = this.partsOf(token);
    const { prefix } = parts;
    if (parts.uri !== undefined || prefix === '*') return parts;
    const { namespaces = {}, requiresBindings } = this.names;
    if (!requiresBindings && !Object.hasOwn(namespaces, prefix)) return parts;
    return {
      ...parts,
      uri: this.resolve(token, isElement ? (namespaceOf(this.names, '') ?? '') : '').uri,
    };
  }

  private reportUnbound(prefix: string, { from }: Token): void {
    this.report('XPST0081', `the prefix "${prefix}" is not bound`, {
      from,
      to: from + prefix.length,
    });
  }

  /** [79] SequenceType ::= ('empty-sequence' '(' ')') | (ItemType OccurrenceIndicator?) */
  sequenceType(): SequenceType {
    const { lexer } = this;
    if (this.skipOpening('empty-sequence')) {
      lexer.expect(')');
      return { item: { kind: 'item' }, occurs: '0' };
    }
    const item = this.itemType();
    const occurs = (['?', '*', '+'] as const).find((indicator) => lexer.skip(indicator)) ?? '';
    return { item, occurs };
  }

  protected isAtKindTest(): boolean {
    const { current } = this.lexer;
    const isKind =
      Object.hasOwn(KIND_TESTS, current.text) || /^schema-(element|attribute)$/.test(current.text);
    return isKind && this.lexer.peek().text === '(';
  }

  /** [83] KindTest */
  protected kindTest(): KindTest {
    const { lexer } = this;
    const keyword = lexer.take();
    lexer.take();
    const nodeKind = KIND_TESTS[keyword.text];
    let test: KindTest = { kind: 'node', nodeKind };
    if (keyword.text.startsWith('schema-')) {
      this.resolve(this.takeName(), '');
      this.report(
        'XPST0008',
        `${keyword.text}() needs a schema, which a query does not have`,
        keyword,
      );
    } else if (lexer.isAt(')')) {
      // Any node of the kind.
    } else if (nodeKind === 'element' || nodeKind === 'attribute') {
      const name = lexer.skip('*')
        ? undefined
        : this.nodeName(this.takeName(), nodeKind === 'element');
      test = { ...test, name, needsType: lexer.skip(',') && !this.isUntypedAnnotation(nodeKind) };
    } else if (
      nodeKind === 'document' &&
      /^(schema-)?element$/.test(lexer.current.text) &&
      this.isAtKindTest()
    ) {
      test = { ...test, element: this.kindTest() };
    } else if (nodeKind === 'processingInstruction')
      test = { ...test, name: { uri: '', prefix: '', local: this.target() } };
    lexer.expect(')');
    return test;
  }

  /** A type that values can be cast to or tested against. Undefined for a name of another kind. */
  protected atomicType(token: Token, code: string): AtomicTest {
    const { uri, local } = this.resolve(token, namespaceOf(this.names, '') ?? '');
    const test = uri === xs.XS_NAMESPACE ? atomicTestNamed(local) : undefined;
    if (test) return test;
    const near = nearestName(local, xs.atomicTypeNames()) ?? xs.atomicType(local)?.name;
    this.report(
      code,
      `there is no atomic type ${token.text}`,
      token,
      near && `did you mean xs:${near}?`,
    );
    return atomicTest(xs.STRING);
  }

  private target(): string {
    const token = this.lexer.current;
    if (token.kind !== 'string') {
      this.lexer.requireLater('a target without quotes');
      if (!xs.isNcName(token.text)) throw unexpected(token, 'the name of an instruction');
      return this.lexer.take().text;
    }
    const written = stringValue(this.lexer.take());
    if (this.lexer.version === '1.0') return written;
    const target = xs.collapseSpace(written);
    if (!xs.isNcName(target))
      this.report('XPTY0004', `${token.text} cannot be the name of an instruction`, token);
    return target;
  }

  private isUntypedAnnotation(kind: 'element' | 'attribute'): boolean {
    const token = this.takeName();
    const { uri, local } = this.resolve(token, namespaceOf(this.names, '') ?? '');
    if (kind === 'element') this.lexer.skip('?');
    const isKnown =
      atomicTestNamed(local) !== undefined ||
      Object.hasOwn(LIST_TYPES, local) ||
      Object.values(UNTYPED_ANNOTATIONS).flat().includes(local);
    if (uri !== xs.XS_NAMESPACE || !isKnown)
      this.report('XPST0008', `there is no type ${token.text}`, token);
    return UNTYPED_ANNOTATIONS[kind].includes(local);
  }

  private skipOpening(keyword: string): boolean {
    const { lexer } = this;
    if (!lexer.isAt(keyword) || lexer.peek().text !== '(') return false;
    lexer.take();
    lexer.take();
    return true;
  }

  /** [81] ItemType */
  private itemType(): ItemType {
    const { lexer } = this;
    if (this.isAtKindTest()) return this.kindTest();
    if (this.skipOpening('function')) return this.functionTest();
    let type: ItemType;
    if (lexer.skip('(')) type = this.itemType();
    else if (this.skipOpening('item')) type = { kind: 'item' };
    else if (this.skipOpening('array'))
      type = { kind: 'array', member: lexer.skip('*') ? undefined : this.sequenceType() };
    else if (!this.skipOpening('map')) return this.atomicType(this.takeName(), 'XPST0051');
    else if (lexer.skip('*')) type = { kind: 'map' };
    else {
      const key = this.atomicType(this.takeName(), 'XPST0051');
      lexer.expect(',');
      type = { kind: 'map', key, value: this.sequenceType() };
    }
    lexer.expect(')');
    return type;
  }

  /** [102] FunctionTest, after its "(". */
  private functionTest(): ItemType {
    const { lexer } = this;
    const isAny = lexer.skip('*');
    const parameters: SequenceType[] = [];
    if (!isAny && !lexer.isAt(')')) {
      do parameters.push(this.sequenceType());
      while (lexer.skip(','));
    }
    lexer.expect(')');
    if (isAny) return { kind: 'function' };
    lexer.expect('as');
    return { kind: 'function', parameters, result: this.sequenceType() };
  }
}

export function parseSequenceType(text: string, names: Names = {}): SequenceType {
  const lexer = new Lexer(text);
  const parser = new TypeParser(lexer, names);
  const type = parser.sequenceType();
  if (lexer.current.kind !== 'end') throw unexpected(lexer.current, 'the end of the type');
  if (parser.staticError) throw parser.staticError;
  return type;
}
