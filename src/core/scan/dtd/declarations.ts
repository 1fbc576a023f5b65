// The four kinds of markup declaration. Each function starts just after its keyword.
import { insert, sure } from '../../diagnostics/fault';
import { quoted } from '../../diagnostics/wording';
import { AMPERSAND, LESS_THAN, PERCENT, RIGHT_BRACKET } from '../../text/ascii';
import { isQuote } from '../../text/characters';
import { END, NOT_FOUND } from '../input';
import { readReference } from '../syntax/references';
import { normalizeAttribute, normalizeLineEnds } from '../values';
import type { DtdCursor, Literal } from './cursor';
import type { AttributeDefinition, ExternalId } from './dtd';
import type { EntityChecker } from './entity-checker';

export const DECLARATION_KEYWORDS = ['ELEMENT', 'ATTLIST', 'ENTITY', 'NOTATION'];
const ATTRIBUTE_TYPES = 'CDATA ID IDREF IDREFS ENTITY ENTITIES NMTOKEN NMTOKENS NOTATION'.split(
  ' ',
);

/** Only the document's own text still has its line ends as they were written. */
function textOf(cursor: DtdCursor, { input, from, to }: Literal): string {
  const text = input.text(from, to);
  return cursor.depth === 0 ? normalizeLineEnds(text, cursor.dtd.isVersion11) : text;
}

function isBinding(cursor: DtdCursor): boolean {
  return !cursor.missedDeclarations || cursor.dtd.isStandalone;
}

function endDeclaration(cursor: DtdCursor): void {
  const { frame } = cursor;
  const end = frame.at;
  cursor.skipSpace();
  if (cursor.take('>')) return;
  if (cursor.frame !== frame || (cursor.peek() !== LESS_THAN && cursor.peek() !== RIGHT_BRACKET)) {
    throw cursor.expected('">" to end the declaration');
  }
  const last = frame.input.skipSpaceBack(end, 0);
  throw cursor.error(
    'this declaration has no ">" at its end',
    last - 1,
    last,
    sure('Add ">"', insert(last, '>')),
  );
}

/** [75] ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral */
export function readExternalId(cursor: DtdCursor, publicAloneWillDo = false): ExternalId {
  const keyword = cursor.takeKeyword('SYSTEM', 'PUBLIC');
  if (!keyword) throw cursor.expected('SYSTEM or PUBLIC');
  cursor.requireSpace(keyword);
  let publicId: string | undefined;
  if (keyword === 'PUBLIC') {
    const literal = cursor.literal('the public identifier');
    const text = textOf(cursor, literal);
    const bad = /[^-\n\r a-zA-Z0-9'()+,./:=?;!*#@$_%]/u.exec(text);
    if (bad)
      throw cursor.error(
        `a public identifier cannot hold ${quoted(bad[0])}`,
        literal.from,
        literal.to,
      );
    publicId = text.replace(/\s+/g, ' ').trim();
    const hasSpace = cursor.skipSpace();
    if (publicAloneWillDo && !isQuote(cursor.peek())) return { publicId, systemId: undefined };
    if (!hasSpace)
      throw cursor.expected('a space and the address of the file after the public identifier');
  }
  return { publicId, systemId: textOf(cursor, cursor.literal('the address of the file')) };
}

/** [45] elementdecl ::= '<!ELEMENT' S Name S contentspec S? '>' */
export function readElementDeclaration(cursor: DtdCursor): void {
  cursor.name('the name of an element');
  cursor.requireSpace('the name');
  if (!cursor.takeKeyword('EMPTY', 'ANY')) {
    if (!cursor.take('(')) throw cursor.expected('EMPTY, ANY or a list in brackets');
    cursor.skipSpace();
    if (cursor.take('#PCDATA')) readMixedContent(cursor);
    else readChildren(cursor);
  }
  endDeclaration(cursor);
}

/** [51] Mixed ::= '(' S? '#PCDATA' (S? '|' S? Name)* S? ')*' | '(' S? '#PCDATA' S? ')' */
function readMixedContent(cursor: DtdCursor): void {
  let hasNames = false;
  for (cursor.skipSpace(); cursor.take('|'); cursor.skipSpace()) {
    cursor.skipSpace();
    cursor.name('the name of an element');
    hasNames = true;
  }
  cursor.expect(')', 'or "|" in a list that starts with #PCDATA');
  if (hasNames) cursor.expect('*', 'after a list that mixes #PCDATA with elements');
  else cursor.take('*');
}

/** [47] children, [48] cp, [49] choice and [50] seq, after the first "(". */
function readChildren(cursor: DtdCursor): void {
  const takeRepeat = (): boolean => cursor.take('?') || cursor.take('*') || cursor.take('+');
  // For each open group, the separator that it has settled on.
  const separators = [''];
  for (;;) {
    for (cursor.skipSpace(); cursor.take('('); cursor.skipSpace()) separators.push('');
    cursor.name('the name of an element or "("');
    takeRepeat();
    for (cursor.skipSpace(); cursor.take(')'); cursor.skipSpace()) {
      separators.pop();
      takeRepeat();
      if (separators.length === 0) return;
    }
    const settled = separators[separators.length - 1];
    const separator = (settled ? [settled] : ['|', ',']).find((sign) => cursor.take(sign));
    if (!separator) throw cursor.expected(settled ? `"${settled}" or ")"` : '",", "|" or ")"');
    separators[separators.length - 1] = separator;
  }
}

/** [52] AttlistDecl ::= '<!ATTLIST' S Name AttDef* S? '>' */
export function readAttributeList(cursor: DtdCursor, entities: EntityChecker): void {
  const element = cursor.name('the name of an element');
  while (cursor.skipSpace() && !cursor.sees('>') && !cursor.sees('<') && !cursor.sees(']')) {
    const name = cursor.name('the name of an attribute');
    cursor.requireSpace('the name');
    const type = readAttributeType(cursor);
    cursor.requireSpace('the type');
    const defaultValue = readDefault(cursor, entities, type);
    if (!isBinding(cursor)) continue;
    const definitions =
      cursor.dtd.attributes.get(element) ?? new Map<string, AttributeDefinition>();
    cursor.dtd.attributes.set(element, definitions);
    if (!definitions.has(name)) definitions.set(name, { type, defaultValue });
  }
  endDeclaration(cursor);
}

/** [54] AttType ::= StringType | TokenizedType | EnumeratedType */
function readAttributeType(cursor: DtdCursor): string {
  const keyword = cursor.takeKeyword(...ATTRIBUTE_TYPES);
  if (keyword && keyword !== 'NOTATION') return keyword;
  if (keyword) cursor.requireSpace(keyword);
  if (!cursor.take('('))
    throw cursor.expected('a type such as CDATA, or a list of values in brackets');
  do {
    cursor.skipSpace();
    cursor.name('a value', !keyword);
    cursor.skipSpace();
  } while (cursor.take('|'));
  cursor.expect(')', 'or "|" in the list of values');
  return keyword ?? 'ENUMERATION';
}

/** [60] DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue) */
function readDefault(cursor: DtdCursor, entities: EntityChecker, type: string): string | undefined {
  if (cursor.take('#REQUIRED') || cursor.take('#IMPLIED')) return undefined;
  if (cursor.take('#FIXED')) cursor.requireSpace('#FIXED');
  const literal = cursor.literal('#REQUIRED, #IMPLIED or a default value');
  const { input, from, to } = literal;
  const lessThan = input.find('<', from, to);
  if (lessThan !== NOT_FOUND) throw cursor.error('a default value cannot hold "<"', lessThan);
  for (let at = input.find('&', from, to); at !== NOT_FOUND; at = input.find('&', at + 1, to)) {
    const reference = readReference(input, at, cursor.dtd.isVersion11, () => false);
    if (reference.kind === 'fault')
      throw cursor.error(reference.fault.message, at, reference.end, reference.fault.fix);
    if (reference.kind === 'character') continue;
    const place = cursor.place(at, reference.end);
    const { problem, size } = entities.use(reference.name, 'attribute', place.from, place.to);
    // The rule for standalone documents does not reach into the external declarations themselves.
    const isExcused =
      problem?.code === 'unresolved-entity' ||
      problem?.code === 'external-entity-skipped' ||
      (cursor.depth > 0 && cursor.dtd.isStandalone);
    if (problem && !isExcused) throw cursor.error(problem.message, at, reference.end);
    cursor.charge(size);
  }
  return normalizeAttribute(textOf(cursor, literal), cursor.dtd, type);
}

/** [70] EntityDecl ::= GEDecl | PEDecl */
export function readEntityDeclaration(cursor: DtdCursor, base: string | undefined): void {
  const isParameter = cursor.take('%');
  if (isParameter) cursor.requireSpace('"%"');
  const name = cursor.plainName('the name of an entity');
  cursor.requireSpace('the name');
  const text = isQuote(cursor.peek()) ? readEntityValue(cursor) : undefined;
  const unreadPart = text === undefined ? undefined : cursor.unreadPart;
  if (text === undefined && !cursor.sees('SYSTEM') && !cursor.sees('PUBLIC')) {
    throw cursor.expected('the text of the entity in straight quotes, SYSTEM or PUBLIC');
  }
  const id =
    text === undefined ? readExternalId(cursor) : { publicId: undefined, systemId: undefined };
  let notation: string | undefined;
  if (text === undefined && !isParameter && cursor.skipSpace() && cursor.takeKeyword('NDATA')) {
    cursor.requireSpace('NDATA');
    notation = cursor.name('the name of a notation');
  }
  const isExternallyDeclared = cursor.depth > 0;
  endDeclaration(cursor);
  const entities = isParameter ? cursor.parameterEntities : cursor.dtd.entities;
  if (isBinding(cursor) && !entities.has(name)) {
    entities.set(name, {
      name,
      ...(unreadPart === undefined ? { text } : { text: undefined, unreadPart }),
      ...id,
      notation,
      base,
      isExternallyDeclared,
    });
  }
}

/** [9] EntityValue. Character references and parameter entities are replaced now, others on use. */
function readEntityValue(cursor: DtdCursor): string {
  const literal = cursor.literal('the text of the entity');
  const home = cursor.frame;
  const resume = home.at;
  let value = '';
  cursor.unreadPart = undefined;
  for (home.at = literal.from; ;) {
    const { frame } = cursor;
    const { input } = frame;
    const end = frame === home ? literal.to : input.end;
    const from = frame.at;
    while (frame.at < end && ![AMPERSAND, PERCENT, END].includes(cursor.peek())) frame.at++;
    value += textOf(cursor, { input, from, to: frame.at });
    if (frame.at >= end && frame === home) break;
    if (frame.at >= end) cursor.leave();
    else if (cursor.peek() === AMPERSAND) value += takeReference(cursor);
    else if (!cursor.seesParameterReference())
      throw cursor.error('write &#37; for a "%" in the text of an entity');
    else if (cursor.isInExternalFile) cursor.enterParameterEntity('in a literal');
    else throw cursor.parameterInInternalSubset();
  }
  home.at = resume;
  return value;
}

function takeReference(cursor: DtdCursor): string {
  const { frame } = cursor;
  const from = frame.at;
  const reference = readReference(frame.input, from, cursor.dtd.isVersion11, () => false);
  if (reference.kind === 'fault')
    throw cursor.error(reference.fault.message, from, reference.end, reference.fault.fix);
  frame.at = reference.end;
  return reference.kind === 'character'
    ? String.fromCodePoint(reference.codePoint)
    : `&${reference.name};`;
}

/** [82] NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>' */
export function readNotationDeclaration(cursor: DtdCursor): void {
  const name = cursor.plainName('the name of a notation');
  cursor.requireSpace('the name');
  const id = readExternalId(cursor, true);
  if (!cursor.dtd.notations.has(name)) cursor.dtd.notations.set(name, id);
  endDeclaration(cursor);
}
