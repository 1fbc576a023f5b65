import type { Validation } from '../core/diagnostics/validation';
import { finish } from '../core/job';
import { check } from '../core/scan/check';
import { encodeKeepingFaults } from '../core/text/unicode/utf8';
import type { FileSource } from './resources/file-source';
import { type Input, openInput } from './resources/input';
import { parseOptionsFor } from './resources/parse-options';
import type { ValidateOptions } from './schemas/options';

type Validated = string | Uint8Array | FileSource;

function inputOf(source: Validated): Input {
  if (typeof source === 'string')
    return openInput({ bytes: encodeKeepingFaults(source), name: 'input' }, { encoding: 'UTF-8' });
  if (source instanceof Uint8Array) return openInput({ bytes: source, name: 'input' });
  const { path, name } = source;
  return openInput(path === undefined ? { bytes: Buffer.concat([...source]), name } : { path });
}

/**
 * Validates against the schemas given, or else the local ones that the document names. Where it
 * is not well-formed, `findings` says why. The work is done on the calling thread.
 */
export async function validate(
  source: Validated,
  options: ValidateOptions = {},
): Promise<Validation> {
  const { Validator } = await import('./schemas/validate');
  const input = inputOf(source);
  try {
    const validator = new Validator(options);
    const validation = await validator.validate(input);
    if (validation.verdict !== 'not-well-formed') return validation;
    const loadExternal = validator.resolver.loaderFor(input.path);
    const checking = check(input.source, parseOptionsFor(input, { ...options, loadExternal }));
    return { ...validation, findings: finish(checking) };
  } finally {
    input.close();
  }
}
