import { quoted } from '../../diagnostics/wording';
import { isName, isQualifiedName } from '../../text/characters';
import { escapeXml } from '../../format/escape';

/** A change that would make the tree something XML cannot hold. The tree is left as it was. */
export class DomError extends Error {
  override readonly name = 'DomError';
}

const PLAIN_TEXT = /^[\t\n\r\x20-\uD7FF]*$/;

export function vetName(name: string, what: string): string {
  if (isQualifiedName(name)) return name;
  throw new DomError(`${quoted(name)} cannot be the name of ${what}.`);
}

/** Entities and instructions have no prefixes. */
export function vetPlainName(name: string, what: string): string {
  if (isName(name) && !name.includes(':')) return name;
  throw new DomError(`${quoted(name)} cannot be the name of ${what}.`);
}

export function vetText(text: string): string {
  if (typeof text !== 'string') throw new DomError(`Text must be a string, not ${typeof text}.`);
  const result = PLAIN_TEXT.test(text) ? undefined : escapeXml(text);
  if (result?.ok === false) throw new DomError(`${result.message}.`);
  return text;
}

/** Quotes a public or system identifier, in which a quote cannot be escaped. */
export function quoteLiteral(text: string): string {
  if (!vetText(text).includes('"')) return `"${text}"`;
  if (!text.includes("'")) return `'${text}'`;
  throw new DomError('An identifier cannot hold both kinds of quote.');
}
