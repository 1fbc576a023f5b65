// Zero bytes at the end of a file: space that was set aside for it, but never written.
import { type Place, remove, sure } from '../../../diagnostics/fault';
import { counted } from '../../../diagnostics/wording';
import { END, NOT_FOUND } from '../../input';
import type { ScanState } from '../../scan-state';
import type { Cause } from './cause';

export function zeroPadding(state: ScanState, construct: Place): Cause | undefined {
  const { window } = state;
  const end = window.skipSpaceBack(construct.to, construct.from);
  if (window.find('\0', Math.max(construct.from, end - 1), end) === NOT_FOUND) return undefined;
  let from = end;
  while (from > construct.from && window.at(from - 1) === 0) from--;
  let to = end;
  while (window.at(to) === 0) to++;
  if (window.at(window.skipSpace(to)) !== END) return undefined;

  const isComplete = state.outsideNow?.isBeforeRoot === false && !state.cut;
  const zeros = `${counted(to - from, 'zero byte')} (NULL)`;
  const them = to - from === 1 ? 'it' : 'them';
  return {
    fault: {
      code: 'zero-padding',
      from,
      to,
      message: isComplete
        ? `the file is padded with ${zeros} after the root element`
        : `the document breaks off here, and the rest of the file is ${zeros}`,
      help: isComplete
        ? `delete ${them}; the document itself is whole`
        : `a crash or a power cut probably stopped the writing; restore the file if you can, or delete ${them} to keep what is left`,
      fix: sure(`Delete ${them}`, remove(from, to)),
    },
    explains: (other) =>
      other.code === 'truncated' ||
      other.from >= (state.cut ? Math.min(from, state.cut.from) : from),
  };
}
