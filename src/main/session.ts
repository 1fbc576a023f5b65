import { existsSync } from 'node:fs';
import { type BrowserWindow, type Rectangle, screen } from 'electron';
import type { Panes } from '../shared/settings';
import type { Workspace } from '../node/session/documents/workspace';
import type { StoredFile } from './stored-file';
import { MAX_ZOOM, NEW_WINDOW, windowFileIn, type StoredWindow } from './window-file';

const ZOOM_STEP = 0.5;

/** The window as it was left: its place, zoom, panes and tabs. */
export class Session {
  /** The tab to show first, where that is not simply the last one. */
  activeId: number | undefined;
  private readonly file: StoredFile<StoredWindow>;
  private stored: StoredWindow;
  private window: BrowserWindow | undefined;

  constructor(
    folder: string,
    private readonly workspace: Workspace,
  ) {
    this.file = windowFileIn(folder);
    this.stored = this.file.read() ?? NEW_WINDOW;
  }

  get panes(): Panes | undefined {
    return this.stored.panes;
  }

  /** The window's last place and size; only its size, if the display that it was on is gone. */
  get bounds(): Partial<Rectangle> {
    const { bounds } = this.stored;
    if (!bounds) return {};
    const area = screen.getDisplayMatching(bounds).workArea;
    const overlaps = (start: 'x' | 'y', size: 'width' | 'height'): boolean =>
      bounds[start] < area[start] + area[size] && bounds[start] + bounds[size] > area[start];
    const size = {
      width: Math.min(bounds.width, area.width),
      height: Math.min(bounds.height, area.height),
    };
    return overlaps('x', 'width') && overlaps('y', 'height') ? { ...bounds, ...size } : size;
  }

  /** The list is then cleared on disk, so that a file which brings the app down does so only once. */
  reopenTabs(): void {
    const { tabs, activeTab } = this.stored;
    for (const path of tabs.filter((one) => existsSync(one))) {
      const { id } = this.workspace.open({ path });
      if (path === activeTab) this.activeId = id;
    }
    this.stored = { ...this.stored, tabs: [] };
    if (tabs.length > 0) this.file.write(this.stored);
  }

  /** `isSecondTry` is true for the close that follows the questions about unsaved edits. */
  watch(window: BrowserWindow, isSecondTry: () => boolean): void {
    this.window = window;
    if (this.stored.isMaximized) window.maximize();
    window.webContents.on('did-finish-load', () =>
      window.webContents.setZoomLevel(this.stored.zoom),
    );
    window.on('close', () => {
      if (!isSecondTry()) this.remember(window);
    });
  }

  /** Writes the window's place and its tabs, for the next start. */
  remember(window: BrowserWindow): void {
    const activeTab = this.workspace.get(this.activeId ?? 0)?.path;
    const place = { bounds: window.getNormalBounds(), isMaximized: window.isMaximized() };
    this.stored = { ...this.stored, ...place, tabs: this.workspace.paths, activeTab };
    this.file.write(this.stored);
  }

  note(panes: Panes, activeId: number | undefined): void {
    this.stored = { ...this.stored, panes };
    this.activeId = activeId;
  }

  /** No steps at all go back to the actual size. */
  zoom(steps: number): void {
    const wanted = steps === 0 ? 0 : this.stored.zoom + steps * ZOOM_STEP;
    this.stored = { ...this.stored, zoom: Math.max(-MAX_ZOOM, Math.min(MAX_ZOOM, wanted)) };
    this.window?.webContents.setZoomLevel(this.stored.zoom);
  }
}
