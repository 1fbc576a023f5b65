import { type ElementNames, namesOnPaths } from '../../../core/view/completion';
import type { Input } from '../../resources/input';
import { TASK_NAMES, type TaskName } from '../../../shared/queries';
import type { QueryStatuses } from '../../../shared/query-views';
import type { DocumentViews } from '../documents/document-views';
import type { GrowingHost } from './growing-task';
import { SchemaCheck } from './schema-check';
import { DocumentSearch } from './search';
import { Structure } from './structure';
import { Table } from './table';
import { Task } from './task';

/** All that is asked of one reading of a document, beyond browsing it. */
export class Queries {
  readonly search: DocumentSearch;
  readonly table: Table;
  readonly structure: Structure;
  readonly schema: SchemaCheck;
  readonly preview: Task<'preview'>;
  private readonly names: Task<'summarize'>;
  private foundNames: Promise<ElementNames[] | undefined> | undefined;

  constructor(host: GrowingHost, document: { input: Input; views: DocumentViews } | undefined) {
    this.search = new DocumentSearch(host);
    this.table = new Table(host);
    this.structure = new Structure(host);
    this.schema = new SchemaCheck(host, document);
    this.preview = new Task('preview', host);
    this.names = new Task('summarize', host);
  }

  /** For completion. The document is gone through once, when they are first asked for. */
  elementNames(): Promise<ElementNames[] | undefined> {
    this.foundNames ??= this.names
      .run({})
      .then((summary) => summary && namesOnPaths(summary.paths));
    return this.foundNames;
  }

  get status(): QueryStatuses {
    return {
      search: this.search.status,
      table: this.table.status,
      structure: this.structure.task.status,
      schema: this.schema.status,
      preview: this.preview.status,
    };
  }

  /** Asks of an edited text what was asked of the one before. */
  takeOver(former: Queries, follow: (row: number) => number | undefined): void {
    this.search.takeOver(former.search);
    this.table.takeOver(former.table, follow);
  }

  cancel(names: readonly TaskName[] = TASK_NAMES): void {
    for (const name of names) (name === 'structure' ? this.structure.task : this[name]).cancel();
  }
}
