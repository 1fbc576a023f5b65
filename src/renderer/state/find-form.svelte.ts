import { looksLikeXPath } from '../../core/find/guess-mode';
import type { SearchQuery } from '../../shared/queries';

/** What is typed and ticked for a search. It outlives a reload of its document. */
export class FindForm {
  pattern = $state('');
  choice = $state<SearchQuery['mode'] | 'auto'>('auto');
  within = $state<SearchQuery['within']>(['names', 'attributes', 'text']);
  ignoreCase = $state(true);
  ignoreAccents = $state(false);
  ignoreNormalForm = $state(true);
  strict = $state(false);

  readonly query: SearchQuery = $derived.by(() => {
    const { pattern, choice, ignoreCase, ignoreAccents, ignoreNormalForm, strict } = this;
    const mode = choice === 'auto' ? (looksLikeXPath(pattern) ? 'xpath' : 'text') : choice;
    const within = [...this.within];
    return { pattern, mode, within, ignoreCase, ignoreAccents, ignoreNormalForm, strict };
  });
}
