import type { ByteSource } from '../collections/byte-source';
import { CODES, type DiagnosticCode } from '../diagnostics/codes';
import type { Diagnostic, Findings, Fix, Splice } from '../diagnostics/diagnostic';
import { type Job, stage } from '../job';
import { check } from '../parse/check';
import type { ParseOptions } from '../parse/options';
import { composeSplices } from './compose';
import { splicedSource } from './spliced-source';

/** What was done about one cause. */
export interface AppliedFixes {
  readonly code: DiagnosticCode;
  readonly title: string;
  count: number;
  /** How many of them invent or drop something. */
  guesses: number;
}

export interface Repair {
  /** Over the original bytes. */
  readonly splices: Splice[];
  readonly applied: AppliedFixes[];
  /** What a check finds once the splices are applied. */
  readonly remaining: Findings;
}

interface Proposal {
  readonly code: DiagnosticCode;
  readonly fix: Fix;
  isDropped: boolean;
}

/** One fix can uncover another fault, or be put off because it overlaps another fix. */
const MAX_ROUNDS = 12;

/** Applies every fix, checks the result, and goes on while that helps. */
export function* repair(source: ByteSource, options: ParseOptions = {}): Job<Repair> {
  const applied = new Map<DiagnosticCode, AppliedFixes>();
  let splices: Splice[] = [];
  let { inputFaults } = options;
  for (let round = 0; ; round++) {
    const proposals: Proposal[] = [];
    const onDiagnostic = ({ code, fix, severity }: Diagnostic): void => {
      if (fix && severity === 'error') proposals.push({ code, fix, isDropped: false });
    };
    const job = check(splicedSource(source, splices), { ...options, inputFaults, onDiagnostic });
    const remaining = yield* stage(job, round, Math.max(2, round + 1));
    const isWebPage = 'html-document' in remaining.countsByCode;
    if (proposals.length === 0 || isWebPage || round === MAX_ROUNDS)
      return { splices, applied: [...applied.values()], remaining };

    const chosen = withoutOverlaps(proposals);
    splices = round === 0 ? chosen : composeSplices(splices, chosen);
    inputFaults = inputFaults
      ?.filter(({ fix }) => !fix || proposals.some((one) => one.fix === fix && one.isDropped))
      .map((fault) => ({ ...fault, fix: undefined }));
    for (const { code, fix, isDropped } of proposals) {
      if (isDropped) continue;
      const cause = applied.get(code) ?? { code, title: CODES[code].title, count: 0, guesses: 0 };
      applied.set(code, cause);
      cause.count++;
      if (fix.guess) cause.guesses++;
    }
  }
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
