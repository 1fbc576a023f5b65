import type { Panes } from '../../shared/settings';

export type PanelName = Panes['panel'];
export type ViewName = Panes['view'];

/** Which panes show, and how large. All tabs share it. */
class Layout {
  view = $state<ViewName>('source');
  panel = $state<PanelName>('problems');
  /** Until the user opens or closes the panel, it is open for a document with errors. */
  panelChoice = $state<boolean>();
  isDetailsOpen = $state(true);
  treeSize = $state(31);
  detailsSize = $state(23);
  panelSize = $state(28);

  get panes(): Panes {
    const { view, panel, panelChoice, isDetailsOpen, treeSize, detailsSize, panelSize } = this;
    return { view, panel, panelChoice, isDetailsOpen, treeSize, detailsSize, panelSize };
  }

  showPanel(panel: PanelName): PanelName {
    this.panelChoice = true;
    return (this.panel = panel);
  }

  /** Errors that are new come forward, unless the panel is in use for something else. */
  noticeErrors(): void {
    if (this.panelChoice) return;
    this.panelChoice = undefined;
    this.panel = 'problems';
  }
}

export const layout = new Layout();
