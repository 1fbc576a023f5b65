import { parentPort, workerData } from 'node:worker_threads';
import type { Validation } from '../../core/diagnostics/validation';
import type { Dependencies } from '../resources/dependencies';
import { FileError, type FileErrorKind } from '../file-error';
import { attachInput, type InputDescriptor } from '../resources/input';
import type { ValidateOptions } from './options';
import { Validator } from './validate';

export interface Request {
  readonly descriptor: InputDescriptor;
  readonly options: ValidateOptions;
}

/** An error loses its class between threads, so a FileError goes as data. */
export type Reply = { dependencies: Dependencies } & (
  { validation: Validation } | { kind: FileErrorKind; message: string }
);

async function answer({ descriptor, options }: Request): Promise<Reply> {
  let dependencies: Dependencies = new Map();
  try {
    const validator = new Validator(options);
    ({ dependencies } = validator.resolver);
    return { validation: await validator.validate(attachInput(descriptor)), dependencies };
  } catch (error) {
    if (error instanceof FileError)
      return { kind: error.kind, message: error.message, dependencies };
    throw error;
  }
}

void answer(workerData as Request).then((reply) => parentPort?.postMessage(reply));
