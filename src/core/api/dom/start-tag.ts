// Edits of a well-formed start tag, which leave all its other characters as they are.
import { quoteValue } from './syntax';

const ATTRIBUTE = /([ \t\r\n]+)([^ \t\r\n=]+)([ \t\r\n]*=[ \t\r\n]*)("[^"]*"|'[^']*')/g;

export function writeTag(
  name: string,
  attributes: Iterable<{ name: string; value: string }>,
  isEmpty: boolean,
): string {
  let tag = `<${name}`;
  for (const { name, value } of attributes) tag += ` ${name}=${quoteValue(value)}`;
  return tag + (isEmpty ? '/>' : '>');
}

export function withAttribute(tag: string, name: string, value: string): string {
  let end = tag.search(/[ \t\r\n/>]/);
  let space = ' ';
  let quote = '"';
  for (const { 0: whole, 1: lead, 2: written, 4: literal, index } of tag.matchAll(ATTRIBUTE)) {
    end = index + whole.length;
    // A new attribute is set out as the last one is.
    space = lead;
    quote = literal[0];
    if (written === name)
      return tag.slice(0, end - literal.length) + quoteValue(value, quote) + tag.slice(end);
  }
  return `${tag.slice(0, end)}${space}${name}=${quoteValue(value, quote)}${tag.slice(end)}`;
}

export function withoutAttribute(tag: string, name: string): string {
  return tag.replace(ATTRIBUTE, (whole, _, written) => (written === name ? '' : whole));
}
