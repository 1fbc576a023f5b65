import type { ByteSource } from '../../core/text/byte-source';
import { Comparison as PortableComparison } from '../../core/text/comparison';

/** The same, with Node's native comparison of bytes. */
export class NativeComparison extends PortableComparison {
  constructor(expected: ByteSource) {
    super(expected, (left, right) => Buffer.compare(left, right) === 0);
  }
}
