import { looksLikeXPath } from '../../core/find/guess-mode';
import type { PastSearch, ResultChoice, SearchQuery } from '../../shared/queries';
import { language } from '../find/language.svelte';

/** What is typed and ticked for a search. It outlives a reload of its document. */
export class FindForm {
  pattern = $state('');
  choice = $state<SearchQuery['mode'] | 'auto'>('auto');
  within = $state<SearchQuery['within']>(['names', 'attributes', 'text']);
  ignoreCase = $state(true);
  ignoreAccents = $state(false);
  ignoreNormalForm = $state(true);
  strict = $state(false);
  version = $state<PastSearch['version']>('auto');
  /** What results are copied and exported as. */
  format = $state<ResultChoice['format']>('text');

  readonly query: SearchQuery = $derived.by(() => {
    const { pattern, choice, ignoreCase, ignoreAccents, ignoreNormalForm, strict } = this;
    const guess = looksLikeXPath(pattern, language.known.functions) ? 'xpath' : 'text';
    const mode = choice === 'auto' ? guess : choice;
    const xpath = this.version === 'auto' ? undefined : this.version;
    const within = [...this.within];
    return { pattern, mode, within, ignoreCase, ignoreAccents, ignoreNormalForm, strict, xpath };
  });

  get asPast(): PastSearch {
    const { pattern, choice, version } = this;
    return { pattern, choice, version };
  }
}
