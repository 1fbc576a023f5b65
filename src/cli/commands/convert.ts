import { type Command, Option } from 'commander';
import { harmless } from '../../core/diagnostics/terminal-text';
import { counted, grouped } from '../../core/diagnostics/wording';
import { CONVERSION_FORMATS, type WriteOptions } from '../../core/records/write-selection';
import type { XPathVersion } from '../../core/xpath/evaluate';
import { convertDocument, ConvertError, type ConvertResult } from '../../node/jobs/convert';
import type { Input } from '../../node/resources/input';
import { reportFindings } from '../findings';
import { targetOf, withInput } from '../inputs';
import {
  addReadingOptions,
  examples,
  readingOptions,
  type ReadingFlags,
  xpathOption,
} from '../options';
import { runWithProgress } from '../progress';
import { isTerminal, printError, STDERR } from '../terminal';
import { keepYoungHeapSmall } from '../young-heap';

const MAX_LISTED = 3;

interface Flags extends ReadingFlags, WriteOptions {
  readonly records?: string;
  readonly xpath?: XPathVersion;
  readonly output?: string;
}

export function define(command: Command): void {
  const format = new Option(
    '--to <FORMAT>',
    'json for the document; ndjson or csv for its records',
  );
  command
    .description('Writes a document as JSON, or its records as NDJSON or CSV.')
    .argument('<FILE>', 'the file; - is standard input')
    .addOption(format.choices(CONVERSION_FORMATS).makeOptionMandatory())
    .option('--records <PATH>', 'the elements that are records: a name, a path or an XPath')
    .addOption(xpathOption())
    .option('-o, --output <OUT>', 'write to this file')
    .option('--raw', "csv: put no ' before cells that a spreadsheet would run")
    .option('--bom', 'csv: start with a byte order mark, which Excel needs to read UTF-8')
    .option('--minify', 'json: write one line')
    .addHelpText(
      'after',
      examples(
        'xylem convert orders.xml --to csv -o orders.csv',
        'xylem convert orders.xml --to ndjson --records item',
        `xylem convert orders.xml --to json --records '//order[@status="open"]'`,
      ),
    )
    .action((file: string, flags: Flags) =>
      withInput(file, flags, (input) => convert(input, flags)),
    );
  addReadingOptions(command);
}

async function convert(input: Input, flags: Flags): Promise<void> {
  const { to, records, xpath, raw, bom, minify, threads } = flags;
  const options = {
    to,
    records,
    xpath,
    raw,
    bom,
    minify,
    threads,
    parse: await readingOptions(input, flags),
  };
  const target = targetOf(flags.output);
  keepYoungHeapSmall(input, threads);
  let result: ConvertResult;
  try {
    const job = convertDocument(input, target, options);
    result = await runWithProgress('Converting', job, { printsMeanwhile: 'sink' in target });
  } catch (error) {
    if (error instanceof ConvertError && error.findings) reportFindings(error.findings, input);
    throw error;
  }
  if (result.findings) reportFindings(result.findings, input);
  if (result.written) reportChoice(result, input.name);
  else if ('path' in target) printError(`${harmless(target.path)} was not written.\n`);
}

/** Says which records were guessed: always on a terminal, and elsewhere if some may be left out. */
function reportChoice({ records }: ConvertResult, name: string): void {
  if (records?.share === undefined) return;
  const { count, path, leftOut = [] } = records;
  const isPartial = records.share < 0.5;
  if (!isPartial && leftOut.length === 0 && !isTerminal(STDERR)) return;
  const share = isPartial ? `, ${Math.ceil(100 * records.share)}% of the document` : '';
  const choice = `${name}: ${counted(count, 'record')} at ${path}${share}`;
  const others = leftOut
    .toSorted((left, right) => right.count - left.count)
    .map((other) => `${grouped(other.count)} <${other.name}>`);
  const listed = [
    ...others.slice(0, MAX_LISTED),
    ...(others.length > MAX_LISTED ? ['and others'] : []),
  ];
  const advice =
    others.length === 0
      ? 'Use --records to choose others.'
      : `Left out beside them: ${listed.join(', ')}. --records '${path.replace(/[^/]+$/, '*')}' takes all.`;
  printError(`${harmless(`${choice}. ${advice}`)}\n`);
}
