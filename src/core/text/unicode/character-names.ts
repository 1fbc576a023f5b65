// The tables take two megabytes, so this file is only ever imported dynamically.
import { unicodeReadableName } from 'unicode-name';

/** A control character goes by its alias, and a nameless one by a label: `<reserved-0378>`. */
export function characterName(character: string): string {
  return unicodeReadableName(character) ?? '';
}
