// ICU puts combining marks in order by insertion, so a megabyte of them on one letter takes it
// minutes. Marks that are in order already cost it nothing.

/** The two half-width sound marks are letters, which the compatibility forms turn into marks. */
const LONG_RUN = /[\p{M}\uff9e\uff9f]{64}/gu;
const RUN_END = /[^\p{M}\uff9e\uff9f]|$/gu;
/** Marks of the lowest and the highest combining class. */
const FIRST_MARK = '\u0334';
const LAST_MARK = '\u0345';

function goesAfter(mark: string, other: string): boolean {
  return (mark + other).normalize('NFD') !== mark + other;
}

/** Numbers that sort as the combining classes do. A mark that never moves has none. */
function ranksOf(marks: readonly string[]): Map<string, number> {
  const movable = [...new Set(marks)]
    .filter((mark) => goesAfter(mark, FIRST_MARK) || goesAfter(LAST_MARK, mark))
    .sort((one, other) => Number(goesAfter(one, other)) - Number(goesAfter(other, one)));
  let rank = 0;
  return new Map(
    movable.map((mark, at) => [mark, at > 0 && goesAfter(mark, movable[at - 1]) ? ++rank : rank]),
  );
}

function sortRun(run: string, form: 'NFD' | 'NFKD'): string {
  const marks = Array.from(Array.from(run, (mark) => mark.normalize(form)).join(''));
  const ranks = ranksOf(marks);
  let sorted = '';
  let byRank: (string | undefined)[] = [];
  for (const mark of marks) {
    const rank = ranks.get(mark);
    if (rank === undefined) {
      sorted += byRank.join('') + mark;
      byRank = [];
    } else {
      byRank[rank] = (byRank[rank] ?? '') + mark;
    }
  }
  return sorted + byRank.join('');
}

/** An equivalent text, in which each long run of marks is decomposed and in order. */
export function sortLongMarkRuns(text: string, form: 'NFD' | 'NFKD'): string {
  let sorted = '';
  let copied = 0;
  for (;;) {
    LONG_RUN.lastIndex = copied;
    const start = LONG_RUN.exec(text)?.index;
    if (start === undefined) return sorted + text.slice(copied);
    RUN_END.lastIndex = start;
    const end = RUN_END.exec(text)?.index ?? text.length;
    sorted += text.slice(copied, start) + sortRun(text.slice(start, end), form);
    copied = end;
  }
}
