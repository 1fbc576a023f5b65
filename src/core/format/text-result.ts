/** What a text tool gives: the new text, or the first fault and where it is. */
export type TextResult =
  | { readonly ok: true; readonly text: string }
  | {
      readonly ok: false;
      readonly message: string;
      /** In UTF-16 code units from 0. */
      readonly index: number;
      readonly line: number;
      /** From 1, in code points. */
      readonly column: number;
    };

export function textFault(text: string, index: number, message: string): TextResult {
  let line = 1;
  let column = 1;
  let previous = '';
  for (const character of text.slice(0, index)) {
    if (character === '\r' || character === '\n') {
      if (previous + character !== '\r\n') line++;
      column = 1;
    } else {
      column++;
    }
    previous = character;
  }
  return { ok: false, message, index, line, column };
}
