// The axis and the node test of a step.
import { nearestName } from '../../diagnostics/nearest-name';
import { XPathError } from '../error';
import { AXES, type Axis, NODE_TYPES, type NodeTest } from './expression';
import type { Lexer, Token } from './lexer';
import { needsNewer, unexpected } from './messages';
import { checkFunctionName } from './signatures';

const nodeType = (name: string): (typeof NODE_TYPES)[number] | undefined =>
  NODE_TYPES.find((type) => type === name);

export function startsStep({ kind, text }: Token): boolean {
  return kind === 'name' || ['*', '@', '.', '..'].includes(text);
}

export function isAtCall(lexer: Lexer): boolean {
  const { current } = lexer;
  return current.kind === 'name' && !nodeType(current.text) && lexer.peek().text === '(';
}

/** [5] AxisSpecifier ::= AxisName '::' | '@'? */
export function readAxis(lexer: Lexer): Axis {
  if (lexer.skip('@')) return 'attribute';
  if (lexer.current.kind !== 'name' || lexer.peek().text !== '::') return 'child';
  const name = lexer.take();
  lexer.take();
  const axis = AXES.find((known) => known === name.text);
  if (axis) return axis;
  const near = nearestName(name.text, AXES);
  const help = near ? `did you mean ${near}::?` : `the axes are ${AXES.join(', ')}`;
  throw new XPathError(`there is no axis ${name.text}::`, name, help);
}

/** [7] NodeTest ::= NameTest | NodeType '(' ')' | 'processing-instruction' '(' Literal ')' */
export function readNodeTest(lexer: Lexer): NodeTest {
  const token = lexer.current;
  const { text, from, to } = token;
  if (text === '(' && lexer.previous?.text.endsWith('/'))
    throw needsNewer('a step in brackets', token, ['2.0', 'write a/b | a/c for a/(b | c)']);
  if (isAtCall(lexer)) {
    checkFunctionName(text, token);
    throw needsNewer('a function as a step', token, ['2.0', `put the path inside: ${text}(a/b)`]);
  }
  if (token.kind !== 'name' && text !== '*') throw unexpected(token, 'a name or *');
  lexer.take();
  const kind = nodeType(text);
  if (kind && lexer.skip('(')) {
    const hasTarget = kind === 'processing-instruction' && lexer.current.kind === 'string';
    const target = hasTarget ? lexer.take().text.slice(1, -1) : undefined;
    if (!lexer.skip(')')) throw unexpected(lexer.current, '")"');
    return { kind, target };
  }
  const colon = text.indexOf(':');
  const prefix = colon >= 0 ? text.slice(0, colon) : text === '*' ? '*' : '';
  return { kind: 'name', prefix, local: text.slice(colon + 1), from, to };
}
