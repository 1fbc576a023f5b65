/** At most `maxLength` UTF-16 units from the start, without half a character at the end. */
export function textStart(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : text.slice(0, maxLength).replace(/[\ud800-\udbff]$/, '');
}

/** The same, followed by an ellipsis if anything was left out. */
export function shortened(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : `${textStart(text, maxLength)}…`;
}
