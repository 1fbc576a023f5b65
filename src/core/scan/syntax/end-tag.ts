import { type Fault, guess, insert, remove, replace, sure } from '../../diagnostics/fault';
import { clip } from '../../diagnostics/wording';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { GREATER_THAN } from '../../text/ascii';
import { END, type ScanInput } from '../input';
import { readWrittenName, skipGap, spaceBeforeName, type WrittenName } from './names';

/** Attributes or one word: what may have slipped into an end tag. More is text that follows it. */
const SURPLUS = /^\s*(([^\s=]+\s*=\s*("[^"]*"|'[^']*')\s*)*|\S+\s*)$/;
const MAX_SURPLUS_LENGTH = 2000;

export interface EndTag extends WrittenName {
  readonly start: number;
  readonly end: number;
  /** Whether the end of the file interrupts it. */
  readonly isCut: boolean;
  readonly faults: Fault[];
}

/**
 * [42] ETag ::= '</' Name S? '>'
 *
 * `slashEnd` is just after the "/". `openName` helps to tell the name from text that runs into it.
 */
export function readEndTag(
  input: ScanInput,
  start: number,
  slashEnd: number,
  openName: string,
): EndTag {
  const faults: Fault[] = [];
  if (!input.has(start, '</')) {
    faults.push({
      code: 'malformed-tag',
      from: start,
      to: slashEnd,
      message: `an end tag starts with "</", not "${clip(input.excerpt(start, slashEnd))}"`,
      help: `write </${clip(openName)}>`,
      fix: sure('Write "</"', replace(start, slashEnd, '</')),
    });
  }
  let written = readWrittenName(input, spaceBeforeName(input, slashEnd, faults), faults);
  const tag = (end: number, isCut = false): EndTag => {
    const { name, from, to, isValid } = written;
    return { name, from, to, isValid, start, end, isCut, faults };
  };

  const gapFaults: Fault[] = [];
  const rest = skipGap(input, written.to, gapFaults);
  const stop = input.findAngleBracket(rest);
  const isClosed = input.at(stop) === GREATER_THAN;
  const restText = stop === rest ? '' : input.text(written.to, stop);

  if (isClosed && stop > rest && written.name + restText.trimEnd() === openName) {
    written = { ...written, name: openName, to: input.skipSpaceBack(stop, rest) };
    return tag(stop + 1);
  }
  if (isClosed && SURPLUS.test(restText.slice(0, MAX_SURPLUS_LENGTH))) {
    for (const fault of gapFaults) faults.push(fault);
    if (stop > rest) faults.push(overfullEndTag(written, stop, restText));
    return tag(stop + 1);
  }
  if (input.at(stop) === END && (written.name !== openName || stop > rest)) return tag(stop, true);

  if (openName !== '' && written.name.startsWith(openName)) {
    written = {
      ...written,
      name: openName,
      to: Math.min(written.to, written.from + encodeUtf8(openName).length),
    };
  }
  faults.push({
    code: 'unclosed-tag',
    from: start,
    to: written.to,
    message: `the end tag </${clip(written.name)} has no ">"`,
    help: `write </${clip(written.name)}>`,
    fix: sure('Add ">"', insert(written.to, '>')),
  });
  return tag(written.to);
}

function overfullEndTag({ name, to }: WrittenName, greaterThan: number, rest: string): Fault {
  return {
    code: 'malformed-tag',
    from: to,
    to: greaterThan,
    message: rest.includes('=')
      ? 'an end tag cannot have attributes'
      : `an end tag holds only the name, but this one also has "${clip(rest.trim())}"`,
    help: `write </${clip(name)}>`,
    fix: (rest.trim() === '/' ? sure : guess)('Keep only the name', remove(to, greaterThan)),
  };
}
