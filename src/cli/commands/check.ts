import type { Command } from 'commander';
import type { Findings } from '../../core/diagnostics/diagnostic';
import { harmlessJson } from '../../core/diagnostics/terminal-text';
import { checkInput } from '../../node/check-input';
import type { FileError } from '../../node/file-error';
import { printDiagnostics, printSummary } from '../findings';
import { forEachInput } from '../inputs';
import { addReadingOptions, examples, parseOptionsFrom, type ReadingFlags } from '../options';
import { runWithProgress } from '../progress';
import { raiseStatus, Status } from '../status';
import { print, STDOUT } from '../terminal';

interface Flags extends ReadingFlags {
  readonly json?: boolean;
  readonly microxml?: boolean;
}

export function define(command: Command): void {
  command
    .description('Says whether each file is well-formed XML, and explains every error.')
    .argument('<FILE...>', 'the files; - is standard input')
    .option('--json', 'print one line of JSON for each file')
    .option('--microxml', "hold the files to MicroXML's rules")
    .addHelpText('after', examples('xylem check feed.xml', 'xylem check --json data/*.xml.gz'))
    .action(run);
  addReadingOptions(command);
}

async function run(files: readonly string[], flags: Flags): Promise<void> {
  const { json, microxml, inputEncoding } = flags;
  const settings = {
    inputEncoding,
    streamOnly: json,
    onFailure: json ? printJsonFailure : undefined,
  };
  await forEachInput(files, settings, async (input, file) => {
    const checking = checkInput(input, { ...parseOptionsFrom(flags), microxml });
    const findings = await runWithProgress('Checking', checking);
    if (findings.errorCount > 0) raiseStatus(Status.faulty);
    if (json) {
      printJson(file, input.form.encoding, findings);
    } else {
      printDiagnostics(findings.diagnostics, input, STDOUT);
      printSummary(findings, input.name, STDOUT, microxml ? 'well-formed MicroXML' : undefined);
    }
  });
}

function printJson(file: string, encoding: string, findings: Findings): void {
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
  const wellFormed = errorCount === 0;
  print(`${harmlessJson({ file, encoding, wellFormed, valid: null, errorCount, diagnostics })}\n`);
}

/** A file that cannot be read keeps its line, so that lines and files stay in step. */
function printJsonFailure(file: string, error: FileError): void {
  const unknown = { encoding: null, wellFormed: null, valid: null, errorCount: 0, diagnostics: [] };
  print(`${harmlessJson({ file, ...unknown, error: error.message })}\n`);
}
