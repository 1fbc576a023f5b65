import { harmless } from '../core/diagnostics/terminal-text';
import { FileError } from '../node/file-error';
import { printError } from './terminal';

export const Status = {
  /** The document has errors, or `--check` found a difference. */
  faulty: 1,
  /** The job could not be done. */
  failed: 2,
} as const;

/** The exit status is the worst that any file earned. */
export function raiseStatus(status: (typeof Status)[keyof typeof Status]): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

export function reportFailure(error: unknown): void {
  raiseStatus(Status.failed);
  const message = error instanceof Error ? error.message : String(error);
  const lead = error instanceof FileError ? '' : 'This is a fault in Xylem itself: ';
  printError(`xylem: ${lead}${harmless(message)}\n`);
}
