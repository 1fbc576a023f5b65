import { readBytes, type ByteSource } from '../core/collections/byte-source';
import type { Splice } from '../core/diagnostics/diagnostic';
import { composeSplices } from '../core/edit/compose';
import { repair, type Repair } from '../core/edit/repair';
import { splicedSource } from '../core/edit/spliced-source';
import { readDeclaration, relabel } from '../core/encoding/declaration';
import { namesEncoding } from '../core/encoding/detect';
import { labelFor } from '../core/encoding/encoding-faults';
import { encodingNamed, UTF_8 } from '../core/encoding/encodings';
import { HEAD_BYTES, unitsAsText } from '../core/encoding/sniff';
import { stage, type Job } from '../core/job';
import type { ParseOptions } from '../core/parse/options';
import type { FileForm, Input } from './input';
import { parseOptionsFor } from './parse-options';

/** Works out the splices that mend an input. `saveSplices` writes them. */
export function* repairInput(input: Input, options: ParseOptions = {}): Job<Repair> {
  yield* stage(input.load(), 0, 2);
  const result = yield* stage(repair(input.source, parseOptionsFor(input, options)), 1, 2);
  if (!result.applied.some(({ code }) => code === 'malformed-declaration')) return result;
  const label = truthfulLabel(splicedSource(input.source, result.splices), input.form);
  return label ? { ...result, splices: composeSplices(result.splices, [...label]) } : result;
}

/** The scanner mends a declaration's syntax, but cannot know whether its label is then true. */
function truthfulLabel(repaired: ByteSource, form: FileForm): readonly Splice[] | undefined {
  const start = form.bom ? 3 : 0;
  const text = unitsAsText(readBytes(repaired, start, HEAD_BYTES), UTF_8);
  const declaration = readDeclaration(text, start);
  const actual = encodingNamed(form.encoding);
  const { label } = declaration;
  const isTrue = label === undefined ? form.bom || actual === UTF_8 : namesEncoding(label, actual);
  return isTrue ? undefined : relabel(declaration, labelFor(actual, form.bom), false).splices;
}
