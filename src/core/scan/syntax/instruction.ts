import { type Fault, guess, insert, remove, replace, sure } from '../../diagnostics/fault';
import { clip, quoted } from '../../diagnostics/wording';
import { isSpace } from '../../text/characters';
import type { ScanInput } from '../input';
import { mendName } from './names';

/**
 * [16] PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'
 *
 * Checks the target of the instruction at `from`, whose data ends at `close`.
 */
export function checkTarget(input: ScanInput, from: number, close: number): Fault | undefined {
  const code = 'malformed-instruction';
  const nameFrom = Math.min(close, input.skipSpace(from + 2));
  const nameTo = input.skipName(nameFrom);
  const target = input.text(nameFrom, nameTo);
  if (target === '') {
    return {
      code,
      from,
      to: from + 2,
      message: 'a processing instruction must start with a name',
      help: 'write <?name data?>',
      fix: guess('Name it "instruction"', insert(from + 2, 'instruction ')),
    };
  }
  if (nameFrom > from + 2) {
    return {
      code,
      from: from + 2,
      to: nameFrom,
      message: 'white space cannot stand between "<?" and the name',
      help: `write <?${clip(target)}`,
      fix: sure('Delete the space', remove(from + 2, nameFrom)),
    };
  }
  if (target.includes(':')) {
    const mended = mendName(target.replaceAll(':', '-'));
    return {
      code,
      from: nameFrom,
      to: nameTo,
      message: `the name of a processing instruction cannot hold a colon, as ${quoted(target)} does`,
      help: `write <?${clip(mended)}`,
      fix: guess(`Rename it to ${quoted(mended)}`, replace(nameFrom, nameTo, mended)),
    };
  }
  if (nameTo >= close || isSpace(input.at(nameTo))) return undefined;
  return {
    code,
    from: nameTo,
    to: input.after(nameTo),
    message: `a space must follow the name ${quoted(target)} in this processing instruction`,
    help: 'write <?name data?>',
    fix: sure('Add a space', insert(nameTo, ' ')),
  };
}
