/**
 * The engine's one copy of a name, as it keeps for property keys. Two of these compare by address,
 * where names from separate readings would be compared letter by letter in every look-up.
 */
export function sharedName(name: string): string {
  return Object.keys({ [name]: true })[0];
}
