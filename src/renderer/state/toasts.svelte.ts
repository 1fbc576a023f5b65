const SHOWN_MS = 3000;
const MAX_TOASTS = 4;

export interface Toast {
  readonly tone: 'done' | 'warning' | 'error';
  readonly title: string;
  readonly lines: readonly string[];
}

/** Short messages in the corner. Only plain good news leaves by itself. */
class Toasts {
  list = $state.raw<readonly Toast[]>([]);

  show(tone: Toast['tone'], title: string, lines: readonly string[] = []): void {
    const toast = { tone, title, lines };
    this.list = [...this.list.filter((other) => other.title !== title), toast].slice(-MAX_TOASTS);
    if (tone === 'done' && lines.length === 0) setTimeout(() => this.dismiss(toast), SHOWN_MS);
  }

  dismiss(toast: Toast): void {
    this.list = this.list.filter((other) => other !== toast);
  }
}

export const toasts = new Toasts();
