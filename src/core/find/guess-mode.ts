/** Ways to start that a search for text hardly ever does. */
const OPENINGS = [
  /^\.{0,2}\//,
  /^(for|let|some|every)\s+\$/,
  /^(map|array)\s*\{/,
  /^if\s*\(/,
  /^(child|descendant|descendant-or-self|self)::/,
  /^[a-z][a-z-]*\(\s*\.?\//,
  /^(fn|xs|map|array|math):[\w-]+\(/,
];
/** A comment, or a sequence or range of literals. */
const BRACKETED = /^\s*\((:|[\s(]*(-?[\d.]+\s*(to\b|,)|['"]))/;

/** Whether what was typed in a find box is meant as XPath, even if it is not finished. */
export function looksLikeXPath(text: string, functions: readonly { name: string }[]): boolean {
  const start = text.replace(/^[\s(]*/, '');
  return (
    BRACKETED.test(text) ||
    OPENINGS.some((opening) => opening.test(start)) ||
    functions.some(({ name }) => start.startsWith(`${name}(`))
  );
}
