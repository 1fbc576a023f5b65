/** An edit that cannot be made. The message is for people. */
export class EditError extends Error {
  override readonly name = 'EditError';
}

/** The most that is moved, copied or sorted in one step. */
const MAX_SUBTREE_MB = 20;

export function requireSmall(bytes: number, what: string): void {
  if (bytes > MAX_SUBTREE_MB * 1e6)
    throw new EditError(`At most ${MAX_SUBTREE_MB} MB can be ${what} at once.`);
}
