import { compileRegex, escapeRegex } from '../text/regex';
import { Folding, type Leniency } from './folding';

/** One unit of a regular expression, with its quantifier. */
const ATOM =
  /(\\[pPu]\{[^}]*\}|\\u[\da-fA-F]{4}|\\x..|\\c.|\\k<[^>]*>|\\\d+|\\[^]|\[(?:\\[^]|[^\]\\])*\]|[^])([*+?]\??|\{[\d,]*\}\??)?/gu;

/** The longest text that every match of a regular expression holds; '' if none is certain. */
function requiredText(source: string): string {
  const runs = [''];
  let depth = 0;
  for (const [, atom, quantifier] of source.matchAll(ATOM)) {
    if (atom === '|' && depth === 0) return '';
    if (atom === '(') depth++;
    if (atom === ')') depth--;
    const literal = /^(?:\\([^\p{L}\p{N}])|([^\\^$.()[|]))$/u.exec(atom);
    const isCertain = literal && depth === 0 && (!quantifier || quantifier.startsWith('+'));
    if (isCertain) runs[runs.length - 1] += literal[1] ?? literal[2];
    if (!isCertain || quantifier) runs.push('');
  }
  return runs.reduce((longest, run) => (run.length > longest.length ? run : longest));
}

/** Finds text or a regular expression in a value. */
export class SearchPattern {
  /** Text that any value with a match holds, once both are folded by `Folding`. */
  readonly required: string;
  private readonly folding: Folding;
  private readonly regex: RegExp;

  constructor(pattern: string, isRegex: boolean, leniency: Leniency) {
    // Folding a regular expression's case would turn \D into \d, so its flag does that work.
    const folding = new Folding(isRegex ? { ...leniency, ignoreCase: false } : leniency);
    const source = isRegex
      ? pattern.replace(/(?<!\\)[a-zA-Z]?[^\0-\x7f]+/gu, (run) => escapeRegex(folding.fold(run)))
      : escapeRegex(folding.fold(pattern));
    const flags = isRegex && leniency.ignoreCase ? 'gmi' : 'gm';
    this.folding = folding;
    this.regex = compileRegex(source, flags);
    this.required = isRegex ? requiredText(source) : pattern;
  }

  /** Visits each match that is not empty, in order, by its UTF-16 indexes in `text`. */
  each(text: string, visit: (from: number, to: number) => void): void {
    const { regex, folding } = this;
    const folded = folding.fold(text);
    let place: ReturnType<Folding['placesIn']> | undefined;
    let reached = 0;
    regex.lastIndex = 0;
    for (let match; (match = regex.exec(folded));) {
      if (match[0] === '') {
        regex.lastIndex += (folded.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
        continue;
      }
      place ??= folding.placesIn(text);
      const from = place(match.index, false);
      const to = place(regex.lastIndex, true);
      // Two matches can lie in one character, as "s" does twice in ß. It is reported once.
      if (from < reached) continue;
      reached = to;
      visit(from, to);
    }
  }
}
