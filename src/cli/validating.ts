import type { DiagnosticCode } from '../core/diagnostics/codes';
import type { Findings } from '../core/diagnostics/diagnostic';
import { mergeFindings } from '../core/diagnostics/log';
import { paint } from '../core/diagnostics/report';
import { harmless } from '../core/diagnostics/terminal-text';
import type { Validation } from '../core/diagnostics/validation';
import type { ExternalLoader } from '../core/scan/options';
import type { Input } from '../node/resources/input';
import { NOT_WELL_FORMED, Validator } from '../node/schemas/validate';
import { printSummary } from './findings';
import { parseOptionsFrom, type ReadingFlags } from './options';
import { raiseStatus, Status } from './status';
import { hasColour, print, STDOUT } from './terminal';

export interface SchemaFlags extends ReadingFlags {
  readonly validate?: boolean;
  readonly schema?: readonly string[];
}

export interface Validated extends Pick<Validation, 'verdict' | 'valid' | 'summary' | 'applied'> {
  /** The findings of validation and of well-formedness together. */
  readonly findings: Findings;
  printSummary(): void;
}

/** What `check` does with schemas and catalogs. Plain `check` never loads this file. */
export class Validating {
  private readonly validator: Validator;

  constructor(flags: SchemaFlags) {
    const { schema: schemas, catalog: catalogs, useFilesBeside } = flags;
    this.validator = new Validator({
      ...parseOptionsFrom(flags),
      schemas,
      catalogs,
      useFilesBeside,
    });
  }

  loaderFor(input: Input): ExternalLoader {
    return this.validator.resolver.loaderFor(input.path);
  }

  async validate(input: Input, parsed: Findings): Promise<Validated> {
    if (parsed.errorCount > 0) {
      return {
        verdict: 'not-well-formed',
        valid: null,
        summary: NOT_WELL_FORMED,
        applied: [],
        findings: parsed,
        printSummary: () => printSummary(parsed, `${input.name}: ${NOT_WELL_FORMED}`, STDOUT),
      };
    }
    const validation = await this.validator.validate(input);
    const { valid, summary } = validation;
    if (valid !== true) raiseStatus(valid === false ? Status.faulty : Status.failed);
    const findings = mergeFindings(without(parsed, superseded(validation)), validation.findings);
    return {
      ...validation,
      findings,
      printSummary() {
        if (valid) printSummary(findings, input.name, STDOUT, `well-formed, ${summary}`);
        else if (valid === false) printSummary(findings, `${input.name}: ${summary}`, STDOUT);
        else {
          const verdict = paint(harmless(summary), 'error', hasColour(STDOUT));
          print(`${harmless(input.name)}: well-formed, but ${verdict}\n`);
        }
      },
    };
  }
}

/** The parser's remarks on which validation has had the last word. */
function superseded({ applied, verdict }: Validation): DiagnosticCode[] {
  if (applied.some(({ language }) => language === 'DTD'))
    return ['dtd-not-read', 'unresolved-entity'];
  return verdict === 'schema-not-read' ? ['dtd-not-read'] : [];
}

function without(findings: Findings, codes: readonly DiagnosticCode[]): Findings {
  const dropped = codes.includes('unresolved-entity') && findings.countsByCode['unresolved-entity'];
  return {
    ...findings,
    diagnostics: findings.diagnostics.filter(({ code }) => !codes.includes(code)),
    warningCount: findings.warningCount - (dropped || 0),
  };
}
