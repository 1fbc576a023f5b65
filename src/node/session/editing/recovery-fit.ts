/** Whether the edits in a recovery record can be applied to the file as it is now. */
import { readBytes, type ByteSource } from '../../../core/text/byte-source';
import type { Job } from '../../../core/job';
import { checksumsOfFile } from '../../resources/checksums';
import { stampOf } from '../../resources/file-stamp';
import { digestOf, type Recovered } from './recovery-store';

/** A file that has `grown` starts with the bytes that were edited, and has more after them. */
export type FileFate = 'same' | 'grown' | 'changed' | 'missing';

export function* fateOfFile({ base, whole }: Recovered): Job<FileFate> {
  const stamp = base && stampOf(base.path);
  if (!base || !stamp) return 'missing';
  if (base.digest === undefined) {
    // A record of the first release. Where it has the whole text, `leadsToWhole` decides.
    const isSame = stamp.size === base.size && (stamp.mtimeMs === base.mtimeMs || whole);
    return isSame ? 'same' : 'changed';
  }
  const checksums = yield* checksumsOfFile(base.path, base.size);
  if (!checksums || digestOf(checksums) !== base.digest) return 'changed';
  return stamp.size === base.size ? 'same' : 'grown';
}

/** Whether all that the edits leave of `source` is in the record's whole text, if it has one. */
export function leadsToWhole(source: ByteSource, { edits, whole }: Recovered): boolean {
  if (!whole) return true;
  let [kept, at] = [0, 0];
  const end = { from: source.size, to: source.size, insert: [] };
  for (const { from, to, insert } of [...edits, end]) {
    const part = readBytes(source, kept, from);
    if (Buffer.compare(part, whole.subarray(at, at + part.length)) !== 0) return false;
    at += part.length + insert.length;
    kept = to;
  }
  return at === whole.length;
}
