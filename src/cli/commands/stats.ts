import type { Command } from 'commander';
import { harmless, harmlessJson } from '../../core/diagnostics/terminal-text';
import { counted, grouped } from '../../core/diagnostics/wording';
import { type StructureSummary, summarize } from '../../core/records/summary';
import { widthOf } from '../../core/text/unicode/width';
import { recordHelpers } from '../../node/jobs/record-parts';
import type { Input } from '../../node/resources/input';
import { parseOptionsFor } from '../../node/resources/parse-options';
import { reportFindings } from '../findings';
import { withInput } from '../inputs';
import { addReadingOptions, examples, readingOptions, type ReadingFlags } from '../options';
import { runWithProgress } from '../progress';
import { flushOutput, print } from '../terminal';
import { keepYoungHeapSmall } from '../young-heap';

interface Flags extends ReadingFlags {
  readonly json?: boolean;
}

/** The widest that the column of paths gets. A longer path shifts only its own samples. */
const MAX_PATH_COLUMN = 56;
const MAX_SAMPLE_CHARACTERS = 24;

export function define(command: Command): void {
  command
    .description('Lists each path with its count, attributes and sample values.')
    .argument('<FILE>', 'the file; - is standard input')
    .option('--json', 'print one line of JSON')
    .addHelpText('after', examples('xylem stats orders.xml', 'xylem stats orders.xml --json'))
    .action((file: string, flags: Flags) =>
      withInput(file, flags, (input) => printStats(input, file, flags)),
    );
  addReadingOptions(command);
}

async function printStats(input: Input, file: string, flags: Flags): Promise<void> {
  await runWithProgress('Reading', input.load());
  const options = parseOptionsFor(input, await readingOptions(input, flags));
  keepYoungHeapSmall(input, flags.threads);
  const job = summarize(input.source, options, recordHelpers(input, flags.threads));
  const { summary, findings } = await runWithProgress('Reading', job);
  const { encoding } = input.form;
  const { errorCount } = findings;
  if (flags.json) {
    const verdict = { wellFormed: errorCount === 0, errorCount };
    print(`${harmlessJson({ file, encoding, ...verdict, ...summary })}\n`);
  } else {
    for (const line of describe(summary, input.name, encoding))
      print(`${harmless(line.trimEnd())}\n`);
  }
  flushOutput();
  reportFindings(findings, input);
}

function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

function shortened(sample: string): string {
  const characters = Array.from(sample);
  const isLong = characters.length > MAX_SAMPLE_CHARACTERS;
  return `"${isLong ? `${characters.slice(0, MAX_SAMPLE_CHARACTERS - 1).join('')}…` : sample}"`;
}

function* describe(summary: StructureSummary, name: string, encoding: string): Generator<string> {
  const { bytes, elements, attributes, depth, records, namespaces, unlisted } = summary;
  const counts = [counted(elements, 'element'), counted(attributes, 'attribute')];
  yield `${name}: ${counts.join(', ')}, depth ${grouped(depth)}, ${counted(bytes, 'byte')}, ${encoding}`;
  if (records) yield `Records: ${grouped(records.count)} at ${records.path}`;
  if (namespaces.length > 0) {
    yield* ['', 'Namespaces'];
    const prefixes = namespaces.map(({ prefix }) => prefix || '(default)');
    const width = Math.min(MAX_PATH_COLUMN, Math.max(...prefixes.map(widthOf)));
    yield* namespaces.map(({ uri }, at) => `  ${padded(prefixes[at], width)}  ${uri}`);
    if (unlisted.namespaces > 0) yield `  and ${counted(unlisted.namespaces, 'more declaration')}`;
  }
  yield* describePaths(summary);
  if (unlisted.elements + unlisted.attributes === 0) return;
  const rest = `${counted(unlisted.elements, 'element')} and ${counted(unlisted.attributes, 'attribute')}`;
  yield* ['', `Not listed, as their paths are too many or too long: ${rest}`];
}

function* describePaths({ paths }: StructureSummary): Generator<string> {
  if (paths.length === 0) return;
  const rows = paths.flatMap(({ path, count, samples, attributes }) => [
    { label: path, count, samples },
    ...attributes.map((attribute) => ({ ...attribute, label: `  @${attribute.name}` })),
  ]);
  const countWidth = Math.max('Count'.length, ...rows.map(({ count }) => grouped(count).length));
  const pathWidth = Math.min(
    MAX_PATH_COLUMN,
    Math.max(4, ...rows.map(({ label }) => widthOf(label))),
  );
  const line = (count: string, label: string, samples: string): string =>
    `${count.padStart(countWidth)}  ${padded(label, pathWidth)}  ${samples}`;
  yield* ['', line('Count', 'Path', 'Samples')];
  for (const { label, count, samples } of rows)
    yield line(grouped(count), label, samples.map(shortened).join(' '));
}
