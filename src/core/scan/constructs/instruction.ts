import { guess, insert } from '../../diagnostics/fault';
import { GREATER_THAN, QUESTION } from '../../text/ascii';
import { END, NOT_FOUND } from '../input';
import { overLimit } from '../limit';
import type { ScanState } from '../scan-state';
import { checkTarget } from '../syntax/instruction';
import { BROKEN, INSTRUCTION } from '../token-kinds';
import { findClosingMark, hasRunOn } from './closing-mark';

/** [16] PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>' */
export function readInstruction(state: ScanState, from: number): number | undefined {
  const { window, limits } = state;
  const nameFrom = window.skipSpace(from + 2);
  const nameTo = window.skipName(nameFrom);
  if (nameTo - nameFrom > limits.maxNameLength)
    throw overLimit('maxNameLength', limits, nameFrom, nameTo);
  const mark = findClosingMark(state, '?>', from + 2);
  const close = mark !== NOT_FOUND && hasRunOn(state, '<?', from + 2, mark + 2) ? NOT_FOUND : mark;
  if (close === NOT_FOUND && nameTo === nameFrom && window.at(nameTo) !== END) return undefined;
  const fault = close === NOT_FOUND ? undefined : checkTarget(window, from, close);
  const end = close === NOT_FOUND ? closeByGuess(state, from) : close + 2;
  if (fault) state.faults.push(fault);
  const target = window.text(nameFrom, nameTo);
  const nameId = state.names.intern(target);
  if (!fault && close !== NOT_FOUND) state.cache.teachTarget(target, nameFrom, nameTo, nameId);
  return state.emit(
    fault || close === NOT_FOUND ? INSTRUCTION | BROKEN : INSTRUCTION,
    from,
    end,
    nameId,
  );
}

function closeByGuess(state: ScanState, from: number): number {
  const { window } = state;
  const stop = window.findAngleBracket(from + 2);
  const hasGreaterThan = window.at(stop) === GREATER_THAN;
  const at = hasGreaterThan ? stop : window.skipSpaceBack(stop, from);
  const hasQuestion = at > from + 2 && window.at(at - 1) === QUESTION;
  const mend = insert(at, hasGreaterThan ? '?' : hasQuestion ? '>' : '?>');
  if (window.at(stop) === END) {
    state.cut = { from, inside: 'a processing instruction', mend: [mend] };
    return stop;
  }
  state.faults.push({
    code: 'malformed-instruction',
    from,
    to: hasGreaterThan ? at + 1 : at,
    message: 'this processing instruction has no "?>" at its end',
    help: 'end it with "?>"',
    fix: guess('Close the instruction', mend),
  });
  return hasGreaterThan ? at + 1 : at;
}
