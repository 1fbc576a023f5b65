import { Encoder } from '../../core/encoding/encoder';
import { encodingNamed, UTF_8 } from '../../core/encoding/encodings';
import type { Job } from '../../core/job';
import { Comparison } from './comparison';
import { copyJob } from './copy-job';
import { exportDocument, type ExportOptions, type ExportResult } from './export';
import type { Input } from '../resources/input';
import { codecs } from '../libraries';
import { Spool } from '../resources/spool';

/** Finds out whether an export would give the document's own bytes, compression aside. */
export function* isFormatted(
  input: Input,
  options: ExportOptions,
): Job<ExportResult & { readonly same: boolean }> {
  yield* input.load();
  const encoding = encodingNamed(input.form.encoding);
  const encoded = new Spool();
  try {
    // A file with undecodable bytes has no such copy, and is never the same.
    if (encoding !== UTF_8 && !input.lossy) {
      const encoder = new Encoder(encoding, codecs, (bytes) => encoded.append(bytes));
      yield* copyJob(input.source, (bytes) => encoder.write(bytes));
      encoder.end();
    }
    const comparison = new Comparison(encoding === UTF_8 ? input.source : encoded);
    const result = yield* exportDocument(input, { sink: comparison.write }, options);
    return { ...result, same: comparison.same };
  } finally {
    encoded.close();
  }
}
