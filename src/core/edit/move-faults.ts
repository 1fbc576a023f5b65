import type { InputFault } from '../parse/options';
import type { PositionMap } from './position-map';

/** The decoder's faults after an edit. One whose bytes are gone is gone too. */
export function moveFaults(faults: readonly InputFault[], map: PositionMap): InputFault[] {
  return faults.flatMap((fault) => {
    const offset = map.follow(fault.offset);
    if (offset === undefined) return [];
    const endOffset = map.map(fault.endOffset, 'before');
    const splices = fault.fix?.splices.map((splice) => ({ ...splice, ...map.mapRange(splice) }));
    return [
      { ...fault, offset, endOffset, fix: fault.fix && splices && { ...fault.fix, splices } },
    ];
  });
}
