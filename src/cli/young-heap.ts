import { setFlagsFromString } from 'node:v8';
import { helperCount } from '../node/jobs/range-threads';
import type { Input } from '../node/resources/input';

/**
 * Over a long conversion, V8 grows each thread's space for new objects by about 20 MB, which saves no
 * time. The flag holds for the whole process, so only the command line sets it, and only with threads.
 */
export function keepYoungHeapSmall(input: Input, threads: number | undefined): void {
  if (helperCount(input, threads) > 0) setFlagsFromString('--semi-space-growth-factor=1');
}
