import { ChangeSet, ChangeSetBuilder } from '../change/change-set';
import { ByteBuffer } from '../text/byte-buffer';
import type { ByteSource } from '../text/byte-source';
import { NumberTable } from '../collections/table';
import { CODES, type DiagnosticCode } from '../diagnostics/codes';
import type { Diagnostic, Findings, Fix } from '../diagnostics/diagnostic';
import { type Job, stage } from '../job';
import { check } from '../scan/check';
import type { ParseOptions } from '../scan/options';
import { exampleOf, type FixExample } from './fix-example';
import { type Removal, RemovalFinder, wordsIn } from './removals';
import { moveFaults } from './move-faults';

/** What was done about one cause. */
export interface AppliedFixes {
  readonly code: DiagnosticCode;
  readonly title: string;
  count: number;
  /** How many of them invent or drop something. */
  guesses: number;
  /** The first few, and the first guess. */
  readonly examples: FixExample[];
  /** Every text with a word or a number in it that these fixes take out, each listed once. */
  readonly removals: Removal[];
  /** How many more there were, past the 1,000 different ones that are listed. */
  unlistedRemovals: number;
}

export interface Repair {
  /** Over the original bytes. */
  readonly changes: ChangeSet;
  readonly applied: AppliedFixes[];
  /** What a check finds once the changes are applied. */
  readonly remaining: Findings;
}

/** Which fixes to make. By default, those of all errors. */
export interface RepairScope {
  readonly only?: DiagnosticCode;
  readonly withoutGuesses?: boolean;
}

/** Fixes would make such a file well-formed, but not what anyone meant. */
const BEYOND_REPAIR: readonly DiagnosticCode[] = ['html-document', 'template', 'merge-conflict'];
/** What these fixes replace, they decode, so no word of it is lost. */
const DECODINGS: readonly DiagnosticCode[] = ['json-string', 'quoted-printable', 'mime-message'];
/** One fix can uncover another fault, or be put off because it overlaps another fix. */
const MAX_ROUNDS = 12;
const MAX_EXAMPLES = 3;
/** Fixes kept as objects for each cause, so that some are left to show when overlaps are dropped. */
const MAX_CANDIDATES = 16;

/** Applies every fix, checks the result, and goes on while that helps. */
export function* repair(
  source: ByteSource,
  options: ParseOptions = {},
  { only, withoutGuesses }: RepairScope = {},
): Job<Repair> {
  const applied = new Map<DiagnosticCode, AppliedFixes>();
  const removals = new RemovalFinder();
  let changes = ChangeSet.empty;
  let { inputFaults } = options;

  for (let round = 0; ; round++) {
    const fixes = new ProposedFixes(new Set(inputFaults?.flatMap(({ fix }) => fix ?? [])));
    const onDiagnostic = ({ code, fix, severity, line }: Diagnostic): void => {
      if (!fix || (withoutGuesses && fix.guess)) return;
      if (only ? code === only : severity === 'error') fixes.add(code, line, fix);
    };
    const current = changes.applyTo(source);
    const job = check(current, { ...options, inputFaults, onDiagnostic });
    const remaining = yield* stage(job, round, Math.max(2, round + 1));
    const isRefused = BEYOND_REPAIR.some((code) => code in remaining.countsByCode);
    if (fixes.count === 0 || isRefused || round === MAX_ROUNDS)
      return { changes, applied: [...applied.values()], remaining };

    const chosen = fixes.choose();
    fixes.tally(current, applied, removals);
    changes = changes.andThen(chosen);
    // The decoder's faults are not found again in the changed text, so they are carried over.
    const unmended = inputFaults?.filter(({ fix }) => !fix || !fixes.isChosen(fix));
    inputFaults = unmended && moveFaults(unmended, chosen.mapping);
  }
}

const ALL_CODES = Object.keys(CODES) as DiagnosticCode[];
const CODE_NUMBERS = new Map(ALL_CODES.map((code, number) => [code, number]));

// The columns of a fix, of a splice's range, and of its links. A fix's splices follow one another.
const [CODE, FLAGS, LINE] = [0, 1, 2];
const [FROM, TO] = [0, 1];
const [TEXT_END, FIX] = [0, 1];
const IS_GUESS = 1;
const IS_DROPPED = 2;

/** The fixes that one check has offered. They are rows of numbers, since there may be millions. */
class ProposedFixes {
  private readonly fixes = new NumberTable(Uint32Array, 3);
  private readonly splices = new NumberTable(Float64Array, 2);
  private readonly links = new NumberTable(Uint32Array, 2);
  private readonly text = new ByteBuffer();
  private isInOrder = true;
  /** By row: the fixes that may become examples, and those that were asked to be watched. */
  private readonly objects = new Map<number, Fix>();
  private readonly watchedRows = new Map<Fix, number>();
  /** By twice the code's number, plus one for guesses. */
  private readonly candidateCounts = new Uint8Array(2 * ALL_CODES.length);

  /** `isChosen` can answer for the `watched` fixes only. */
  constructor(private readonly watched: ReadonlySet<Fix>) {}

  get count(): number {
    return this.fixes.length;
  }

  add(code: DiagnosticCode, line: number, fix: Fix): void {
    const { fixes, splices, text } = this;
    const row = fixes.append();
    const codeNumber = CODE_NUMBERS.get(code) ?? 0;
    fixes.set(row, CODE, codeNumber);
    fixes.set(row, FLAGS, fix.guess ? IS_GUESS : 0);
    fixes.set(row, LINE, line);
    if (this.watched.has(fix)) this.watchedRows.set(fix, row);
    const kind = 2 * codeNumber + (fix.guess ? 1 : 0);
    if (this.candidateCounts[kind] < MAX_CANDIDATES) {
      this.candidateCounts[kind]++;
      this.objects.set(row, fix);
    }

    for (const { from, to, insert } of fix.splices) {
      const splice = splices.append();
      this.links.append();
      text.text(insert);
      splices.set(splice, FROM, from);
      splices.set(splice, TO, to);
      this.links.set(splice, TEXT_END, text.length);
      this.links.set(splice, FIX, row);
      if (splice > 0 && this.compare(splice - 1, splice) > 0) this.isInOrder = false;
    }
  }

  /** The splices in file order. Of two fixes that overlap, the later is dropped whole. */
  choose(): ChangeSet {
    const { fixes, splices } = this;
    const order = new Uint32Array(splices.length).map((_, index) => index);
    if (!this.isInOrder) order.sort((left, right) => this.compare(left, right));

    let reached = 0;
    for (const splice of order) {
      const fix = this.links.get(splice, FIX);
      if (splices.get(splice, FROM) < reached)
        fixes.set(fix, FLAGS, fixes.get(fix, FLAGS) | IS_DROPPED);
      if (!this.isDropped(fix)) reached = splices.get(splice, TO);
    }

    const builder = new ChangeSetBuilder(splices.length);
    for (const splice of order) {
      if (this.isDropped(this.links.get(splice, FIX))) continue;
      builder.add(splices.get(splice, FROM), splices.get(splice, TO), this.textOf(splice, splice));
    }
    return builder.finish();
  }

  isChosen(fix: Fix): boolean {
    const row = this.watchedRows.get(fix);
    return row !== undefined && !this.isDropped(row);
  }

  /** Adds the chosen fixes to `applied`. `source` is the text that they were found in. */
  tally(
    source: ByteSource,
    applied: Map<DiagnosticCode, AppliedFixes>,
    removals: RemovalFinder,
  ): void {
    const { fixes, splices } = this;
    removals.readFrom(source);
    for (let row = 0, end = 0; row < fixes.length; row++) {
      const first = end;
      while (end < splices.length && this.links.get(end, FIX) === row) end++;
      if (this.isDropped(row)) continue;

      const code = ALL_CODES[fixes.get(row, CODE)];
      const line = fixes.get(row, LINE);
      const isGuess = (fixes.get(row, FLAGS) & IS_GUESS) !== 0;
      let cause = applied.get(code);
      if (!cause) applied.set(code, (cause = newCause(code)));
      const wantsExample = cause.count < MAX_EXAMPLES || (isGuess && cause.guesses === 0);
      const fix = wantsExample ? this.objects.get(row) : undefined;
      if (fix) cause.examples.push(exampleOf(source, fix, line));
      cause.count++;
      if (isGuess) cause.guesses++;

      let keptWords: Set<string> | undefined;
      for (let splice = first; splice < end; splice++) {
        const range = { from: splices.get(splice, FROM), to: splices.get(splice, TO) };
        if (!removals.mayHoldWords(range)) continue;
        const insert = this.textOf(splice, splice);
        if (insert.length > 0 && DECODINGS.includes(code)) continue;
        keptWords ??= wordsIn(this.textOf(first, end - 1));
        removals.note(cause, line, range, insert, keptWords);
      }
    }
  }

  private compare(left: number, right: number): number {
    const { splices } = this;
    return (
      splices.get(left, FROM) - splices.get(right, FROM) ||
      splices.get(left, TO) - splices.get(right, TO) ||
      left - right
    );
  }

  private isDropped(fix: number): boolean {
    return (this.fixes.get(fix, FLAGS) & IS_DROPPED) !== 0;
  }

  private textOf(first: number, last: number): Uint8Array {
    const { text } = this;
    const from = first === 0 ? 0 : this.links.get(first - 1, TEXT_END);
    return text.bytes.subarray(from, this.links.get(last, TEXT_END));
  }
}

function newCause(code: DiagnosticCode): AppliedFixes {
  const { title } = CODES[code];
  return { code, title, count: 0, guesses: 0, examples: [], removals: [], unlistedRemovals: 0 };
}
