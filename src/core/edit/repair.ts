import type { ByteSource } from '../collections/byte-source';
import { CODES, type DiagnosticCode } from '../diagnostics/codes';
import type { Diagnostic, Findings, Fix, Splice } from '../diagnostics/diagnostic';
import { type Job, stage } from '../job';
import { check } from '../parse/check';
import type { InputFault, ParseOptions } from '../parse/options';
import { composeSplices } from './compose';
import { exampleOf, type FixExample } from './fix-example';
import { moveFaults } from './move-faults';
import { PositionMap } from './position-map';
import { byteLength, splicedSource } from './spliced-source';

/** What was done about one cause. */
export interface AppliedFixes {
  readonly code: DiagnosticCode;
  readonly title: string;
  count: number;
  /** How many of them invent or drop something. */
  guesses: number;
  /** The first few, and the first guess. */
  readonly examples: FixExample[];
}

export interface Repair {
  /** Over the original bytes. */
  readonly splices: Splice[];
  readonly applied: AppliedFixes[];
  /** What a check finds once the splices are applied. */
  readonly remaining: Findings;
}

/** Which fixes to make. By default, those of all errors. */
export interface RepairScope {
  readonly only?: DiagnosticCode;
  readonly withoutGuesses?: boolean;
}

interface Proposal {
  readonly code: DiagnosticCode;
  readonly line: number;
  readonly fix: Fix;
  isDropped: boolean;
}

/** One fix can uncover another fault, or be put off because it overlaps another fix. */
const MAX_ROUNDS = 12;
const MAX_EXAMPLES = 3;

/** Applies every fix, checks the result, and goes on while that helps. */
export function* repair(
  source: ByteSource,
  options: ParseOptions = {},
  { only, withoutGuesses }: RepairScope = {},
): Job<Repair> {
  const applied = new Map<DiagnosticCode, AppliedFixes>();
  let splices: Splice[] = [];
  let { inputFaults } = options;
  for (let round = 0; ; round++) {
    const proposals: Proposal[] = [];
    const onDiagnostic = ({ code, fix, severity, line }: Diagnostic): void => {
      if (!fix || (withoutGuesses && fix.guess)) return;
      if (only ? code === only : severity === 'error')
        proposals.push({ code, line, fix, isDropped: false });
    };
    const current = splicedSource(source, splices);
    const job = check(current, { ...options, inputFaults, onDiagnostic });
    const remaining = yield* stage(job, round, Math.max(2, round + 1));
    const isWebPage = 'html-document' in remaining.countsByCode;
    if (proposals.length === 0 || isWebPage || round === MAX_ROUNDS)
      return { splices, applied: [...applied.values()], remaining };

    const chosen = withoutOverlaps(proposals);
    splices = round === 0 ? chosen : composeSplices(splices, chosen);
    if (inputFaults?.length) inputFaults = faultsLeft(inputFaults, proposals, chosen);
    for (const { code, line, fix, isDropped } of proposals) {
      if (isDropped) continue;
      const { title } = CODES[code];
      const cause = applied.get(code) ?? { code, title, count: 0, guesses: 0, examples: [] };
      if (cause.count < MAX_EXAMPLES || (fix.guess && cause.guesses === 0))
        cause.examples.push(exampleOf(current, fix, line));
      applied.set(code, cause);
      cause.count++;
      if (fix.guess) cause.guesses++;
    }
  }
}

function faultsLeft(
  faults: readonly InputFault[],
  proposals: readonly Proposal[],
  chosen: readonly Splice[],
): InputFault[] {
  const made = new Set(proposals.filter(({ isDropped }) => !isDropped).map(({ fix }) => fix));
  const map = new PositionMap(chosen.map((one) => ({ ...one, length: byteLength(one.insert) })));
  return moveFaults(
    faults.filter(({ fix }) => !fix || !made.has(fix)),
    map,
  );
}

/** The splices in file order. Of two fixes that overlap, the later is dropped whole. */
function withoutOverlaps(proposals: readonly Proposal[]): Splice[] {
  const all = proposals.flatMap((proposal) =>
    proposal.fix.splices.map((splice) => ({ splice, proposal })),
  );
  all.sort(
    (left, right) => left.splice.from - right.splice.from || left.splice.to - right.splice.to,
  );
  let reached = 0;
  for (const { splice, proposal } of all) {
    if (splice.from < reached) proposal.isDropped = true;
    if (!proposal.isDropped) reached = splice.to;
  }
  return all.filter(({ proposal }) => !proposal.isDropped).map(({ splice }) => splice);
}
