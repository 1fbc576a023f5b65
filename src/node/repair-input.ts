import type { ByteSource } from '../core/collections/byte-source';
import type { Splice } from '../core/diagnostics/diagnostic';
import { composeSplices } from '../core/edit/compose';
import { repair, type Repair, type RepairScope } from '../core/edit/repair';
import { splicedSource } from '../core/edit/spliced-source';
import { relabel } from '../core/encoding/declaration';
import { labelFor } from '../core/encoding/encoding-faults';
import { encodingNamed } from '../core/encoding/encodings';
import { stage, type Job } from '../core/job';
import type { ParseOptions } from '../core/parse/options';
import { declarationOf, isTruthful } from './edited-faults';
import type { FileForm, Input } from './input';
import { parseOptionsFor } from './parse-options';

/** Works out the splices that mend an input. `saveSplices` writes them. */
export function* repairInput(
  input: Input,
  options: ParseOptions = {},
  scope: RepairScope = {},
): Job<Repair> {
  yield* stage(input.load(), 0, 2);
  const result = yield* stage(repair(input.source, parseOptionsFor(input, options), scope), 1, 2);
  if (!result.applied.some(({ code }) => code === 'malformed-declaration')) return result;
  const label = truthfulLabel(splicedSource(input.source, result.splices), input.form);
  return label ? { ...result, splices: composeSplices(result.splices, [...label]) } : result;
}

/** The scanner mends a declaration's syntax, but cannot know whether its label is then true. */
function truthfulLabel(repaired: ByteSource, form: FileForm): readonly Splice[] | undefined {
  const declaration = declarationOf(repaired);
  if (isTruthful(declaration, form)) return undefined;
  return relabel(declaration, labelFor(encodingNamed(form.encoding), form.bom), false).splices;
}
