import type { Command } from 'commander';
import type { Findings } from '../../core/diagnostics/diagnostic';
import { harmlessJson } from '../../core/diagnostics/terminal-text';
import type { Job } from '../../core/job';
import type { ParseOptions } from '../../core/scan/options';
import { PullParser } from '../../core/api/pull/pull-parser';
import { checkInput } from '../../node/jobs/check-input';
import { openInput, type Input } from '../../node/resources/input';
import { parseOptionsFor } from '../../node/resources/parse-options';
import { reportFindings } from '../findings';
import { withInput } from '../inputs';
import { addReadingOptions, examples, readingOptions, type ReadingFlags } from '../options';
import { runWithProgress } from '../progress';
import { flushOutput, isOutputClosed, print } from '../terminal';

/** Longer text comes as several tokens, so that no file needs much memory. */
const TEXT_BLOCK_LENGTH = 65_536;

export function define(command: Command): void {
  command
    .description('Prints one token a line, as JSON, with its line, column and offset.')
    .argument('<FILE>', 'the file; - is standard input')
    .addHelpText('after', examples('xylem tokens feed.xml | head'))
    .action((file: string, flags: ReadingFlags) =>
      withInput(file, flags, (input) => run(input, flags)),
    );
  addReadingOptions(command);
}

async function run(input: Input, flags: ReadingFlags): Promise<void> {
  const options = await readingOptions(input, flags);
  const printing = printTokens(input, options);
  const findings = await runWithProgress('Reading', printing, { printsMeanwhile: true });
  if (!isOutputClosed() || input.complete || !input.isFile) {
    reportFindings(findings, input);
    return;
  }
  // Nobody reads the tokens any more, and a check finds the errors in the rest much sooner.
  const again = openInput({ path: input.name }, input.descriptor.options);
  try {
    reportFindings(
      await runWithProgress('Checking', checkInput(again, options, flags.threads)),
      again,
    );
  } finally {
    again.close();
  }
}

/** Stops at a closed pipe, since standard input may have no end. */
function* printTokens(input: Input, options: ParseOptions): Job<Findings> {
  const parser = new PullParser({
    ...parseOptionsFor(input, options),
    recover: true,
    skipComments: false,
    skipProlog: false,
    maxTextLength: TEXT_BLOCK_LENGTH,
    maxCommentLength: 0,
    maxReferenceLength: 0,
  });
  const chunks = input.chunks();
  try {
    for (;;) {
      const token = parser.next();
      if (token) {
        print(`${harmlessJson(token)}\n`);
        if (token.type === 'documentEnd') return parser.findings();
        continue;
      }
      // The next chunk may be long in coming, from a pipe.
      flushOutput();
      if (isOutputClosed()) return parser.findings();
      yield input.progress;
      const chunk = chunks.next();
      if (chunk.done) parser.end();
      else parser.write(chunk.value);
    }
  } finally {
    chunks.return(undefined);
    flushOutput();
  }
}
