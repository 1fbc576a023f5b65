import { join } from 'node:path';
import { BrowserWindow, nativeTheme, type Rectangle } from 'electron';
import { PAGE_URL } from './page';

/** A page that dies sooner than this after starting would only die again. */
const MIN_LIFE_MS = 5000;

export function createWindow(bounds: Partial<Rectangle>): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Xylem',
    width: 1280,
    height: 820,
    ...bounds,
    minWidth: 720,
    minHeight: 480,
    // The page's own background, so that nothing flashes before it is drawn.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#17191c' : '#ffffff',
    webPreferences: {
      preload: join(import.meta.dirname, '../preload/index.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  let startedAt = 0;
  const load = (): void => {
    startedAt = Date.now();
    // It rejects when the window is closed while loading, which is no fault.
    window.loadURL(PAGE_URL).catch((error: unknown) => {
      if (!window.isDestroyed()) console.error(error);
    });
  };
  // Documents live in main, so a new page finds its tabs again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && Date.now() - startedAt > MIN_LIFE_MS) load();
  });
  load();
  return window;
}
