const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const pending = new Set<() => void>();
let listening = false;

function runAll(): void {
  for (const cleanUp of [...pending]) cleanUp();
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with a handler of its own has chosen not to end here.
  if (process.listenerCount(signal) > 1) return;
  runAll();
  listen(false);
  process.kill(process.pid, signal);
}

function listen(wanted: boolean): void {
  if (listening === wanted) return;
  listening = wanted;
  const method = wanted ? 'on' : 'off';
  process[method]('exit', runAll);
  for (const signal of SIGNALS) process[method](signal, onSignal);
}

/**
 * Runs `cleanUp` if the process exits or is interrupted before the returned function is called.
 * Handlers stay only that long, because with one installed Ctrl-C cannot stop a blocking read.
 */
export function cleanUpOnExit(cleanUp: () => void): () => void {
  listen(true);
  pending.add(cleanUp);
  return () => {
    if (!pending.delete(cleanUp)) return;
    // A signal that came meanwhile is delivered on the event loop's next full turn, or never.
    setImmediate(() => setImmediate(() => listen(pending.size > 0)));
  };
}
