import { decodeHTMLStrict } from 'entities/decode';

/** The text of one of HTML's named references: `nbsp`, `eacute`. */
export function resolveHtmlEntity(name: string): string | undefined {
  const reference = `&${name};`;
  const text = decodeHTMLStrict(reference);
  return text === reference ? undefined : text;
}
