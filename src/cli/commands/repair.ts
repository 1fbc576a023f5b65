import { Option, type Command } from 'commander';
import { harmless } from '../../core/diagnostics/terminal-text';
import { counted, grouped } from '../../core/diagnostics/wording';
import { describeRemoval } from '../../core/edit/removals';
import type { AppliedFixes } from '../../core/edit/repair';
import type { Input } from '../../node/resources/input';
import { isInPlace } from '../../node/save/output';
import { repairInput } from '../../node/jobs/repair-input';
import { saveChanges } from '../../node/save/writer';
import { reportFindings } from '../findings';
import { targetOf, withInput, writeBackTarget } from '../inputs';
import { addReadingOptions, examples, readingOptions, type ReadingFlags } from '../options';
import { runWithProgress } from '../progress';
import { flushOutput, printError, printTo, STDERR, STDOUT } from '../terminal';

interface Flags extends ReadingFlags {
  readonly output?: string;
  readonly write?: boolean;
  readonly dryRun?: boolean;
}

export function define(command: Command): void {
  command
    .description('Fixes errors without touching any other byte, and lists what it did.')
    .argument('<FILE>', 'the file; - is standard input')
    .option('-o, --output <OUT>', 'write to this file, not to standard output')
    .addOption(
      new Option('--write', 'replace the file, if every error can be fixed').conflicts('output'),
    )
    .addOption(new Option('--dry-run', 'only list the fixes').conflicts(['output', 'write']))
    .addHelpText(
      'after',
      examples('xylem repair feed.xml --dry-run', 'xylem repair feed.xml -o fixed.xml'),
    )
    .action((file: string, flags: Flags) => withInput(file, flags, (input) => run(input, flags)));
  addReadingOptions(command);
}

async function run(input: Input, flags: Flags): Promise<void> {
  const target = flags.write ? writeBackTarget(input) : targetOf(flags.output);
  const repairing = repairInput(input, await readingOptions(input, flags));
  const { changes, applied, remaining } = await runWithProgress('Repairing', repairing);
  const whole = remaining.errorCount === 0;
  const heldBack = !whole && isInPlace(input, target);
  const writes = !flags.dryRun && !heldBack;
  if (writes) {
    const saving = saveChanges(input, changes, target);
    await runWithProgress('Writing', saving, { printsMeanwhile: 'sink' in target });
  }

  const name = harmless(input.name);
  const stream = flags.dryRun ? STDOUT : STDERR;
  if (applied.length === 0) {
    printTo(stream, `${name}: ${whole ? 'nothing to repair' : 'nothing could be repaired'}\n`);
  } else {
    const total = applied.reduce((sum, { count }) => sum + count, 0);
    printTo(stream, `${name}: ${writes ? 'fixed' : 'would fix'} ${counted(total, 'error')}\n`);
    printTo(stream, listByCause(applied));
    const verdict = whole ? 'is well-formed.' : 'still has errors:';
    printTo(stream, `The result ${verdict}\n`);
  }
  flushOutput();
  const result = changes.isEmpty ? input.name : `${input.name} (repaired)`;
  reportFindings(remaining, { name: result, source: changes.applyTo(input.source) });
  if (heldBack) printError(`${name} was left as it is. Use -o to keep a partial repair.\n`);
}

function listByCause(applied: readonly AppliedFixes[]): string {
  const width = Math.max(...applied.map(({ count }) => grouped(count).length));
  const indent = ' '.repeat(width + 5);
  const lines = applied.flatMap(({ code, title, count, guesses, removals, unlistedRemovals }) => {
    const share = guesses < count ? ` in ${grouped(guesses)} of them` : '';
    const warning = guesses > 0 ? ` (a guess${share}: please review)` : '';
    return [
      `  ${grouped(count).padStart(width)} × ${harmless(title)} [${code}]${warning}\n`,
      ...removals.map((removal) => `${indent}${harmless(describeRemoval(removal))}\n`),
      unlistedRemovals > 0 ? `${indent}and ${counted(unlistedRemovals, 'more removal')}\n` : '',
    ];
  });
  return lines.join('');
}
