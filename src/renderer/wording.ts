import { counted } from '../core/diagnostics/wording';
import type { TreeRowKind } from '../core/view/tree-row';

export function byteSize(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  let value = bytes / 1000;
  const units = ['kB', 'MB', 'GB', 'TB'];
  while (value >= 999.5 && units.length > 1) {
    value /= 1000;
    units.shift();
  }
  return `${value.toFixed(value < 99.95 ? 1 : 0)} ${units[0]}`;
}

/** Messages start in lower case, for the terminal. Markup, and an attribute's name, keep theirs. */
export function sentence(message: string): string {
  return message.replace(/^(?!xml|[a-z]+ of <)[a-z](?=[a-z]*[ ,])/, (letter) =>
    letter.toUpperCase(),
  );
}

export const KIND_NAMES: Record<TreeRowKind, string> = {
  document: 'Document',
  element: 'Element',
  text: 'Text',
  comment: 'Comment',
  processingInstruction: 'Processing instruction',
  doctype: 'DOCTYPE',
  declaration: 'XML declaration',
};
