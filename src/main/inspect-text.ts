import { inspectCharacters, type CharacterInfo } from '../core/api/inspect-characters';
import { MAX_LISTED_CHARACTERS } from '../shared/queries';

/**
 * Not in the window, whose minifier would turn the keys of the table of names into identifiers:
 * a runtime refuses those with letters newer than itself.
 */
export async function inspectText(text: string, onlyMarked: boolean): Promise<CharacterInfo[]> {
  const characters: CharacterInfo[] = [];
  for (const info of await inspectCharacters(text)) {
    if (onlyMarked && !info.invisible && !info.unnormalized) continue;
    if (characters.push(info) === MAX_LISTED_CHARACTERS) break;
  }
  return characters;
}
