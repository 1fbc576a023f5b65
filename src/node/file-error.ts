export type FileErrorKind =
  | 'missing'
  | 'denied'
  | 'folder'
  | 'too-large'
  | 'damaged'
  | 'changed'
  | 'no-space'
  | 'encoding'
  | 'content'
  | 'other';

/** A job that could not be done, for a reason outside the program. The message is for people. */
export class FileError extends Error {
  override readonly name = 'FileError';

  constructor(
    readonly kind: FileErrorKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

const CAUSES: Readonly<Record<string, readonly [FileErrorKind, string]>> = {
  ENOENT: ['missing', 'there is no such file'],
  ENOTDIR: ['missing', 'part of its path is a file, not a folder'],
  ENAMETOOLONG: ['other', 'its name is too long'],
  ELOOP: ['other', 'its symbolic links form a loop'],
  EACCES: ['denied', 'permission is denied'],
  EPERM: ['denied', 'permission is denied'],
  EROFS: ['denied', 'the disk is read-only'],
  EBUSY: ['denied', 'another program is using it'],
  EISDIR: ['folder', 'it is a folder, not a file'],
  ENOSPC: ['no-space', 'there is no space left on the disk'],
  EDQUOT: ['no-space', 'the disk quota is used up'],
  EFBIG: ['too-large', 'it would be larger than this disk or account allows'],
  EMFILE: ['other', 'too many files are open'],
  EIO: ['other', 'the disk reported an input/output error'],
  EBADF: ['other', 'it is not open'],
  ENXIO: ['other', 'it is a socket or a missing device, not a file'],
  EPIPE: ['other', 'the program that was reading it has ended'],
};

export function systemCode(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** Whether a write failed because the program that was reading has ended. */
export function isClosedPipe(error: unknown): boolean {
  const code = systemCode(error instanceof FileError ? error.cause : error);
  return code === 'EPIPE' || code === 'ECONNRESET' || code === 'EOF';
}

export function causeOf(error: unknown): readonly [FileErrorKind, string] {
  const message = error instanceof Error ? error.message : String(error);
  return CAUSES[systemCode(error) ?? ''] ?? ['other', message];
}

/** Explains a failed system call. `action` follows "Cannot": `read a.xml`. */
export function explain(error: unknown, action: string): FileError {
  if (error instanceof FileError) return error;
  const [kind, cause] = causeOf(error);
  return new FileError(kind, `Cannot ${action}: ${cause}.`, { cause: error });
}

/** Runs system calls, and explains the one that fails. */
export function attempt<Result>(action: string, calls: () => Result): Result {
  try {
    return calls();
  } catch (error) {
    throw explain(error, action);
  }
}

/** For a call that some systems or accounts cannot make, and that the job can do without. */
export function ifPossible<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}
