import { parentPort, workerData } from 'node:worker_threads';
import type { Validation } from '../../core/diagnostics/validation';
import { FileError, type FileErrorKind } from '../file-error';
import { attachInput, type InputDescriptor } from '../input';
import type { ValidateOptions } from './options';
import { Validator } from './validate';

export interface Request {
  readonly descriptor: InputDescriptor;
  readonly options: ValidateOptions;
}

/** An error loses its class between threads, so a FileError goes as data. */
export type Reply = { validation: Validation } | { kind: FileErrorKind; message: string };

async function answer({ descriptor, options }: Request): Promise<Reply> {
  try {
    return { validation: await new Validator(options).validate(attachInput(descriptor)) };
  } catch (error) {
    if (error instanceof FileError) return { kind: error.kind, message: error.message };
    throw error;
  }
}

void answer(workerData as Request).then((reply) => parentPort?.postMessage(reply));
