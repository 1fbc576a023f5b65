import type { Job, Progress } from '../core/job';
import { runJob } from '../node/jobs/run-job';
import { canRedraw, isTerminal, setStatusLine, STDERR, STDOUT } from './terminal';

const QUIET_MS = 500;
const REDRAW_MS = 100;

let signal: AbortSignal | undefined;

/** On a worker, which Ctrl-C does not reach. */
export function cancelJobsWith(cancelling: AbortSignal): void {
  signal = cancelling;
}

/** Runs a job, showing its progress on a terminal once it has taken long enough to wonder. */
export async function runWithProgress<Result>(
  verb: string,
  job: Job<Result>,
  { printsMeanwhile = false } = {},
): Promise<Result> {
  let nextDraw = Date.now() + QUIET_MS;
  const onProgress = ({ done, total }: Progress): void => {
    if (Date.now() < nextDraw) return;
    const visible = canRedraw(STDERR) && !(printsMeanwhile && isTerminal(STDOUT));
    nextDraw = visible ? Date.now() + REDRAW_MS : Infinity;
    const amount =
      total > 0 ? `${Math.floor((100 * done) / total)}%` : `${Math.floor(done / 1e6)} MB`;
    if (visible) setStatusLine(`${verb}… ${amount}`);
  };
  try {
    return await runJob(job, { onProgress, signal });
  } finally {
    setStatusLine('');
  }
}
