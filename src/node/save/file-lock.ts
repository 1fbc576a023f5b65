import { sleep } from '../resources/descriptor-io';
import { systemCode } from '../file-error';

const MAX_PAUSE_MS = 100;

/**
 * Repeats a call that Windows refuses because another program has the file open. Virus scanners
 * and search indexers open every new file for a moment. `codes` are the errors that can mean this.
 */
export function retryWhileLocked<Result>(
  call: () => Result,
  { patienceMs = 10_000, codes = ['EBUSY'] } = {},
): Result {
  const deadline = Date.now() + patienceMs;
  for (let pause = 2; ; pause = Math.min(MAX_PAUSE_MS, pause * 2)) {
    try {
      return call();
    } catch (error) {
      if (process.platform !== 'win32' || !codes.includes(systemCode(error) ?? '')) throw error;
      if (Date.now() >= deadline)
        throw Object.assign(new Error('The file is in use', { cause: error }), { code: 'EBUSY' });
      sleep(pause);
    }
  }
}
