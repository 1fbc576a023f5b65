import type { Command } from 'commander';
import type { Findings } from '../../core/diagnostics/diagnostic';
import { harmlessJson } from '../../core/diagnostics/terminal-text';
import { checkInput } from '../../node/jobs/check-input';
import type { FileError } from '../../node/file-error';
import { printDiagnostics, printSummary } from '../findings';
import { expandPaths, type FileWork, workOnFiles } from '../inputs';
import {
  addReadingOptions,
  examples,
  parseOptionsFrom,
  repeated,
  resolvesAddresses,
} from '../options';
import { runWithProgress } from '../progress';
import { raiseStatus, Status } from '../status';
import { print, STDOUT } from '../terminal';
import type { SchemaFlags, Validated } from '../validating';

interface Flags extends SchemaFlags {
  readonly json?: boolean;
  readonly microxml?: boolean;
}

const VALIDATION_COST = 20;

export function define(command: Command): void {
  command
    .description('Says whether each file is well-formed XML, and explains every error.')
    .argument('<FILE...>', 'the files; - is standard input')
    .option('--json', 'print one line of JSON for each file')
    .option('--microxml', "hold the files to MicroXML's rules")
    .option('--validate', 'also validate against the schemas that each file names')
    .option('--schema <FILE>', 'validate against this DTD, XSD or RELAX NG file instead', repeated)
    .addHelpText(
      'after',
      examples(
        'xylem check feed.xml',
        'xylem check --json data/*.xml.gz',
        'xylem check --schema orders.xsd orders.xml',
      ),
    )
    .action(run);
  addReadingOptions(command);
}

async function run(paths: readonly string[], flags: Flags): Promise<void> {
  const work = await fileWork(flags);
  await workOnFiles(await expandPaths(paths), { name: 'check', flags }, work);
}

export async function fileWork(flags: Flags): Promise<FileWork> {
  const { json, microxml, inputEncoding } = flags;
  const validates = flags.validate ?? flags.schema !== undefined;
  const schemas =
    validates || resolvesAddresses(flags)
      ? new (await import('../validating')).Validating(flags)
      : undefined;
  const check: FileWork['run'] = async (input, file, threads) => {
    const loader = schemas && { loadExternal: schemas.loaderFor(input) };
    const checking = checkInput(
      input,
      { ...parseOptionsFrom(flags), ...loader, microxml },
      threads,
    );
    const findings = await runWithProgress('Checking', checking);
    if (findings.errorCount > 0) raiseStatus(Status.faulty);
    const validated = validates ? await schemas?.validate(input, findings) : undefined;
    if (json) {
      printJson(file, input.form.encoding, findings, validated);
    } else {
      printDiagnostics((validated?.findings ?? findings).diagnostics, input, STDOUT);
      if (validated) validated.printSummary();
      else
        printSummary(findings, input.name, STDOUT, microxml ? 'well-formed MicroXML' : undefined);
    }
  };
  return {
    inputEncoding,
    streamOnly: json && !validates,
    cost: validates ? VALIDATION_COST : 1,
    splitsFiles: !validates,
    run: check,
    onFailure: json ? printJsonFailure : undefined,
  };
}

function printJson(file: string, encoding: string, parsed: Findings, validated?: Validated): void {
  const findings = validated?.findings ?? parsed;
  const { errorCount } = findings;
  const diagnostics = findings.diagnostics.map(
    ({ severity, code, message, help, line, column, offset }) => ({
      severity,
      code,
      message,
      help,
      line,
      column,
      offset,
    }),
  );
  const verdicts = {
    wellFormed: parsed.errorCount === 0,
    valid: validated?.valid ?? null,
    ...(validated && { verdict: validated.verdict, schemas: validated.applied }),
  };
  print(`${harmlessJson({ file, encoding, ...verdicts, errorCount, diagnostics })}\n`);
}

/** A file that cannot be read keeps its line, so that lines and files stay in step. */
function printJsonFailure(file: string, error: FileError): void {
  const unknown = { encoding: null, wellFormed: null, valid: null, errorCount: 0, diagnostics: [] };
  print(`${harmlessJson({ file, ...unknown, error: error.message })}\n`);
}
