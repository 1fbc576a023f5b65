// The passes that conversion and statistics make over a document, on one thread or on several.

import type { Findings } from '../diagnostics/diagnostic';
import {
  type Helpers,
  type PartVisitors,
  type SplittableVisitor,
  Splitter,
} from '../content/parts';
import { StreamedContent } from '../content/tape-source';
import type { ParseOptions } from '../scan/options';
import type { Job } from '../job';
import type { ByteSource } from '../text/byte-source';
import { CsvRows } from './cells';
import { ColumnPlan } from './columns';
import { CsvWriter } from './csv-writer';
import { type JsonOptions, JsonWriter } from './json-writer';
import { RecordFilter, type RecordPath } from './record-path';
import { Census, type EarlierSamples } from './census';
import { type OrdinalPages, OrdinalSet, sharePages } from './ordinal-set';
import type { Shape } from './shape';
import { Survey, type SurveyOptions } from './survey';

/** Describes a visitor in plain data, so that other threads can make one like it. */
export type VisitorSpec =
  | { readonly kind: 'survey'; readonly options: SurveyOptions }
  | { readonly kind: 'census' }
  | { readonly kind: 'csv'; readonly shape: Shape; readonly raw: boolean | undefined }
  | {
      readonly kind: 'json';
      readonly shape: Shape;
      readonly withText: OrdinalPages;
      readonly scattered: OrdinalPages;
      readonly options: JsonOptions;
    };

/** What a helper thread is told of a pass. */
export interface PassSpec {
  readonly visitor: VisitorSpec;
  /** Only the records on this path are visited. */
  readonly path: RecordPath | undefined;
}

function visitorsLike(spec: VisitorSpec): PartVisitors {
  switch (spec.kind) {
    case 'survey':
      return () => new Survey(spec.options);
    case 'census': {
      const earlier: EarlierSamples = new Map();
      return () => new Census(earlier);
    }
    case 'csv': {
      const plan = new ColumnPlan(spec.shape);
      return (sink) => new CsvRows(plan, new CsvWriter(sink, { raw: spec.raw }));
    }
    case 'json': {
      const withText = new OrdinalSet(spec.withText);
      const survey = { withText, scattered: new OrdinalSet(spec.scattered) };
      return (sink, scratch) => new JsonWriter(survey, spec.shape, sink, scratch, spec.options);
    }
  }
}

/** Makes the visitors for one thread's parts. */
export function partVisitors({ visitor, path }: PassSpec): PartVisitors {
  const newVisitor = visitorsLike(visitor);
  return path ? (sink, scratch) => new RecordFilter(path, newVisitor(sink, scratch)) : newVisitor;
}

/** A document that is read as a stream, as often as needed. */
export class RecordStream {
  private readonly content: StreamedContent;
  private readonly splitter: Splitter | undefined;

  constructor(source: ByteSource, options: ParseOptions, helpers?: Helpers) {
    this.content = new StreamedContent(source, options);
    this.splitter = helpers && new Splitter(source, helpers);
  }

  get findings(): Findings {
    return this.content.findings;
  }

  /** Returns the visitor that saw it all. Without a `spec` of it, only this thread reads. */
  *visit<Visitor extends SplittableVisitor>(
    newVisitor: () => Visitor,
    spec: VisitorSpec | undefined,
    path?: RecordPath,
  ): Job<Visitor> {
    if (this.splitter && spec?.kind === 'json') [spec.withText, spec.scattered].forEach(sharePages);
    const description = spec && { visitor: spec, path };
    const driver =
      description &&
      this.splitter?.driver({
        description,
        newVisitor: partVisitors(description),
        needsOrdinals: spec.kind === 'csv' || spec.kind === 'json',
      });
    if (!path) return yield* this.content.visit(newVisitor, driver);
    return (yield* this.content.visit(() => new RecordFilter(path, newVisitor()), driver)).visitor;
  }
}
