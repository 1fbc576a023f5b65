import type { Validation } from '../../../core/diagnostics/validation';
import type { FileDependencies } from '../../resources/dependencies';
import { attachInput, type InputDescriptor } from '../../resources/input';
import type { ValidateOptions } from '../../schemas/options';
import { Validator } from '../../schemas/validate';

/** Reports the files that it read, after a failure too, so that a change to one is noticed. */
export async function validateJob(
  { descriptor, options }: { descriptor: InputDescriptor; options: ValidateOptions },
  report: (read: FileDependencies) => void,
): Promise<Validation> {
  const validator = new Validator(options);
  try {
    return await validator.validate(attachInput(descriptor));
  } finally {
    report(validator.resolver.dependencies);
  }
}
