import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { app } from 'electron';
import { FileError } from '../../node/file-error';
import { copyToClipboard, readClipboard } from '../clipboard';
import type { CloseGuard } from '../close-guard';
import { chooseFilesToOpen } from '../dialogs';
import type { Workspace } from '../../node/session/documents/workspace';
import { inspectText } from '../inspect-text';
import type { AppMenu } from '../menu';
import { SAMPLES, unpackSample } from '../samples';
import type { Session } from '../session';
import type { SettingsStore } from '../store';
import type { Handlers } from './gateway';

export type AppHandlers = Pick<Handlers, Extract<keyof Handlers, `${'app' | 'open'}.${string}`>>;

export function appHandlers(
  workspace: Workspace,
  store: SettingsStore,
  menu: AppMenu,
  closing: CloseGuard,
  session: Session,
): AppHandlers {
  const typedIn = new Set<number>();
  return {
    'app.start': () => {
      // A page that starts again has lost its fields.
      for (const id of typedIn) workspace.get(id)?.setTypingValue(false);
      typedIn.clear();
      workspace.announce();
      return {
        ...store.preferences,
        isMac: process.platform === 'darwin',
        versions: { xylem: app.getVersion(), electron: process.versions.electron },
        panes: session.panes,
        activeId: session.activeId,
        newestId: workspace.newestId,
        samples: SAMPLES.map(({ name, about }) => ({ name, about })),
        notices: [...store.notices.splice(0), ...workspace.recovery.notices.splice(0)],
        recovered: workspace.recovered.map(({ name, time }) => ({ name, time })),
      };
    },
    'app.batchShown': () => workspace.queue.release(),
    'app.contextMenu': (popup) => menu.popUp(popup),
    'app.setTyping': ({ id, isTyping }) => {
      if (isTyping) typedIn.add(id);
      else typedIn.delete(id);
      closing.isTyping = typedIn.size > 0;
      workspace.get(id)?.setTypingValue(isTyping);
    },
    'app.close': () => closing.proceed(),
    'app.setMenu': (state) => menu.setState(state),
    'app.setSettings': (settings) => {
      const hasNewLimits = !isDeepStrictEqual(settings.limits, store.settings.limits);
      const isSaved = store.setSettings(settings);
      if (hasNewLimits) workspace.applyLimits();
      if (!isSaved) {
        throw new FileError('other', 'The settings could not be saved. They hold until you quit.');
      }
    },
    'app.setPanes': ({ panes, activeId }) => session.note(panes, activeId),
    'app.zoom': ({ steps }) => session.zoom(steps),
    'app.clearRecent': () => store.clearRecent(),
    'app.copy': ({ text }) => copyToClipboard(text),
    'app.inspect': ({ text, onlyMarked }) => inspectText(text, onlyMarked),

    'open.dialog': async () =>
      (await chooseFilesToOpen()).map((path) => workspace.openPath(path).id).at(-1),
    'open.clipboard': async () => {
      const text = await readClipboard();
      if (text.trim() === '') throw new FileError('other', 'The clipboard holds no text.');
      return workspace.openText(text).id;
    },
    'open.recent': ({ path }) => {
      if (!store.isRecent(path)) throw new FileError('denied', 'That is not a recent file.');
      return workspace.openPath(path).id;
    },
    'open.sample': ({ name }) => {
      const sample = SAMPLES.find((candidate) => candidate.name === name);
      if (sample?.companions)
        return workspace.openPath(unpackSample(sample, join(app.getPath('userData'), 'samples')))
          .id;
      return sample && workspace.openText(sample.text, sample.name).id;
    },
  };
}
