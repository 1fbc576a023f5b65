import { readBytes, type ByteSource } from '../../../core/text/byte-source';
import type { Diagnostic, Findings, Position } from '../../../core/diagnostics/diagnostic';
import { mergeFindings } from '../../../core/diagnostics/log';
import { SPACE, TAB } from '../../../core/text/ascii';
import { pathOf } from '../../../core/xpath/path-of';
import { DocumentReader } from '../../../core/content/document-reader';
import { NodeIndex } from '../../../core/index/node-index';
import { TokenList } from '../../../core/view/token-list';
import { Outline } from '../../../core/view/outline';
import { ProblemList } from '../../../core/view/problem-list';
import { SourceStyles } from '../../../core/view/source-styles';
import type { WindowInput } from '../../../core/view/source-window';
import { describeRow, type DocumentModel } from '../../../core/view/tree-row';
import type { Destination } from '../../../shared/contract';
import type { ListRows, Page, Pages, RowRange, SourceFault } from '../../../shared/views';
import type { ParseReport } from '../jobs/parse-job';
import { pageOf, rowSource, type RowSource } from './paging';

const FIRST_LINES = 60;
const FIRST_DEPTH = 8;
/** Records often take turns with comments, or with records of another name. */
const KINDS_COUNTED = 3;
const MAX_INDENT_BYTES = 1024;
const MAX_UNDERLINES = 2000;

type ListName = keyof ListRows;

/** All that can be shown of one reading of a document. It is usable while the index still grows. */
export class DocumentViews implements DocumentModel {
  readonly index = new NodeIndex();
  readonly outline = new Outline(this.index);
  readonly problems = new ProblemList();
  readonly reader: DocumentReader;
  readonly tokens: TokenList;
  /** The findings about well-formedness, without those of validation. */
  findings: Findings | undefined;

  private readonly styles: SourceStyles;
  private isUnfolded = false;
  private hasGrown = false;
  /** The rows that the window last asked for. They are pushed again as the index grows. */
  private readonly watched: Record<ListName, RowRange> = {
    tree: { first: 0, count: FIRST_LINES },
    tokens: { first: 0, count: 0 },
    problems: { first: 0, count: FIRST_LINES },
  };

  constructor(
    private readonly source: ByteSource,
    readonly version: number,
  ) {
    this.reader = new DocumentReader(this.index, source);
    this.tokens = new TokenList(this.reader);
    this.styles = new SourceStyles(source, this.index);
  }

  apply({ update, findings, keptDiagnostics, newDiagnostics }: ParseReport): void {
    this.index.apply(update);
    this.hasGrown = true;
    const diagnostics = this.problems.diagnostics.slice(0, keptDiagnostics);
    this.findings = {
      ...findings,
      diagnostics: diagnostics.concat(JSON.parse(newDiagnostics) as Diagnostic[]),
    };
    this.problems.update(this.findings);
    if (!this.isUnfolded && (this.index.elementCount > 1 || this.index.complete)) {
      this.isUnfolded = true;
      this.outline.expandToFit(FIRST_LINES, FIRST_DEPTH);
    }
    // Counts siblings as they arrive, so that the XPath of the 20 millionth is ready when asked for.
    const { outline } = this;
    for (let line = Math.max(0, outline.length - KINDS_COUNTED); line < outline.length; line++) {
      const entry = outline.at(line);
      if (entry && entry.depth <= FIRST_DEPTH) pathOf(this.reader, entry.node);
    }
  }

  /** Lists what validation found among the problems, in place of what it found before. */
  addValidity(validity: Findings | undefined): void {
    if (!this.findings) return;
    this.problems.update(validity ? mergeFindings(this.findings, validity) : this.findings);
    this.hasGrown = true;
  }

  /** Lines are known only as far as the index goes. */
  get sourceBytes(): number {
    return Math.min(this.index.bytesIndexed, this.source.size);
  }

  page<List extends ListName>(list: List, range: RowRange): Page<ListRows[List]> {
    this.watched[list] = range;
    return pageOf(this.listNamed(list), range);
  }

  /** Nothing, if the index has not grown since the last call. */
  watchedPages(): Pages {
    if (!this.hasGrown) return {};
    this.hasGrown = false;
    const { tree, tokens, problems } = this.watched;
    return {
      tree: this.page('tree', tree),
      tokens: this.page('tokens', tokens),
      problems: this.page('problems', problems),
    };
  }

  /** The text that the index describes, as the source pane needs it. */
  get text(): WindowInput {
    return {
      source: this.source,
      size: this.sourceBytes,
      locate: (offset) => this.reader.lines.locate(offset),
      stylesBetween: (from, to) => this.styles.between(from, to),
    };
  }

  faultsIn(from: number, to: number): SourceFault[] {
    return this.problems
      .between(from, to)
      .filter(({ severity }) => severity !== 'note')
      .slice(0, MAX_UNDERLINES)
      .map(({ offset, endOffset, severity, message }) => ({
        from: offset,
        to: endOffset,
        severity,
        message,
      }));
  }

  /** Keeps what was expanded and on screen. `follow` finds a former row in this index. */
  takeOver(former: DocumentViews, follow: (row: number) => number | undefined): void {
    const expanded = former.outline.expandedRows.flatMap((row) => follow(row) ?? []);
    // A document that was replaced whole starts like one that was just opened.
    if (expanded.length > 0 || former.outline.expandedRows.length === 0) this.outline.collapseAll();
    for (const row of expanded) this.outline.expand(row);
    this.problems.keepExpansionOf(former.problems);
    Object.assign(this.watched, former.watched);
    this.hasGrown = true;
  }

  /** The nearest place that exists. */
  locate(place: Destination): Position {
    const { lines } = this.reader;
    const at = (offset: number): Position => lines.locate(Math.min(offset, this.sourceBytes));
    if ('offset' in place) return at(place.offset);
    const offset = lines.offsetOf(Math.max(1, Math.min(place.line, lines.lineCount)), place.column);
    if (place.column !== undefined) return at(offset);
    const start = readBytes(this.source, offset, offset + MAX_INDENT_BYTES);
    const indent = start.findIndex((byte) => byte !== SPACE && byte !== TAB);
    return at(offset + Math.max(0, indent));
  }

  private listNamed<List extends ListName>(list: List): RowSource<ListRows[List]> {
    const { outline, problems, tokens } = this;
    const lists: { [Name in ListName]: () => RowSource<ListRows[Name]> } = {
      tree: () => rowSource(outline, (entry) => describeRow(this, entry)),
      problems: () => rowSource(problems, (row) => row),
      tokens: () => tokens,
    };
    return lists[list]();
  }
}
