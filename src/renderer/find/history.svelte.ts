import type { PastSearch } from '../../shared/queries';
import { request } from '../bridge';

/** Past searches, the latest first. All tabs share them. */
class SearchHistory {
  searches = $state.raw<readonly PastSearch[]>([]);
  private isAskedFor = false;

  async load(): Promise<void> {
    if (this.isAskedFor) return;
    this.isAskedFor = true;
    this.searches = (await request('history.list', {})) ?? [];
  }

  async add(search: PastSearch): Promise<void> {
    const isLatest = JSON.stringify(search) === JSON.stringify(this.searches.at(0));
    if (isLatest || search.pattern.trim() === '') return;
    this.searches = (await request('history.add', search)) ?? [];
  }

  async clear(): Promise<void> {
    this.searches = [];
    await request('history.clear', {});
  }
}

export const searchHistory = new SearchHistory();
