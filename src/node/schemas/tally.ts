import type { Fault } from '../../core/diagnostics/fault';
import { DiagnosticLog } from '../../core/diagnostics/log';
import type {
  AppliedSchema,
  NamedSchema,
  Validation,
  Verdict,
} from '../../core/diagnostics/validation';
import type { Position } from '../../core/diagnostics/diagnostic';
import { DEFAULT_LIMITS } from '../../core/scan/options';
import type { ByteRange } from '../../core/text/position';
import { OBSTACLE_CODES, type Obstacle } from './obstacle';
import type { ValidateOptions } from './options';

/** Gathers what each schema gave into one verdict. */
export class Tally {
  named: readonly NamedSchema[] = [];
  private readonly applied: AppliedSchema[] = [];
  private readonly failed: AppliedSchema[] = [];
  private readonly obstacles: Obstacle[] = [];
  private readonly faults = new Map<string, Fault>();

  constructor(
    private readonly locate: (offset: number) => Position,
    private readonly options: ValidateOptions,
  ) {}

  record(schemas: readonly AppliedSchema[], faults: readonly Fault[]): void {
    this.applied.push(...schemas);
    if (faults.length > 0) this.failed.push(...schemas);
    // Two schemas for one vocabulary find the same faults.
    const placeOf = ({ code, from }: Fault): string => `${code} ${from}`;
    const earlier = new Set(Array.from(this.faults.values(), placeOf));
    for (const fault of faults) if (!earlier.has(placeOf(fault))) this.note(fault);
  }

  obstruct(obstacle: Obstacle, range: ByteRange): void {
    const { verdict, message, help } = obstacle;
    this.obstacles.push(obstacle);
    this.note({ code: OBSTACLE_CODES[verdict], ...range, message, help });
  }

  note(fault: Fault): void {
    this.faults.set(`${fault.from} ${fault.message}`, fault);
  }

  /** One schema that fails settles it. For "valid", every schema must have been applied. */
  conclude(): Validation {
    const { applied, failed } = this;
    const obstacle = this.obstacles.at(0);
    if (failed.length > 0) return this.result('invalid', `not valid against ${listed(failed)}`);
    if (!obstacle) return this.result('valid', `valid against ${listed(applied)}`);
    const summary =
      applied.length === 0
        ? `not validated: ${obstacle.brief}`
        : `only partly validated: it fits ${listed(applied)}, but ${obstacle.brief}`;
    return this.result(obstacle.verdict, summary);
  }

  result(verdict: Verdict, summary: string): Validation {
    const { named, applied } = this;
    const most = this.options.limits?.maxDiagnostics ?? DEFAULT_LIMITS.maxDiagnostics;
    const log = new DiagnosticLog(this.locate, most);
    const inOrder = [...this.faults.values()].sort((left, right) => left.from - right.from);
    for (const fault of inOrder) log.add(fault);
    const valid = verdict === 'valid' || verdict === 'invalid' ? verdict === 'valid' : null;
    return { verdict, valid, summary, applied, named, findings: log.findings(false) };
  }
}

function listed(schemas: readonly AppliedSchema[]): string {
  return schemas
    .map(({ name, language, path }) => (path === undefined ? name : `${name} (${language})`))
    .join(' and ');
}
