import { type Command, InvalidArgumentError } from 'commander';
import { memorySource } from '../../core/text/byte-source';
import { excerptOf } from '../../core/diagnostics/excerpt';
import { paint } from '../../core/diagnostics/report';
import { harmless } from '../../core/diagnostics/terminal-text';
import { isName } from '../../core/text/characters';
import { explainOverflow } from '../../core/xpath/compile';
import { XPathError } from '../../core/xpath/error';
import { type EmptyReason, evaluateXPath, prepareXPath } from '../../core/xpath/evaluate';
import { encodeUtf8 } from '../../core/text/unicode/utf8';
import { indexInput } from '../../node/jobs/index-input';
import type { Input } from '../../node/resources/input';
import { reportFindings } from '../findings';
import { withInput } from '../inputs';
import { addReadingOptions, examples, readingOptions, type ReadingFlags } from '../options';
import { runWithProgress } from '../progress';
import { printResult } from '../query-output';
import { raiseStatus, Status } from '../status';
import { flushOutput, hasColour, printError, STDERR } from '../terminal';

type Bindings = Readonly<Record<string, string>>;

interface QueryFlags extends ReadingFlags {
  readonly ns?: Bindings;
  readonly var?: Bindings;
  readonly strict?: boolean;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .description('Prints what an XPath 1.0 expression finds, each result on a new line.')
    .argument('<XPATH>', 'the expression; put -- before one that starts with -')
    .argument('<FILE>', 'the file; - is standard input')
    .option('--ns <PREFIX=URI>', "bind a prefix; the document's own are bound already", addPrefix)
    .option('--var <NAME=TEXT>', 'give $NAME a value', addVariable)
    .option('--strict', 'match names by namespace alone: an unprefixed name has none')
    .option('--json', 'print each result as a line of JSON, a node with its path and place')
    .addHelpText(
      'after',
      examples(
        `xylem query '//order[total > 100]/@id' orders.xml`,
        `xylem query 'count(//entry)' feed.xml`,
        `xylem query '//a:title' feed.xml --ns a=http://www.w3.org/2005/Atom --json`,
      ),
    )
    .action(async (expression: string, file: string, flags: QueryFlags) => {
      try {
        // A slip in the expression should not wait for a gigabyte to be read.
        prepareXPath(expression, { namespaces: flags.ns, variables: flags.var });
      } catch (error) {
        reportFault(error, expression);
        return;
      }
      await withInput(file, flags, (input) => query(expression, input, flags));
    });
  addReadingOptions(command);
}

function addBinding(
  text: string,
  earlier: Bindings | undefined,
  isValid: (name: string) => boolean,
  form: string,
): Bindings {
  const equals = text.indexOf('=');
  const name = text.slice(0, equals);
  if (equals < 0 || !isValid(name)) throw new InvalidArgumentError(`Write it as ${form}.`);
  return { ...earlier, [name]: text.slice(equals + 1) };
}

function addPrefix(text: string, earlier?: Bindings): Bindings {
  const isPrefix = (name: string): boolean => name === '' || (isName(name) && !name.includes(':'));
  return addBinding(text, earlier, isPrefix, 'PREFIX=URI');
}

function addVariable(text: string, earlier?: Bindings): Bindings {
  return addBinding(text, earlier, isName, 'NAME=TEXT');
}

async function query(expression: string, input: Input, flags: QueryFlags): Promise<void> {
  const reading = indexInput(input, await readingOptions(input, flags), flags.threads);
  const { reader, findings } = await runWithProgress('Reading', reading);
  const options = { namespaces: flags.ns, variables: flags.var, strict: flags.strict };
  try {
    const result = await runWithProgress('Searching', evaluateXPath(reader, expression, options));
    printResult(result, flags.json === true);
    flushOutput();
    if (result.type === 'nodes' && result.whyEmpty && reader.index.elementCount > 0)
      printRemark('note', result.whyEmpty, expression);
  } catch (error) {
    reportFault(explainOverflow(error, expression), expression);
  }
  reportFindings(findings, input);
}

function reportFault(error: unknown, expression: string): void {
  if (!(error instanceof XPathError)) throw error;
  raiseStatus(Status.failed);
  printRemark('error', error, expression);
}

/** The message, the expression with carets under the part meant, and the help. */
function printRemark(severity: 'error' | 'note', remark: EmptyReason, expression: string): void {
  const colour = hasColour(STDERR);
  const source = memorySource(encodeUtf8(expression));
  const [offset, endOffset] = [remark.from, remark.to].map(
    (at) => encodeUtf8(expression.slice(0, at)).length,
  );
  const before = expression.slice(0, remark.from).split('\n');
  const column = Array.from(before[before.length - 1]).length + 1;
  const { text, markStart, markWidth } = excerptOf(source, {
    offset,
    endOffset,
    line: before.length,
    column,
  });
  const lines = [
    `xylem: ${paint(severity, severity, colour)}: ${paint(harmless(remark.message), 'strong', colour)}`,
    `  ${text}`,
    `  ${' '.repeat(markStart)}${paint('^'.repeat(markWidth), severity, colour)}`,
  ];
  if (remark.help) lines.push(`${paint('help', 'note', colour)}: ${harmless(remark.help)}`);
  printError(`${lines.join('\n')}\n`);
}
