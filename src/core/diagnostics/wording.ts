// Small pieces that many messages share.

const MAX_QUOTED_LENGTH = 48;

/** Document text, made short enough and flat enough to stand in a message. */
export function clip(text: string): string {
  if (text.length <= MAX_QUOTED_LENGTH && !/\s/.test(text)) return text;
  const start = text.slice(0, 4 * MAX_QUOTED_LENGTH).replace(/[ \t\r\n]+/g, ' ');
  if (start.length <= MAX_QUOTED_LENGTH) return start;
  return `${Array.from(start)
    .slice(0, MAX_QUOTED_LENGTH - 1)
    .join('')}…`;
}

export function quoted(text: string): string {
  return text === '"' ? `'"'` : `"${clip(text)}"`;
}

/** A whole number, with commas. Not by `Intl`, which is slow to start. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}
