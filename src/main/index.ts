import { app, BrowserWindow, nativeTheme } from 'electron';
import * as v from 'valibot';
import { droppedPathsSchema } from '../shared/contract';
import { filesIn } from './arguments';
import { CloseGuard } from './close-guard';
import { History } from './history';
import { Workspace } from '../node/session/documents/workspace';
import { RecoveryStore } from '../node/session/recovery/recovery-store';
import { appHandlers } from './ipc/app-handlers';
import { documentHandlers } from './ipc/document-handlers';
import { editHandlers } from './ipc/edit-handlers';
import { Gateway } from './ipc/gateway';
import { queryHandlers } from './ipc/query-handlers';
import { keepSpareWorker } from '../node/jobs/pool';
import { AppMenu } from './menu';
import { declarePageScheme, servePage } from './page';
import { lockDown } from './security';
import { Session } from './session';
import { SettingsStore } from './store';
import { createWindow } from './window';

const namedFiles = filesIn(process.argv, process.defaultApp, process.cwd());
// The running app gets the files, already resolved: Chromium reorders the arguments that it passes on.
if (!app.requestSingleInstanceLock({ files: namedFiles })) process.exit(0);

const store = new SettingsStore(app.getPath('userData'));
const gateway = new Gateway();
const workspace = new Workspace(store, new RecoveryStore(app.getPath('userData')), gateway.send);
const session = new Session(app.getPath('userData'), workspace);
const closing = new CloseGuard(
  () => workspace.hasUnsavedEdits,
  () => gateway.send('closing', true),
);
const menu = new AppMenu({
  recent: () => store.preferences.recent,
  openPath: (path) => openPaths([path]),
  clearRecent: () => store.clearRecent(),
  run: (command) => {
    showWindow();
    gateway.send('command', command);
  },
});

function showWindow(): void {
  if (!app.isReady() || BrowserWindow.getAllWindows().length > 0) return;
  const window = createWindow(session.bounds);
  session.watch(window, () => closing.isProceeding);
  gateway.attach(window.webContents);
  closing.watch(window);
  watchForShutdown(window);
}

/**
 * At shutdown or log-off, Windows sends no `close` and no `will-quit`, and may end the process as
 * soon as these handlers return. It is held up only for work that could not be put aside.
 */
function watchForShutdown(window: BrowserWindow): void {
  const keepAll = (): boolean => {
    session.remember(window);
    return workspace.keepForShutdown();
  };
  window.on('query-session-end', (event) => {
    if (keepAll() && !closing.isTyping) return;
    event.preventDefault();
    gateway.send('commitField', true);
  });
  window.on('session-end', keepAll);
}

function openPaths(paths: readonly string[]): void {
  for (const path of paths) session.activeId = workspace.openPath(path).id;
  showWindow();
}

function applyPreferences(): void {
  nativeTheme.themeSource = store.settings.theme;
  menu.build();
  gateway.send('preferences', store.preferences);
}

function start(): void {
  lockDown();
  servePage();
  const handlers = {
    ...appHandlers(workspace, store, menu, closing, session),
    ...editHandlers(workspace),
    ...documentHandlers(workspace),
    ...queryHandlers(workspace, store, new History(app.getPath('userData'))),
  };
  gateway.serve(handlers, openPaths);
  store.onChange = applyPreferences;
  applyPreferences();
  openPaths(namedFiles);
  keepSpareWorker();
}

declarePageScheme();
session.reopenTabs();
app.on('second-instance', (_event, _arguments, _folder, data) => {
  openPaths(v.is(v.object({ files: droppedPathsSchema }), data) ? data.files : []);
  const window = BrowserWindow.getAllWindows().at(0);
  if (window?.isMinimized()) window.restore();
  window?.focus();
});
app.on('open-file', (event, path) => {
  event.preventDefault();
  openPaths([path]);
});
app.on('activate', showWindow);
app.on('window-all-closed', () => {
  if (process.platform === 'darwin') void workspace.closeAll();
  else app.quit();
});
// Workers get to remove their temporary files first.
app.once('will-quit', (event) => {
  event.preventDefault();
  void workspace.closeAll().finally(() => app.exit());
});
void app.whenReady().then(start);
