import { type Fault, guess, remove, replace } from '../../diagnostics/fault';
import { counted } from '../../diagnostics/wording';
import { describeCharacter } from '../../text/unicode/describe';
import { codePointAt, decodeUtf8, isContinuation, sequenceLength } from '../../text/unicode/utf8';
import { isRestrictedCharacter, isXmlCharacter } from '../../text/characters';
import type { ScanState } from '../scan-state';
import { characterReference, substituteFor } from '../syntax/references';

/** Reports each run of forbidden characters, or of bytes that are not UTF-8, in one construct. */
export function findBadCharacters(
  state: ScanState,
  from: number,
  to: number,
  report: (fault: Fault) => void,
): void {
  const { bytes, base } = state.window;
  const end = to - base;
  const isRestricted = (at: number): boolean =>
    state.dtd.isVersion11 &&
    sequenceLength(bytes, at, end) > 0 &&
    isRestrictedCharacter(codePointAt(bytes, at));
  const isForbidden = (at: number): boolean =>
    sequenceLength(bytes, at, end) > 0 &&
    !isXmlCharacter(codePointAt(bytes, at)) &&
    !isRestricted(at);
  for (let at = from - base; at < end;) {
    const start = at;
    if (bytes[at] >= 0x20 && bytes[at] < 0x7f) at++;
    else if (sequenceLength(bytes, at, end) === 0) {
      while (at < end && sequenceLength(bytes, at, end) === 0) at++;
      if (!takeAsCut(state, base + start, base + at))
        report(invalidBytes(bytes.subarray(start, at), base + start));
    } else if (isForbidden(at)) {
      let count = 0;
      for (; at < end && isForbidden(at); count++) at += sequenceLength(bytes, at, end);
      report(forbidden(codePointAt(bytes, start), count, base + start, base + at));
    } else if (isRestricted(at)) {
      while (at < end && isRestricted(at)) at += sequenceLength(bytes, at, end);
      // In the text of an entity, the character was written as a reference in its declaration.
      if (!state.options.entities) report(restricted(state, from, base + start, base + at));
    } else at += sequenceLength(bytes, at, end);
  }
}

/** Half a character at the end of an unfinished document is part of the cut. */
function takeAsCut(state: ScanState, from: number, to: number): boolean {
  const { window, cut } = state;
  const isHalf =
    to - from < 4 &&
    window.at(from) >= 0xc2 &&
    (to - from === 1 || isContinuation(window.at(to - 1)));
  if (!isHalf || !window.ended || to < window.end || (!cut && state.elements.depth === 0))
    return false;
  const isDropped = cut?.mend.some((splice) => splice.from <= from && splice.to >= to) ?? false;
  if (!isDropped)
    state.cut = {
      from,
      inside: 'a character',
      ...cut,
      mend: [...(cut?.mend ?? []), remove(from, to)],
    };
  return true;
}

function forbidden(first: number, count: number, from: number, to: number): Fault {
  const substitute = substituteFor(first);
  const character = describeCharacter(first);
  const them = count === 1 ? 'it' : 'them';
  return {
    code: 'forbidden-character',
    from,
    to,
    message:
      count === 1
        ? `XML forbids the character ${character}`
        : `XML forbids these ${counted(count, 'character')}, from ${character} on`,
    help: `${substitute ? `replace ${them} with a space` : `delete ${them}`}; not even a reference may stand for ${them}`,
    fix: guess(substitute ? 'Use a space' : `Delete ${them}`, replace(from, to, substitute)),
  };
}

/** A run of control characters in XML 1.1, within the construct that starts at `construct`. */
function restricted({ window }: ScanState, construct: number, from: number, to: number): Fault {
  const codePoints = Array.from(window.text(from, to), (character) => character.charCodeAt(0));
  const message = `XML 1.1 allows the character ${describeCharacter(codePoints[0])} only as a reference`;
  const fault = { code: 'forbidden-character', from, to, message } as const;
  const opening = window.text(construct, construct + 2);
  if (opening === '<!' || opening === '<?') {
    const help = 'delete it; a reference would not be read as one here';
    return { ...fault, help, fix: guess('Delete it', remove(from, to)) };
  }
  const help = `write ${characterReference(codePoints[0])}`;
  const references = codePoints.map(characterReference).join('');
  return { ...fault, help, fix: guess('Write a reference', replace(from, to, references)) };
}

function invalidBytes(run: Uint8Array, from: number): Fault {
  const hex = Array.from(run.subarray(0, 4), (byte) => `0x${byte.toString(16).toUpperCase()}`);
  const shown = hex.join(' ') + (run.length > hex.length ? ' …' : '');
  const reading = decodeUtf8(run);
  const isReadable = !/\p{Cc}/u.test(reading) && reading.length <= 16;
  const to = from + run.length;
  return {
    code: 'invalid-bytes',
    from,
    to,
    message: `the ${run.length === 1 ? `byte ${shown} is` : `bytes ${shown} are`} not valid UTF-8`,
    help: isReadable
      ? `in windows-1252 this is "${reading}"; the text probably came from a file in that encoding`
      : 'this part is damaged, or is in another encoding than the rest',
    fix: guess(
      isReadable ? `Write "${reading}"` : 'Read it as windows-1252',
      replace(from, to, reading),
    ),
  };
}
