import { app, type BrowserWindow } from 'electron';

/** Holds the window open until its page has asked about unsaved edits. */
export class CloseGuard {
  /** True from the last answer until the next window. */
  isProceeding = false;
  /** A field holds a value that only the page knows of. */
  isTyping = false;
  private isQuitting = false;
  private held: { window: BrowserWindow; wasQuitting: boolean } | undefined;

  constructor(
    private readonly hasUnsavedEdits: () => boolean,
    private readonly ask: () => void,
  ) {
    app.on('before-quit', () => (this.isQuitting = true));
  }

  watch(window: BrowserWindow): void {
    let isHung = false;
    this.isProceeding = this.isTyping = false;
    window.on('unresponsive', () => (isHung = true));
    window.on('responsive', () => (isHung = false));
    window.on('close', (event) => {
      const mayLoseWork = this.isTyping || this.hasUnsavedEdits();
      // A page that cannot ask lets the window go. The edits are then offered at the next start.
      if (!mayLoseWork || isHung || window.webContents.isCrashed()) return;
      event.preventDefault();
      this.held = { window, wasQuitting: this.isQuitting };
      this.isQuitting = false;
      this.ask();
    });
  }

  /** Every edit has been saved or discarded. */
  proceed(): void {
    const { held } = this;
    this.held = undefined;
    this.isTyping = false;
    this.isProceeding = held !== undefined;
    if (held?.wasQuitting) app.quit();
    else held?.window.close();
  }
}
