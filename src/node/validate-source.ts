import { chunksOf } from '../core/collections/byte-source';
import type { Validation } from '../core/diagnostics/validation';
import { check } from '../core/library/check';
import { encodeKeepingFaults } from '../core/unicode/utf8';
import { localLoader } from './external-loader';
import type { FileSource } from './file-source';
import { type Input, openInput } from './input';
import type { ValidateOptions } from './schema/options';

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
  const { validateInput } = await import('./schema/validate');
  const input = inputOf(source);
  try {
    const validation = await validateInput(input, options);
    if (validation.verdict !== 'not-well-formed') return validation;
    const loadExternal = localLoader(input.path);
    const utf8 = chunksOf(input.source);
    return {
      ...validation,
      findings: check(utf8, { ...options, loadExternal, inputFaults: input.faults }),
    };
  } finally {
    input.close();
  }
}
