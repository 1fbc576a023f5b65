import { EditError } from '../core/edit/edit';
import { FileError } from './file-error';

/** A sentence for the user. Bad input explains itself; anything else is a fault of Xylem's. */
export function describeFailure(error: unknown): string {
  if (error instanceof FileError || error instanceof EditError) return error.message;
  const reason = error instanceof Error ? error.message : String(error);
  return `Xylem could not finish this: ${reason}`;
}
