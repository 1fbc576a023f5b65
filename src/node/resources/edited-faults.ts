import { readBytes, type ByteSource } from '../../core/text/byte-source';
import { moveFaults } from '../../core/edit/move-faults';
import type { OffsetMap } from '../../core/change/mapping';
import { findDeclaredEncoding, type DeclaredEncoding } from '../../core/encoding/declaration';
import { namesEncoding } from '../../core/encoding/detect';
import { wrongLabel } from '../../core/encoding/encoding-faults';
import { encodingNamed, findEncoding, UTF_8 } from '../../core/encoding/encodings';
import { HEAD_BYTES, unitsAsText } from '../../core/encoding/sniff';
import type { InputFault } from '../../core/scan/options';
import { startsWithByteOrderMark } from '../../core/text/position';
import type { FileForm, Input } from './input';

export function declarationOf(source: ByteSource): DeclaredEncoding {
  const head = readBytes(source, 0, HEAD_BYTES);
  const start = startsWithByteOrderMark(head) ? 3 : 0;
  return findDeclaredEncoding(unitsAsText(head.subarray(start), UTF_8), start);
}

export function isTruthful({ label }: DeclaredEncoding, form: FileForm): boolean {
  const actual = encodingNamed(form.encoding);
  return label === undefined ? form.bom || actual === UTF_8 : namesEncoding(label, actual);
}

/** What the decoder found in `original`, as it holds for an edited version. */
export function editedFaults(
  original: Input,
  faults: readonly InputFault[],
  edited: ByteSource,
  map: OffsetMap,
): InputFault[] {
  const declaration = declarationOf(edited);
  const { label } = declaration;
  if (label === declarationOf(original.source).label) return moveFaults(faults, map);
  const ofBytes = faults.filter(({ code }) => code === 'invalid-bytes');
  const moved = moveFaults(ofBytes, map);
  const { form } = original;
  if (label === undefined || !declaration.wellSpelled || isTruthful(declaration, form))
    return moved;
  const signature = { encoding: encodingNamed(form.encoding), markLength: form.bom ? 3 : 0 };
  return [wrongLabel(declaration, findEncoding(label) !== undefined, signature), ...moved];
}
