import type { ByteSource } from '../../core/text/byte-source';
import type { InputState } from './input-state';
import type { Spool } from './spool';

/** The part of the file that needed no decoding, followed by the spool. */
export function joinedSource(
  stored: ByteSource | undefined,
  spool: Spool,
  state: InputState,
): ByteSource {
  return {
    get size() {
      return state.get('inPlace') + spool.size;
    },
    read(target, offset) {
      // The part in place stops growing before the spool starts, so the spool is asked first.
      const spooled = spool.size;
      const inPlace = state.get('inPlace');
      const wanted = Math.max(0, inPlace - offset);
      const count = stored && wanted > 0 ? stored.read(target.subarray(0, wanted), offset) : 0;
      if (count === target.length || spooled === 0) return count;
      return count + spool.read(target.subarray(count), offset + count - inPlace);
    },
  };
}
