import type { OffsetMap } from '../change/mapping';
import type { InputFault } from '../scan/options';

/** The decoder's faults after an edit. One whose bytes are gone is gone too. */
export function moveFaults(faults: readonly InputFault[], map: OffsetMap): InputFault[] {
  return faults.flatMap((fault) => {
    const offset = map.follow(fault.offset);
    if (offset === undefined) return [];
    const endOffset = map.map(fault.endOffset, 'before');
    // A declaration that is to be added at the top stays there, whatever was put in front.
    const splices = fault.fix?.splices.map((splice) =>
      splice.to === 0 ? splice : { ...splice, ...map.mapRange(splice) },
    );
    return [
      { ...fault, offset, endOffset, fix: fault.fix && splices && { ...fault.fix, splices } },
    ];
  });
}
