import { foldCase, toLowerCase, toUpperCase } from './case';
import { normalize } from './normalize';
import { toTitleCase } from './title-case';

export type TextOperation = 'upper' | 'lower' | 'title' | 'fold' | 'nfc' | 'nfd' | 'nfkc' | 'nfkd';

/** What `xylem text` and the window's text tools can do to a text. */
export const TEXT_OPERATIONS: Readonly<
  Record<TextOperation, (text: string, locale?: string) => string>
> = {
  upper: toUpperCase,
  lower: toLowerCase,
  title: toTitleCase,
  fold: foldCase,
  nfc: (text) => normalize(text, 'NFC'),
  nfd: (text) => normalize(text, 'NFD'),
  nfkc: (text) => normalize(text, 'NFKC'),
  nfkd: (text) => normalize(text, 'NFKD'),
};
