import { InvalidArgumentError, Option, type Command } from 'commander';
import { harmless } from '../../core/diagnostics/terminal-text';
import { exportDocument, isFormatted, type ExportOptions } from '../../node/save/export';
import type { Input } from '../../node/resources/input';
import { isInPlace } from '../../node/save/output';
import { printDiagnostics, reportFindings } from '../findings';
import { expandPaths, type FileWork, targetOf, workOnFiles, writeBackTarget } from '../inputs';
import {
  addReadingOptions,
  encodingName,
  examples,
  readingOptions,
  type ReadingFlags,
} from '../options';
import { runWithProgress } from '../progress';
import { raiseStatus, Status } from '../status';
import { print, printError, STDERR } from '../terminal';

interface Flags extends ReadingFlags, Omit<ExportOptions, 'parse' | 'onlyIfWellFormed'> {
  readonly output?: string;
  readonly write?: boolean;
  readonly check?: boolean;
}

const MAX_INDENT = 16;
const FORMATTING_COST = 3;

function indentation(text: string): number | 'tab' {
  if (/^tabs?$/i.test(text)) return 'tab';
  if (/^\d+$/.test(text) && Number(text) <= MAX_INDENT) return Number(text);
  throw new InvalidArgumentError(`It must be "tab", or a number from 0 to ${MAX_INDENT}.`);
}

function lineEnd(text: string): string {
  if (/^(cr)?lf$/i.test(text)) return text.toLowerCase();
  throw new InvalidArgumentError('It must be "lf" or "crlf".');
}

function names(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...(text.match(/[^\s,]+/g) ?? [])];
}

export function define(command: Command): void {
  command
    .description('Indents or minifies. Only white space that is layout changes.')
    .argument('<FILE...>', 'the file; - is standard input. Several need --write or --check')
    .option('--indent <N|tab>', 'spaces for each level, or a tab (default: 2)', indentation)
    .addOption(new Option('--minify', 'remove the layout instead').conflicts('indent'))
    .addOption(
      new Option(
        '--keep-style',
        'indent as .editorconfig or the file does; keep blank lines and comments that end a line',
      ).conflicts('minify'),
    )
    .option('--encoding <NAME>', "convert to this encoding (default: the file's own)", encodingName)
    .option('--bom', 'start with a byte order mark, in a Unicode encoding')
    .option('--no-bom', 'start without one')
    .option('--eol <lf|crlf>', "line ends (default: the file's own)", lineEnd)
    .option('--preserve <NAME,...>', 'copy these elements as they are', names)
    .option('-o, --output <OUT>', 'write to this file, not to standard output')
    .addOption(new Option('--write', 'replace each file that has no errors').conflicts('output'))
    .addOption(
      new Option('--check', 'only list the files that would change').conflicts(['output', 'write']),
    )
    .addHelpText(
      'after',
      examples(
        'xylem format feed.xml --indent 4 -o tidy.xml',
        'xylem format --keep-style --write src/*.xml',
        'xylem format old.xml --minify --encoding UTF-8',
      ),
    )
    .action(run);
  addReadingOptions(command);
}

async function run(paths: readonly string[], flags: Flags, command: Command): Promise<void> {
  const files = await expandPaths(paths);
  if (files.length > 1 && !(flags.write ?? flags.check))
    command.error('error: several files need --write or --check; to name the output, use -o');
  await workOnFiles(files, { name: 'format', flags }, fileWork(flags));
}

export function fileWork(flags: Flags): FileWork {
  const { indent, minify, keepStyle, eol, preserve, encoding, bom } = flags;
  return {
    inputEncoding: flags.inputEncoding,
    cost: FORMATTING_COST,
    writesFiles: flags.write,
    async run(input) {
      const parse = await readingOptions(input, flags);
      const options = { indent, minify, keepStyle, eol, preserve, encoding, bom, parse };
      await (flags.check ? compare(input, options) : write(input, options, flags));
    },
  };
}

async function write(input: Input, options: ExportOptions, flags: Flags): Promise<void> {
  const target = flags.write ? writeBackTarget(input) : targetOf(flags.output);
  const inPlace = isInPlace(input, target);
  const job = exportDocument(input, target, { ...options, onlyIfWellFormed: inPlace });
  const result = await runWithProgress('Formatting', job, { printsMeanwhile: 'sink' in target });
  printDiagnostics(result.notes, input, STDERR);
  reportFindings(result.findings, input);
  if (!result.written && 'path' in target) {
    const outcome = inPlace ? 'was left as it is, because it has errors' : 'was not written';
    printError(`${harmless(target.path)} ${outcome}.\n`);
  }
}

async function compare(input: Input, options: ExportOptions): Promise<void> {
  const { findings, same } = await runWithProgress('Comparing', isFormatted(input, options));
  reportFindings(findings, input);
  if (same || findings.errorCount > 0) return;
  raiseStatus(Status.faulty);
  print(`${harmless(input.name)}: not formatted\n`);
}
