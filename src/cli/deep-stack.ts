// V8's usual stack lets an XPath function call itself about a thousand times. Its size can be set
// only when Node starts, so a query that may recurse is given to a second process.

/** In kilobytes. Linux, macOS and Windows all give Node's main thread 8 MB. */
const DEEP_STACK = '--stack-size=6500';

export const hasDeepStack = (): boolean =>
  process.execArgv.some((flag) => /^--stack[-_]size/.test(flag));

/** Runs this same command again, and takes its exit status. False if it could not be started. */
export function rerunWithDeepStack(): Promise<boolean> {
  const args = [...process.execArgv, DEEP_STACK, ...process.argv.slice(1)];
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn(process.execPath, args, { stdio: 'inherit' });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  process.on('SIGINT', forward).on('SIGTERM', forward);
  return new Promise((resolve) => {
    const finish = (hasRun: boolean): void => {
      process.off('SIGINT', forward).off('SIGTERM', forward);
      resolve(hasRun);
    };
    child.on('error', () => finish(false));
    child.on('exit', (status, signal) => {
      finish(true);
      if (signal) process.kill(process.pid, signal);
      else process.exitCode = status ?? undefined;
    });
  });
}
