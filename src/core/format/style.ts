// How a document is to be indented: as asked, or as it and its project already are.
import { type ByteSource, chunksOf, readBytes } from '../text/byte-source';
import { isLineBreak } from '../text/characters';
import { rereadingOptions } from '../scan/options';
import type { ScanOptions } from '../scan/scan-state';
import { Scanner } from '../scan/scanner';
import { BLANK, EMPTY, END_TAG, HAS_BREAK, KIND_MASK, START_TAG } from '../scan/token-kinds';
import { decodeUtf8 } from '../text/unicode/utf8';
import type { LayoutPlan } from './layout-plan';

export interface Style {
  /** The text for one level. */
  readonly indent: string;
  /** The root's children stand in its own column, as in a property list. */
  readonly hasFlushRoot: boolean;
  /** The document had indentation of its own, so a comment in the first column was put there. */
  readonly isIndented: boolean;
  readonly endsWithBreak: boolean;
}

/** What an .editorconfig says of a file. */
export interface ProjectStyle {
  readonly indentStyle?: 'tab' | 'space';
  readonly indentSize?: number;
  readonly insertFinalNewline?: boolean;
}

export const PLAIN_STYLE: Style = {
  indent: '  ',
  hasFlushRoot: false,
  isIndented: false,
  endsWithBreak: true,
};

/** The sample is counted in tokens other than white space, so that formatting does not change it. */
const SAMPLE_TOKENS = 10_000;
const MAX_STEP_SPACES = 16;

/** Counts how much further in the elements stand than their parents. */
class StepCount {
  root = '';
  readonly rootSteps = new Map<string, number>();
  readonly steps = new Map<string, number>();
  tokensLeft = SAMPLE_TOKENS;
  private bit = 0;
  private wholeDepth = 0;
  /** The indentation of the next token, and of each open element, where it starts a line. */
  private lead: string | undefined = '';
  private readonly open: (string | undefined)[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly plan: LayoutPlan,
  ) {}

  readonly readBatch = (): void => {
    const { tape, bytes, names } = this.scanner;
    for (let token = 0; token < tape.length && this.tokensLeft > 0; token++, this.bit++) {
      const type = tape.type(token);
      if (type & BLANK) {
        const blank = bytes.subarray(tape.start(token), tape.end(token));
        if (type & HAS_BREAK) this.lead = decodeUtf8(blank, blank.findLastIndex(isLineBreak) + 1);
        continue;
      }
      this.tokensLeft--;
      if ((type & KIND_MASK) === START_TAG) {
        this.root ||= names[tape.nameId(token)];
        this.startTag(type);
      } else if ((type & KIND_MASK) === END_TAG) {
        if (this.wholeDepth > 0) this.wholeDepth--;
        else this.open.pop();
      }
      this.lead = undefined;
    }
  };

  private startTag(type: number): void {
    const { open, lead } = this;
    const outer = open.at(-1);
    if (this.wholeDepth === 0 && outer !== undefined && lead?.startsWith(outer)) {
      const counts = open.length === 1 ? this.rootSteps : this.steps;
      const step = lead.slice(outer.length);
      counts.set(step, (counts.get(step) ?? 0) + 1);
    }
    if (type & EMPTY) return;
    // Formatting leaves the inside of a whole element alone, so that sets no example.
    if (this.wholeDepth > 0 || this.plan.isWhole(this.bit)) this.wholeDepth++;
    else open.push(open.length === 0 ? (lead ?? '') : lead);
  }
}

function commonest(...counts: ReadonlyMap<string, number>[]): string | undefined {
  const totals = new Map<string, number>();
  for (const [step, count] of counts.flatMap((one) => [...one]))
    totals.set(step, (totals.get(step) ?? 0) + count);
  return [...totals].sort((left, right) => right[1] - left[1]).at(0)?.[0];
}

function isIndentation(step: string): boolean {
  return /^(\t{1,2}| +)$/.test(step) && step.length <= MAX_STEP_SPACES;
}

function projectIndent({ indentStyle, indentSize }: ProjectStyle, own = '  '): string {
  const ownUsesTabs = own.startsWith('\t');
  if (indentStyle === 'tab') return '\t';
  if (indentStyle === undefined && ownUsesTabs) return own;
  if (indentSize !== undefined) return ' '.repeat(Math.min(indentSize, MAX_STEP_SPACES));
  return ownUsesTabs ? PLAIN_STYLE.indent : own;
}

/** The style of a document, given a plan for it that keeps the style. The project's comes first. */
export function styleOf(
  source: ByteSource,
  plan: LayoutPlan,
  options: ScanOptions & { readonly project?: ProjectStyle },
): Style {
  const scanner = new Scanner(rereadingOptions(options));
  const count = new StepCount(scanner, plan);
  const onBatch = plan.inPlannedTree(scanner, count.readBatch);
  for (const chunk of chunksOf(source)) {
    scanner.feed(chunk, onBatch);
    if (count.tokensLeft === 0 || scanner.isDone) break;
  }
  if (count.tokensLeft > 0) scanner.finish(onBatch);
  else scanner.abandon();

  const { root, rootSteps, steps } = count;
  const indentations = [rootSteps, steps].map(
    (counts) => new Map([...counts].filter(([step]) => isIndentation(step))),
  );
  const own = commonest(...indentations);
  const { project = {} } = options;
  const hasFinalBreak = readBytes(source, Math.max(0, source.size - 1), source.size).some(
    isLineBreak,
  );
  return {
    indent: projectIndent(project, own),
    hasFlushRoot:
      commonest(rootSteps) === '' && (root === 'plist' || isIndentation(commonest(steps) ?? '')),
    isIndented: own !== undefined,
    endsWithBreak: hasFinalBreak || (project.insertFinalNewline ?? own === undefined),
  };
}
