import { diffArrays } from 'diff';

/** The search takes time in the square of this. */
const MAX_EDIT_LENGTH = 1000;

/** A part of a text that is kept or replaced as a whole: one character, or all that a reference gives. */
export interface Atom {
  readonly text: string;
  /** True where typing `text` again would be written differently, as for a reference. */
  readonly isSpecial: boolean;
}

/** The atoms from `from` up to `to` give way to `insert`. */
export interface Hunk {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** The fewest changes that turn the text of `atoms` into `text`. No atom may be empty. */
export function hunksBetween(atoms: readonly Atom[], text: string): Hunk[] {
  const whole = trimmed(atoms, { from: 0, to: atoms.length, insert: text });
  const phrases = phrasesOf(atoms);
  const isOneChange = whole.from === whole.to || whole.insert === '';
  const hunks = isOneChange
    ? [whole]
    : (search(atoms, text, phrases) ?? aroundSpecial(atoms, whole));
  return hunks
    .map((hunk) => trimmed(atoms, hunk))
    .filter(({ from, to, insert }) => from < to || insert !== '');
}

function trimmed(atoms: readonly Atom[], { from, to, insert }: Hunk): Hunk {
  let [start, end] = [0, insert.length];
  while (from < to && insert.startsWith(atoms[from].text, start))
    start += atoms[from++].text.length;
  for (; from < to; end -= atoms[--to].text.length) {
    const last = atoms[to - 1].text;
    if (end - last.length < start || !insert.endsWith(last, end)) break;
  }
  return { from, to, insert: insert.slice(start, end) };
}

type Phrases = ReadonlyMap<string, readonly string[]>;

/** The texts of atoms that are longer than one unit, by their first, with the longest in front. */
function phrasesOf(atoms: readonly Atom[]): Phrases {
  const texts = new Set(atoms.map(({ text }) => text).filter(({ length }) => length > 1));
  const phrases = new Map<string, string[]>();
  for (const text of [...texts].sort((one, other) => other.length - one.length))
    phrases.set(text[0], [...(phrases.get(text[0]) ?? []), text]);
  return phrases;
}

function tokenAt(text: string, at: number, phrases: Phrases): string {
  const phrase = phrases.get(text[at])?.find((one) => text.startsWith(one, at));
  return phrase ?? String.fromCodePoint(text.codePointAt(at) ?? 0);
}

/** Both texts are cut into tokens alike, so that a phrase is found again wherever it has moved to. */
function search(atoms: readonly Atom[], text: string, phrases: Phrases): Hunk[] | undefined {
  const former = atoms.map((atom) => atom.text).join('');
  const before: string[] = [];
  /** The first atom of each token in `before`. */
  const starts: number[] = [];
  for (let atom = 0, at = 0; atom < atoms.length;) {
    const { length } = tokenAt(former, at, phrases);
    starts.push(atom);
    let token = atoms[atom++].text;
    if (token.length === 1)
      while (token.length < length && atoms[atom]?.text.length === 1) token += atoms[atom++].text;
    before.push(token);
    at += token.length;
  }
  starts.push(atoms.length);
  const after: string[] = [];
  for (let at = 0; at < text.length; at += after[after.length - 1].length)
    after.push(tokenAt(text, at, phrases));

  const changes = diffArrays(before, after, { maxEditLength: MAX_EDIT_LENGTH });
  if (!changes) return undefined;
  const hunks: Hunk[] = [];
  let [token, from, insert] = [0, 0, ''];
  for (const { added, removed, value } of changes) {
    if (added) insert += value.join('');
    else if (removed) token += value.length;
    else {
      hunks.push({ from, to: starts[token], insert });
      token += value.length;
      [from, insert] = [starts[token], ''];
    }
  }
  return [...hunks, { from, to: atoms.length, insert }];
}

/** For texts that differ too much to be searched: keeps each special atom whose text is still there. */
function aroundSpecial(atoms: readonly Atom[], whole: Hunk): Hunk[] {
  const hunks: Hunk[] = [];
  const gone = new Set<string>();
  let [from, taken] = [whole.from, 0];
  for (let atom = from; atom < whole.to; atom++) {
    const { text, isSpecial } = atoms[atom];
    if (!isSpecial || gone.has(text)) continue;
    const found = whole.insert.indexOf(text, taken);
    if (found < 0) gone.add(text);
    else {
      hunks.push({ from, to: atom, insert: whole.insert.slice(taken, found) });
      [from, taken] = [atom + 1, found + text.length];
    }
  }
  return [...hunks, { from, to: whole.to, insert: whole.insert.slice(taken) }];
}
