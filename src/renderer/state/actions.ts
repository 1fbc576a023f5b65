import { app, type DialogName } from './app.svelte';
import type { Tab } from './tab.svelte';

/** What a command does, and when. */
export interface Action {
  run(): unknown;
  enabled?(): boolean;
  checked?(): boolean;
}

export function onTab(
  run: (tab: Tab) => unknown,
  when: (tab: Tab) => boolean = () => true,
): Action {
  return { run: () => app.tab && run(app.tab), enabled: () => !!app.tab && when(app.tab) };
}

export function ask(dialog: DialogName): () => void {
  return () => (app.dialog = dialog);
}
