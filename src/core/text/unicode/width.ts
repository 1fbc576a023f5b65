import { eastAsianWidth } from 'get-east-asian-width';

/** How many cells of a monospaced grid the text takes. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}
