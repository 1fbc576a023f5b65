import type { PathSummary } from '../../../core/records/summary';
import type { StructureOverview, StructureRow } from '../../../shared/query-views';
import { Task, type TaskHost } from './task';

/** A document's distinct paths, each followed by those of its attributes. */
export class Structure {
  readonly task: Task<'summarize'>;
  rows: readonly StructureRow[] = [];

  constructor(host: TaskHost) {
    this.task = new Task('summarize', host);
  }

  async summarize(): Promise<StructureOverview | undefined> {
    const summary = await this.task.run({});
    if (!summary) return undefined;
    const { paths, ...overview } = summary;
    this.rows = paths.flatMap(rowsOf);
    return { ...overview, pathCount: paths.length };
  }
}

function rowsOf({ attributes, ...element }: PathSummary): StructureRow[] {
  const { path, depth, offset } = element;
  return [
    element,
    ...attributes.map((attribute) => ({
      ...attribute,
      name: `@${attribute.name}`,
      path: `${path}/@${attribute.name}`,
      depth: depth + 1,
      offset,
    })),
  ];
}
