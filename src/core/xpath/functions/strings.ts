// Functions on strings: Functions and Operators, sections 5.2 to 5.5.

import { BASE64_BINARY, collapseSpace } from '../../datatypes/atomic-types';
import { isXmlCharacter } from '../../text/characters';
import { normalize, type NormalForm } from '../../text/unicode/normalize';
import { type Extent, fail } from '../error';
import type { Where } from '../model/text-search';
import { codePointLength, substring, translator } from '../node-sets/strings';
import type { Frame } from '../run/frame';
import {
  type Atomic,
  ComputedSequence,
  type Item,
  type Sequence,
  stringOf,
  Typed,
} from '../values/items';
import { collationOf, find, keyOf } from './collations';
import { define, type FunctionDefinition, type Stream } from './define';

const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];
const translate = translator();

/** Declares a function that looks for one string in another. `answer` gets the first match, if any. */
function searching(
  name: string,
  result: string,
  where: Where,
  answer: (match: Extent | undefined, text: string) => Item,
): FunctionDefinition {
  return define(
    name,
    'xs:string?; xs:string?; [xs:string]',
    result,
    (frame: Frame, text: string = '', part: string = '', uri?: string) =>
      answer(find(collationOf(frame, uri), text, part, where), text),
  );
}

const isFound = (match: Extent | undefined): boolean => match !== undefined;

/** At four bytes each, since a long text has more of them than could be held as objects. */
function codePointsOf(text: string): Sequence {
  const codePoints = new Uint32Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; length++) {
    codePoints[length] = text.codePointAt(at) ?? 0;
    at += codePoints[length] > 0xffff ? 2 : 1;
  }
  return new ComputedSequence(length, (index) => BigInt(codePoints[index]));
}

export const STRING_FUNCTIONS = [
  define('string', 'item()? = .', 'xs:string', (_, item: Item = '') => stringOf(item)),
  define('codepoints-to-string', 'xs:integer*', 'xs:string', (_, codePoints: bigint[]) =>
    codePoints
      .map((one) =>
        isXmlCharacter(Number(one))
          ? String.fromCodePoint(Number(one))
          : fail('FOCH0001', `${one} is not the number of a character that XML allows`),
      )
      .join(''),
  ),
  define('string-to-codepoints', 'xs:string?', 'xs:integer*', (_, text: string = '') =>
    codePointsOf(text),
  ),
  define(
    'compare',
    'xs:string?; xs:string?; [xs:string]',
    'xs:integer?',
    (frame, one?: string, other?: string, uri?: string) => {
      const collation = collationOf(frame, uri);
      return one === undefined || other === undefined
        ? undefined
        : BigInt(Math.sign(collation.compare(one, other)));
    },
  ),
  define(
    'codepoint-equal',
    'xs:string?; xs:string?',
    'xs:boolean?',
    (_, one?: string, other?: string) =>
      one === undefined || other === undefined ? undefined : one === other,
  ),
  define(
    'contains-token',
    'xs:string*; xs:string; [xs:string]',
    'xs:boolean',
    (frame, texts: string[], token: string, uri?: string) => {
      const [collation, wanted] = [collationOf(frame, uri), collapseSpace(token)];
      return (
        wanted !== '' &&
        texts.some((text) =>
          collapseSpace(text)
            .split(' ')
            .some((one) => collation.compare(one, wanted) === 0),
        )
      );
    },
  ),
  define(
    'concat',
    'xs:anyAtomicType?; xs:anyAtomicType?...',
    'xs:string',
    (_, ...parts: (Atomic | undefined)[]) =>
      parts.reduce<string>((text, part) => text + stringOf(part ?? ''), ''),
  ),
  define(
    'string-join',
    'each xs:anyAtomicType*; [xs:string]',
    'xs:string',
    (_, values: Stream<Atomic>, separator: string = '') => {
      let text: string | undefined;
      values((value) => {
        text = text === undefined ? stringOf(value) : text + separator + stringOf(value);
        return false;
      });
      return text ?? '';
    },
  ),
  define(
    'substring',
    'xs:string?; xs:double; [xs:double]',
    'xs:string',
    (_, text: string | undefined, start: number, length?: number) =>
      substring(text ?? '', start, length),
  ),
  define('string-length', 'xs:string? = string(.)', 'xs:integer', (_, text: string = '') =>
    BigInt(codePointLength(text)),
  ),
  define('normalize-space', 'xs:string? = string(.)', 'xs:string', (_, text: string = '') =>
    collapseSpace(text),
  ),
  define(
    'normalize-unicode',
    'xs:string?; [xs:string]',
    'xs:string',
    (_, text: string = '', written: string = 'NFC') => {
      const form = collapseSpace(written).toUpperCase();
      if (form === '') return text;
      return NORMAL_FORMS.includes(form)
        ? normalize(text, form as NormalForm)
        : fail(
            'FOCH0003',
            `there is no normal form "${written}"`,
            `use ${NORMAL_FORMS.join(', ')}`,
          );
    },
  ),
  define('upper-case', 'xs:string?', 'xs:string', (_, text: string = '') => text.toUpperCase()),
  define('lower-case', 'xs:string?', 'xs:string', (_, text: string = '') => text.toLowerCase()),
  define(
    'translate',
    'xs:string?; xs:string; xs:string',
    'xs:string',
    (_, text: string | undefined, from: string, to: string) => translate(text ?? '', from, to),
  ),

  searching('contains', 'xs:boolean', 'anywhere', isFound),
  searching('starts-with', 'xs:boolean', 'start', isFound),
  searching('ends-with', 'xs:boolean', 'end', isFound),
  searching('substring-before', 'xs:string', 'anywhere', (match, text) =>
    match ? text.slice(0, match.from) : '',
  ),
  searching('substring-after', 'xs:string', 'anywhere', (match, text) =>
    match ? text.slice(match.to) : '',
  ),
  define(
    'collation-key',
    'xs:string; [xs:string]',
    'xs:base64Binary',
    (frame, text: string, uri?: string) =>
      new Typed(BASE64_BINARY, new TextEncoder().encode(keyOf(collationOf(frame, uri), text))),
  ),
];
