// Finding the encoding of a document in EBCDIC, as appendix F of XML describes.
import { codePageOf, decodeByPage, EBCDIC_LF, EBCDIC_NL } from './code-pages';
import { encodingNamed, type Encoding } from './encodings';

const EBCDIC_LESS_THAN = 0x4c;
const ASCII_LESS_THAN = 0x3c;
/** The pages differ in "!", "[" and "]", and agree in all that a declaration needs. */
const COMMONEST = ['IBM037', 'IBM1047', 'IBM500'];

function textIn(head: Uint8Array, encoding: Encoding): string {
  return decodeByPage(head, codePageOf(encoding) ?? '');
}

/** The start of a file as text, if it is XML in EBCDIC. Only what the pages share can be trusted. */
export function ebcdicText(head: Uint8Array): string | undefined {
  if (head[0] !== EBCDIC_LESS_THAN || head.includes(ASCII_LESS_THAN)) return undefined;
  const text = textIn(head, encodingNamed('IBM037')).replaceAll('\x85', '\n');
  return /^<(\?xml|[!|](--|DOCTYPE)|[A-Za-z][\w:.-]*[\s/>])/.test(text) ? text : undefined;
}

/** For a file without a true label: the page in which the most markup reads right. */
export function guessEbcdicPage(head: Uint8Array): Encoding {
  const score = (page: Encoding): number =>
    textIn(head, page).match(/<!|\[CDATA\[|\]\s*>/g)?.length ?? 0;
  return COMMONEST.map(encodingNamed).reduce((best, page) =>
    score(page) > score(best) ? page : best,
  );
}

/**
 * No label tells whether lines end in LF or in NL. Read as U+0085, NL would be no white space in
 * XML 1.0. So it is the line feed of a file that has no LF, and whose first NL is not within text.
 */
export function withLineEnd(page: Encoding, head: Uint8Array): Encoding {
  const first = head.indexOf(EBCDIC_NL);
  if (page.label !== undefined || first < 0 || head.includes(EBCDIC_LF)) return page;
  const line = textIn(head.subarray(0, first), page).trimEnd();
  const isLayout = line.endsWith('>') || line.lastIndexOf('<') > line.lastIndexOf('>');
  return isLayout ? encodingNamed(`${page.name}-NL`) : page;
}
