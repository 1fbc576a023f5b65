import { type Command, InvalidArgumentError } from 'commander';
import { memorySource } from '../../core/text/byte-source';
import { excerptOf } from '../../core/diagnostics/excerpt';
import { paint } from '../../core/diagnostics/report';
import { harmless } from '../../core/diagnostics/terminal-text';
import { isName } from '../../core/text/characters';
import { CompiledXPath, explainOverflow } from '../../core/xpath/compile';
import { XPathError } from '../../core/xpath/error';
import {
  type EmptyReason,
  evaluateXPath,
  prepareXPath,
  type XPathOptions,
  type XPathVersion,
} from '../../core/xpath/evaluate';
import type { ItemResults } from '../../core/xpath/item-results';
import { UnwritableError } from '../../core/format/standalone';
import { ConversionError } from '../../core/records/selection';
import { FileError } from '../../node/file-error';
import { mayRecurse } from '../../core/xpath/plan/plan';
import { encodeUtf8 } from '../../core/text/unicode/utf8';
import { indexInput } from '../../node/jobs/index-input';
import type { Input } from '../../node/resources/input';
import { queryEnvironment } from '../../node/resources/query-environment';
import { hasDeepStack, rerunWithDeepStack } from '../deep-stack';
import { reportFindings } from '../findings';
import { expandFolders, expandPaths, workInTurn } from '../inputs';
import {
  addReadingOptions,
  examples,
  readingOptions,
  type ReadingFlags,
  xpathOption,
} from '../options';
import { runWithProgress } from '../progress';
import { printItems } from '../query-output';
import { raiseStatus, Status } from '../status';
import { flushOutput, hasColour, printError, STDERR } from '../terminal';

type Bindings = Readonly<Record<string, string>>;

interface QueryFlags extends ReadingFlags {
  readonly xpath?: XPathVersion;
  readonly ns?: Bindings;
  readonly var?: Bindings;
  readonly strict?: boolean;
  readonly json?: boolean;
  readonly standalone?: boolean;
  /** Undefined unless one of its two flags is given. */
  readonly filename?: boolean;
}

export function define(command: Command): void {
  command
    .description('Prints what an XPath expression gives, each result on a new line.')
    .argument('<XPATH>', 'the expression; put -- before one that starts with -')
    .argument('<PATH...>', 'files, folders or wildcards; - is standard input')
    .addOption(xpathOption())
    .option('--ns <PREFIX=URI>', "bind a prefix; the document's own are bound already", addPrefix)
    .option('--var <NAME=TEXT>', 'give $NAME a value', addVariable)
    .option('--strict', 'match names by namespace alone: an unprefixed name has none')
    .option('--json', 'print each result as a line of JSON, a node with its path and place')
    .option('--standalone', 'print each element as XML that needs nothing from its document')
    .option('--filename', "put the file's name before each result (default: with several files)")
    .option('--no-filename', "never put the file's name before a result")
    .addHelpText(
      'after',
      examples(
        `xylem query '//order[total > 100]/@id' orders.xml`,
        `xylem query 'sum(//line/(qty * price))' orders.xml`,
        `xylem query '//order/map { "id": @id, "lines": count(line) }' orders.xml`,
        `xylem query --xpath 3.1 '//order[@date > "2026-06-01"]' orders.xml`,
        `xylem query 'count(//entry)' feeds/`,
        `xylem query '(//entry)[1]' feed.xml --standalone | xylem check -`,
        `xylem query '//a:title' feed.xml --ns a=http://www.w3.org/2005/Atom --json`,
      ),
    )
    .action(run);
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

function xpathOptions({ xpath, ns, var: variables, strict }: QueryFlags): XPathOptions {
  const trace = (line: string): void => printError(`${harmless(line)}\n`);
  return { xpath, namespaces: ns, variables, strict, hasUntypedVariables: true, trace };
}

async function run(expression: string, paths: readonly string[], flags: QueryFlags): Promise<void> {
  try {
    // A slip in the expression should not wait for a gigabyte to be read.
    const prepared = prepareXPath(expression, xpathOptions(flags));
    const needsStack = prepared instanceof CompiledXPath && mayRecurse(prepared.written);
    if (needsStack && !hasDeepStack() && (await rerunWithDeepStack())) return;
  } catch (error) {
    reportFault(error, expression);
    return;
  }
  const named = await expandPaths(paths);
  const files = await expandFolders(named);
  const query = new Query(expression, flags, named.length > 1 || files[0] !== named[0]);
  const { inputEncoding, threads } = flags;
  // Files take turns, since one that ran ahead would have to hold all its results.
  await workInTurn(files, { inputEncoding, run: (input) => query.runOn(input) }, threads);
  query.printNotes();
}

/** One expression, asked of each file in turn. */
class Query {
  private hasFound = false;
  /** Why the first file gave nothing. It is worth saying only if no other gives anything. */
  private whyEmpty: Remark | undefined;
  /** One is enough, however many files there are. */
  private hasHinted = false;

  constructor(
    private readonly expression: string,
    private readonly flags: QueryFlags,
    private readonly hasManyFiles: boolean,
  ) {}

  async runOn(input: Input): Promise<void> {
    const { expression, flags, hasManyFiles } = this;
    const parseOptions = await readingOptions(input, flags);
    const reading = indexInput(input, parseOptions, flags.threads);
    const { reader, findings } = await runWithProgress('Reading', reading);
    const environment = queryEnvironment(input.path, parseOptions);
    const options = {
      ...xpathOptions(flags),
      ...environment,
      isWellFormed: findings.errorCount === 0,
    };
    const file = hasManyFiles ? input.name : undefined;
    try {
      const result = await runWithProgress('Searching', evaluateXPath(reader, expression, options));
      await this.print(result.items, input.name);
      this.hasFound ||= result.items.length > 0;
      if (!this.hasHinted && result.hint) {
        this.hasHinted = true;
        printRemark('note', { ...result.hint, file }, expression);
      }
      if (result.type === 'nodes' && result.whyEmpty && reader.index.elementCount > 0)
        this.whyEmpty ??= { ...result.whyEmpty, file };
    } catch (error) {
      reportFault(explainOverflow(error, expression), expression, file);
    } finally {
      environment.close();
    }
    if (!hasManyFiles) this.printNotes();
    reportFindings(findings, input);
  }

  printNotes(): void {
    // A hint has already given the likelier cause.
    if (this.whyEmpty && !this.hasFound && !this.hasHinted)
      printRemark('note', this.whyEmpty, this.expression);
    this.whyEmpty = undefined;
  }

  private async print(items: ItemResults, name: string): Promise<void> {
    const { json, standalone, filename } = this.flags;
    // A name before an element would make it no XML.
    const namesFile = filename ?? (this.hasManyFiles && (json === true || !standalone));
    const printing = printItems(items, { json, standalone, file: namesFile ? name : undefined });
    try {
      await runWithProgress('Printing', printing, { printsMeanwhile: true });
    } catch (error) {
      if (!(error instanceof UnwritableError || error instanceof ConversionError)) throw error;
      throw new FileError('other', `Cannot print a result from ${name}: ${error.message}`);
    } finally {
      flushOutput();
    }
  }
}

function reportFault(error: unknown, expression: string, file?: string): void {
  if (!(error instanceof XPathError)) throw error;
  raiseStatus(Status.failed);
  const { message, from, to, help, code, offers } = error;
  printRemark('error', { message, from, to, help, code, offers, file }, expression);
}

/** Something said about a part of the expression. `file` is given where there are several. */
interface Remark extends EmptyReason {
  readonly code?: string;
  readonly offers?: XPathVersion;
  readonly file?: string;
}

/** The message, the expression with carets under the part meant, and the help. */
function printRemark(severity: 'error' | 'note', remark: Remark, expression: string): void {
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
  const heading = harmless(remark.code ? `${severity}[${remark.code}]` : severity);
  const lines = [
    `${harmless(remark.file ?? 'xylem')}: ${paint(heading, severity, colour)}: ${paint(harmless(remark.message), 'strong', colour)}`,
    `  ${text}`,
    `  ${' '.repeat(markStart)}${paint('^'.repeat(markWidth), severity, colour)}`,
  ];
  const offer = remark.offers && `run it with --xpath ${remark.offers}`;
  for (const help of [remark.help, offer])
    if (help) lines.push(`${paint('help', 'note', colour)}: ${harmless(help)}`);
  printError(`${lines.join('\n')}\n`);
}
