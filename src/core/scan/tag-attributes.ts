import { encodeUtf8 } from '../text/unicode/utf8';
import { LESS_THAN, SLASH } from '../text/ascii';
import type { Dtd } from './dtd/dtd';
import type { Input } from './input';
import { readStartTag, type WrittenAttribute } from './syntax/start-tag';

/** Reads again the start tag at `from`, which the scanner took for an element called `name`. */
export function rereadStartTag(
  input: Input,
  from: number,
  name: string,
): { end: number; attributes: readonly WrittenAttribute[] } {
  // Recovery accepts a start tag that has lost its "<", or that has gained a "/".
  const lessThan =
    input.at(from) !== LESS_THAN ? from - 1 : input.at(from + 1) === SLASH ? from + 1 : from;
  const tag = readStartTag(input, lessThan);
  if (tag.name === name) return tag;
  const runsIntoText = tag.name.startsWith(name);
  return { end: runsIntoText ? tag.from + encodeUtf8(name).length : tag.end, attributes: [] };
}

/** The attributes that the DTD adds to an element which has only those in `written`. */
export function defaultAttributes(
  dtd: Dtd,
  element: string,
  written: readonly { readonly name: string }[],
): { name: string; value: string }[] {
  const definitions = dtd.attributes.get(element);
  if (!definitions) return [];
  const present = new Set(written.map(({ name }) => name));
  const defaults: { name: string; value: string }[] = [];
  for (const [name, { defaultValue: value }] of definitions) {
    if (value !== undefined && !present.has(name)) defaults.push({ name, value });
  }
  return defaults;
}
