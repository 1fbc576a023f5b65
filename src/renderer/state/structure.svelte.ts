import type { StructureOverview, StructureRow } from '../../shared/query-views';
import { request } from '../bridge';
import { RemoteList } from '../list/remote-list.svelte';
import type { CursorMove } from '../list/scrolling';
import type { Tab } from './tab.svelte';

/** The window's side of a document's structure summary. */
export class StructureState {
  readonly paths: RemoteList<StructureRow>;
  overview = $state.raw<StructureOverview>();
  isAskedFor = $state(false);

  constructor(private readonly tab: Tab) {
    this.paths = new RemoteList((range) => request('structure.page', { id: tab.id, ...range }));
  }

  async summarize(): Promise<void> {
    this.isAskedFor = true;
    this.overview = await request('structure.summarize', { id: this.tab.id });
    this.paths.refresh();
  }

  /** Selects a path, and the first element on it. */
  select(move: CursorMove): void {
    const { id, selection } = this.tab;
    selection.inTurn(async () => {
      const index = this.paths.target(move);
      const row = await request('structure.get', { id, index });
      if (!row) return;
      this.paths.focus({ index }, 'nearest');
      await selection.visit({ from: row.offset, to: row.offset });
    });
  }

  /** Lists all nodes on the selected path as results. */
  listNodes(): void {
    const { id, selection, search } = this.tab;
    selection.inTurn(async () => {
      const row = await request('structure.get', { id, index: Math.max(0, this.paths.cursor) });
      if (row) search.findPath(row.path);
    });
  }
}
