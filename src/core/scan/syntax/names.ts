import { type Fault, guess, remove, replace, sure } from '../../diagnostics/fault';
import { quoted } from '../../diagnostics/wording';
import { describeCharacter, isInvisible } from '../../text/unicode/describe';
import { utf8Length } from '../../text/unicode/utf8';
import { EQUALS, GREATER_THAN, LESS_THAN, SLASH, SPACE } from '../../text/ascii';
import {
  isControl,
  isNameCharacter,
  isNameStart,
  isQualifiedName,
  isQuote,
  isSpace,
  isXmlCharacter,
} from '../../text/characters';
import { END, type ScanInput } from '../input';

/** Whatever stands where a tag needs a name. */
export interface WrittenName {
  /** Without the invisible characters that slipped into it. */
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly isValid: boolean;
}

/** A space such as U+00A0, which looks like the white space that XML wants and is not. */
function isFalseSpace(codePoint: number): boolean {
  if (codePoint < 0x80 || isNameCharacter(codePoint)) return false;
  return /[\p{Z}\x85]/u.test(String.fromCodePoint(codePoint));
}

function isStrayInvisible(codePoint: number): boolean {
  return isInvisible(codePoint) && !isNameCharacter(codePoint);
}

export function invisibleCharacter(codePoint: number, at: number, stands: string): Fault {
  const to = at + utf8Length(codePoint);
  const isSpaceLike = isFalseSpace(codePoint);
  return {
    code: 'invisible-character',
    from: at,
    to,
    message: `the invisible character ${describeCharacter(codePoint)} stands ${stands}`,
    help: isSpaceLike ? 'type a plain space in its place' : 'delete it',
    fix: sure(
      isSpaceLike ? 'Use a plain space' : 'Delete it',
      replace(at, to, isSpaceLike ? ' ' : ''),
    ),
  };
}

/** Skips white space in a tag, and anything that a person would take for it. */
export function skipGap(input: ScanInput, from: number, faults: Fault[]): number {
  for (let at = from; ; at = input.after(at)) {
    const codePoint = input.codePoint(at);
    // Control characters are reported wherever they stand, so they are no fault of the tag's.
    if (codePoint >= 0 && codePoint <= SPACE) continue;
    if (!isStrayInvisible(codePoint)) return at;
    faults.push(invisibleCharacter(codePoint, at, 'inside this tag'));
  }
}

export function spaceBeforeName(input: ScanInput, from: number, faults: Fault[]): number {
  const to = input.skipSpace(from);
  if (to > from) {
    faults.push({
      code: 'malformed-tag',
      from,
      to,
      message: 'white space cannot stand before the name of a tag',
      help: 'delete it',
      fix: sure('Delete the space', remove(from, to)),
    });
  }
  return to;
}

function endsName(codePoint: number): boolean {
  if (codePoint >= 0x80)
    return isFalseSpace(codePoint) || (codePoint >= 0x2018 && codePoint <= 0x201e);
  if (codePoint === LESS_THAN || codePoint === GREATER_THAN || codePoint === SLASH) return true;
  return codePoint === END || codePoint === EQUALS || isSpace(codePoint) || isQuote(codePoint);
}

/** [5] Name, or what was meant for one. Only invisible characters in it go to `faults`. */
export function readWrittenName(input: ScanInput, from: number, faults: Fault[]): WrittenName {
  let to = input.skipName(from);
  if (endsName(input.codePoint(to))) {
    const name = input.text(from, to);
    return { name, from, to, isValid: to > from && (!name.includes(':') || isQualifiedName(name)) };
  }
  let name = '';
  let visibleFrom = from;
  for (let codePoint = input.codePoint(to); !endsName(codePoint); codePoint = input.codePoint(to)) {
    const next = input.after(to);
    const isForbidden = isControl(codePoint) || (codePoint > SPACE && !isXmlCharacter(codePoint));
    if (isForbidden || isStrayInvisible(codePoint)) {
      if (!isForbidden) faults.push(invisibleCharacter(codePoint, to, 'inside this name'));
      name += input.text(visibleFrom, to);
      visibleFrom = next;
    }
    to = next;
  }
  name += input.text(visibleFrom, to);
  return { name, from, to, isValid: isQualifiedName(name) };
}

/** The nearest name that is valid. */
export function mendName(name: string): string {
  const parts = name.split(':').filter((part) => part !== '');
  const mended = (parts.length === 2 ? parts : [parts.join('_')]).map((part) => {
    const text = part.replace(/./gsu, (one) =>
      isNameCharacter(one.codePointAt(0) ?? 0) ? one : '_',
    );
    return isNameStart(text.codePointAt(0) ?? 0) ? text : `_${text}`;
  });
  return mended.join(':');
}

function whyInvalid(name: string): string {
  const [first = ''] = name;
  for (const character of name) {
    const codePoint = character.codePointAt(0) ?? 0;
    if (codePoint === SPACE) return 'a name cannot hold a space';
    if (!isNameCharacter(codePoint)) {
      return `a name cannot hold ${codePoint < 0x7f ? quoted(character) : describeCharacter(codePoint)}`;
    }
  }
  if (!isNameStart(first.codePointAt(0) ?? 0)) return `a name cannot start with ${quoted(first)}`;
  return 'a colon may stand only once, between a prefix and a name';
}

/** `others` are further places where the same name stands, such as the end tag. */
export function invalidName(
  written: WrittenName,
  what: 'element' | 'attribute',
  others: readonly { from: number; to: number }[] = [],
): Fault {
  const mended = mendName(written.name);
  return {
    code: 'invalid-name',
    from: written.from,
    to: written.to,
    message: `${quoted(written.name)} is not a valid ${what} name: ${whyInvalid(written.name)}`,
    help: `start a name with a letter or "_", and go on with letters, digits, "-", "_" or "."`,
    fix: guess(
      `Rename it to ${quoted(mended)}`,
      [written, ...others].map(({ from, to }) => replace(from, to, mended)),
    ),
  };
}
