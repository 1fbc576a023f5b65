/** A regular expression that cannot be compiled. */
export class RegexError extends Error {
  readonly help = 'put \\ before a character such as ( [ { * + ? to match it as it is';
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** With Unicode on, JavaScript refuses the harmless escapes that people write, such as `\-`. */
export function compileRegex(source: string, flags: string): RegExp {
  const tolerant = source.replace(/\\([^])/gu, (escape, character: string) =>
    /[\p{L}\p{N}]/u.test(character)
      ? escape
      : `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`,
  );
  try {
    return new RegExp(tolerant, `${flags}u`);
  } catch (error) {
    const { message } = error as SyntaxError;
    const reason = message.slice(message.lastIndexOf(': ') + 2).toLowerCase();
    throw new RegexError(`the regular expression is not valid: ${reason}`);
  }
}
