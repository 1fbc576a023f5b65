import type { ByteSource } from '../text/byte-source';
import type { Findings } from '../diagnostics/diagnostic';
import { nearestName } from '../diagnostics/nearest-name';
import { quoted } from '../diagnostics/wording';
import type { Job } from '../job';
import { localNameOf } from '../content/names';
import type { ParseOptions } from '../scan/options';
import type { DocumentReader } from '../content/document-reader';
import type { Helpers, SplittableVisitor } from '../content/parts';
import { RowWalker } from '../content/index-source';
import { childrenOf, type Shape } from './shape';
import { Survey, type SurveyOptions } from './survey';
import { chooseRecords, rivalsOf } from './choose-records';
import { MAX_COLUMN_DEPTH } from './limits';
import type { RecordPath } from './record-path';
import { RecordStream, type VisitorSpec } from './record-stream';

/** Visits the selected content. With a `spec` of the visitor, other threads may take part. */
type Content = (visitor: SplittableVisitor, spec?: VisitorSpec) => Job<unknown>;

/** Content that has been surveyed, and is ready to be read again and written. */
export interface SurveyedContent {
  readonly content: Content;
  readonly survey: Survey;
  /** The shape of the outermost elements in `content`. */
  readonly shape: Shape;
  /** Undefined where the content comes from an index, whose faults are known already. */
  readonly findings?: Findings;
  /** Given where the content is records, and not a document. */
  readonly records?: {
    readonly path: string;
    readonly count: number;
    /** For records that were found and not named: how much of the root element they make up. */
    readonly share?: number;
    /** For such records too: the other elements beside them that might be records. */
    readonly leftOut?: readonly { readonly name: string; readonly count: number }[];
  };
}

/** True for a document without any element, from which nothing is written. */
export function isEmpty({ records, shape }: SurveyedContent): boolean {
  return !records && !shape.hasChildren;
}

/** Says why a conversion cannot be done, in words that can follow a colon. */
export class ConversionError extends Error {
  constructor(
    message: string,
    readonly findings?: Findings,
  ) {
    super(message);
  }
}

/** Chooses what to convert from a document, which is read as a stream. */
export class StreamSelector {
  private readonly stream: RecordStream;

  /** `isForColumns` spares the survey the paths that are too deep to get a column. */
  constructor(
    source: ByteSource,
    options: ParseOptions,
    private readonly isForColumns: boolean,
    helpers?: Helpers,
  ) {
    this.stream = new RecordStream(source, options, helpers);
  }

  *document(): Job<SurveyedContent> {
    const options = { ordersUnlisted: !this.isForColumns, measuresContent: true };
    const survey = yield* this.survey(options);
    const { findings } = this.stream;
    return { content: this.content(), survey, shape: survey.root, findings };
  }

  /** The records that the document is found to have. If it has no element, the document. */
  *ownRecords(): Job<SurveyedContent> {
    const document = yield* this.document();
    const chosen = chooseRecords(document.shape);
    if (!chosen) return document;
    const { names: steps, shape } = chosen;
    const path = { steps, isAbsolute: true };
    const rootBytes = childrenOf(document.shape).reduce((sum, { bytes }) => sum + bytes, 0);
    const share = shape.count === 0 ? 1 : shape.bytes / Math.max(1, rootBytes);
    const leftOut = rivalsOf(chosen).map(({ key, count }) => ({ name: key, count }));
    const records = { path: `/${steps.join('/')}`, count: shape.count, share, leftOut };
    // Other parts of the document may have used up the room for paths.
    const surveyed = document.survey.isFull ? yield* this.surveyPath(path) : { shape };
    return { ...document, ...surveyed, content: this.content(path), records };
  }

  /** A name without a prefix stands for that name with any prefix, if it matches nothing as it is. */
  *recordsOn(path: RecordPath, written: string): Job<SurveyedContent> {
    let found = { ...(yield* this.surveyPath(path)), content: this.content(path) };
    const { findings } = this.stream;
    if (found.shape.count === 0) {
      const loose = { ...path, ignoresPrefixes: true };
      found = { ...(yield* this.surveyPath(loose)), content: this.content(loose) };
    }
    const { count } = found.shape;
    if (count > 0) return { ...found, findings, records: { path: written, count } };
    const document = yield* this.survey({ measuresContent: true });
    if (!document.root.hasChildren) return { ...found, findings };
    const cause = `no element matches ${quoted(written)}. ${hint(document.root, path)}`;
    throw new ConversionError(cause, findings);
  }

  private *surveyPath(path: RecordPath): Job<Pick<SurveyedContent, 'survey' | 'shape'>> {
    const survey = yield* this.survey(recordOptions(this.isForColumns), path);
    return { survey, shape: survey.root };
  }

  private survey(options: SurveyOptions, path?: RecordPath): Job<Survey> {
    return this.stream.visit(() => new Survey(options), { kind: 'survey', options }, path);
  }

  /** For use after a survey, which has found where unclosed elements end. */
  private content(path?: RecordPath): Content {
    return (visitor, spec) => this.stream.visit(() => visitor, spec, path);
  }
}

function recordOptions(isForColumns: boolean): SurveyOptions {
  return isForColumns ? { maxDepth: MAX_COLUMN_DEPTH } : { ordersUnlisted: true };
}

function hint(document: Shape, { steps }: RecordPath): string {
  const shapes = childrenOf(document);
  for (const shape of shapes) for (const child of childrenOf(shape)) shapes.push(child);
  const names = new Set(shapes.flatMap(({ key }) => [key, localNameOf(key)]));
  const unknown = steps.find((step) => !step.startsWith('*') && !names.has(step));
  const near = unknown && nearestName(unknown, names);
  if (near) return `Did you mean ${quoted(near)}?`;
  const own = chooseRecords(document);
  return own?.shape.count
    ? `Its records seem to be /${own.names.join('/')}.`
    : 'It has no records.';
}

/** Elements of an indexed document, as records in the order given. */
export function* selectRows(
  reader: DocumentReader,
  rows: ArrayLike<number>,
  path: string,
  isForColumns: boolean,
): Job<SurveyedContent> {
  const content: Content = (visitor) => new RowWalker(reader, visitor).walkEach(rows);
  const survey = new Survey(recordOptions(isForColumns));
  yield* content(survey);
  return { content, survey, shape: survey.root, records: { path, count: rows.length } };
}

/** One element of an indexed document, as a document of its own. */
export function* selectSubtree(reader: DocumentReader, row: number): Job<SurveyedContent> {
  if (reader.index.kind(row) !== 'element')
    throw new ConversionError('only an element can be converted on its own.');
  const content: Content = (visitor) => new RowWalker(reader, visitor).walkAsDocument(row);
  const survey = new Survey(recordOptions(false));
  yield* content(survey);
  return { content, survey, shape: survey.root };
}
