import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Validation } from '../../core/diagnostics/validation';
import type { Dependencies } from '../resources/dependencies';
import { FileError } from '../file-error';
import type { Input } from '../resources/input';
import type { ValidateOptions } from './options';
import type { Reply, Request } from './worker';
import workerPath from './worker?modulePath';

/**
 * The worker ends with the job, which is the only way to get libxml2's memory back. The files that
 * it read are added to `dependencies`.
 */
export async function validateOnWorker(
  input: Input,
  options: ValidateOptions = {},
  signal?: AbortSignal,
  dependencies?: Dependencies,
): Promise<Validation> {
  signal?.throwIfAborted();
  const workerData: Request = { descriptor: input.descriptor, options };
  const worker = new Worker(workerPath, { workerData });
  try {
    const [reply] = (await once(worker, 'message', { signal })) as [Reply];
    for (const [path, tag] of reply.dependencies) dependencies?.set(path, tag);
    if ('validation' in reply) return reply.validation;
    throw new FileError(reply.kind, reply.message);
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    await worker.terminate();
  }
}
