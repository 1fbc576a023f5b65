/** A change that would make the tree something XML cannot hold. The tree is left as it was. */
export class DomError extends Error {
  override readonly name = 'DomError';
}
