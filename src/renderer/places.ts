import type { Position } from '../core/diagnostics/diagnostic';
import type { Destination } from '../shared/contract';

/** An offset inside a character stands for its start. */
const MAX_CHARACTER_BYTES = 4;

/** Reads a whole number as people write and paste it: `1,204`, `1 204`, `0x4B4`. */
export function parseCount(text: string): number | undefined {
  const digits = text.replace(/[\s,_]/g, '');
  const value = /^(\d+|0x[\da-f]+)$/i.test(digits) ? Number(digits) : NaN;
  return Number.isSafeInteger(value) ? value : undefined;
}

/** Reads `LINE`, `LINE:COLUMN`, `:COLUMN` (on the current line) or `@OFFSET`. */
export function parsePlace(input: string, currentLine: number): Destination | undefined {
  const text = input.trim();
  if (text.startsWith('@')) {
    const offset = parseCount(text.slice(1));
    return offset === undefined ? undefined : { offset };
  }
  const parts = text.split(':');
  if (text === '' || parts.length > 2) return undefined;
  const line = parts[0] === '' ? currentLine : parseCount(parts[0]);
  if (!parts[1]) return line ? { line } : undefined;
  const column = parseCount(parts[1]);
  return line && column ? { line, column } : undefined;
}

/** Whether the position that was found for a place stops before it, for want of more text. */
export function fallsShort(position: Position, place: Destination, lineCount: number): boolean {
  if ('offset' in place) return place.offset - position.offset >= MAX_CHARACTER_BYTES;
  if (position.line < place.line) return true;
  return position.line >= lineCount && position.column < (place.column ?? 1);
}
