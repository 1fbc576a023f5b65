import { basename } from 'node:path';
import type { InputOrigin } from '../../node/input';
import type { SchemaChoice } from '../../shared/query-views';
import { DEFAULT_READ_OPTIONS, type ReadOptions } from '../../shared/settings';
import type { Batch } from '../../shared/views';
import { describeFailure } from '../failure';
import type { RunningJob } from '../jobs/running-job';
import type { Store } from '../store';
import { Reading } from './reading';

export type Origin = Exclude<InputOrigin, { stdin: true }>;

export interface DocumentHost {
  readonly store: Store;
  onChange(id: number): void;
}

/** What stands behind a tab. It outlives reloads, each of which is a new `Reading`. */
export class OpenDocument {
  readonly name: string;
  readonly path: string | undefined;
  reading: Reading;
  exporting:
    | (Pick<RunningJob<'export' | 'convert'>, 'status' | 'control'> & { outcome: Promise<unknown> })
    | undefined;
  schema: SchemaChoice;
  options = DEFAULT_READ_OPTIONS;
  private revision = 0;

  constructor(
    readonly id: number,
    private readonly origin: Origin,
    private readonly host: DocumentHost,
  ) {
    this.path = 'path' in origin ? origin.path : undefined;
    this.name = 'path' in origin ? basename(origin.path) || origin.path : origin.name;
    this.schema = host.store.schemaOf(this.path);
    this.reading = this.read();
  }

  readonly changed = (): void => this.host.onChange(this.id);

  /** Resolves when the former reading has let go of its file. An export that runs is left to end. */
  reload(options: ReadOptions = this.options): Promise<void> {
    const closed = this.reading.close(this.exporting?.outcome);
    this.options = options;
    this.revision++;
    this.reading = this.read();
    this.changed();
    return closed;
  }

  useSchema(choice: SchemaChoice): void {
    this.schema = choice;
    if (this.path !== undefined) this.host.store.setSchema(this.path, choice);
    void this.reading.queries.schema.apply(choice);
  }

  close(): Promise<void> {
    this.exporting?.control('cancel');
    return this.reading.close(this.exporting?.outcome);
  }

  /** The document's status, with the rows that are on screen. */
  news(): Batch[number] {
    const { id, revision, name, path, options, reading } = this;
    let pages: Batch[number]['pages'] | undefined;
    try {
      pages = reading.view((views) => views.watchedPages());
    } catch (error) {
      reading.fail(describeFailure(error));
    }
    const exporting = this.exporting?.status;
    const status = { id, revision, name, path, options, exporting, ...reading.status() };
    return { status, pages: pages ?? {} };
  }

  private read(): Reading {
    const { origin } = this;
    const { microxml, externalEntities } = this.options;
    // Pasted text is already decoded, whatever its declaration says.
    const encoding = 'path' in origin ? this.options.encoding : 'UTF-8';
    const {
      settings: { limits },
      catalogs,
    } = this.host.store;
    const settings = { limits, catalogs, microxml, externalEntities };
    const reading = new Reading({ origin, encoding, settings }, this.changed);
    void reading.queries.schema.apply(this.schema);
    return reading;
  }
}
