import type { Language } from '../../core/view/completion';
import { request } from '../bridge';

let known = $state.raw<Language>({ functions: [], axes: [] });
let isAskedFor = false;

/** XPath's functions and axes. They are empty until `load` has been answered. */
export const language = {
  get known(): Language {
    return known;
  },
  async load(): Promise<void> {
    if (isAskedFor) return;
    isAskedFor = true;
    const answer = await request('find.language', {});
    known = answer ?? known;
    isAskedFor = answer !== undefined;
  },
};
