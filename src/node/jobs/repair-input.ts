import { ChangeSet } from '../../core/change/change-set';
import type { ByteSource } from '../../core/text/byte-source';
import type { Splice } from '../../core/diagnostics/diagnostic';
import { repair, type Repair, type RepairScope } from '../../core/edit/repair';
import { relabel } from '../../core/encoding/declaration';
import { labelFor } from '../../core/encoding/encoding-faults';
import { encodingNamed } from '../../core/encoding/encodings';
import { stage, type Job } from '../../core/job';
import type { ParseOptions } from '../../core/scan/options';
import { declarationOf, isTruthful } from '../resources/edited-faults';
import type { FileForm, Input } from '../resources/input';
import { parseOptionsFor } from '../resources/parse-options';

/** Works out the changes that mend an input. `saveChanges` writes them. */
export function* repairInput(
  input: Input,
  options: ParseOptions = {},
  scope: RepairScope = {},
): Job<Repair> {
  yield* stage(input.load(), 0, 2);
  const result = yield* stage(repair(input.source, parseOptionsFor(input, options), scope), 1, 2);
  if (!result.applied.some(({ code }) => code === 'malformed-declaration')) return result;
  const label = truthfulLabel(result.changes.applyTo(input.source), input.form);
  return label ? { ...result, changes: result.changes.andThen(ChangeSet.of(label)) } : result;
}

/** The scanner mends a declaration's syntax, but cannot know whether its label is then true. */
function truthfulLabel(repaired: ByteSource, form: FileForm): readonly Splice[] | undefined {
  const declaration = declarationOf(repaired);
  if (isTruthful(declaration, form)) return undefined;
  return relabel(declaration, labelFor(encodingNamed(form.encoding), form.bom), false).splices;
}
