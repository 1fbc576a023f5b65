import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { COMMAND_IDS, COMMANDS, keysOf, type Command, type CommandId } from '../shared/commands';
import type { Arguments } from '../shared/contract';
import type { RecentFile } from '../shared/views';

const SEPARATOR: Item = { type: 'separator' };
const isMac = process.platform === 'darwin';

export interface MenuHost {
  recent(): readonly RecentFile[];
  openPath(path: string): void;
  clearRecent(): void;
  run(command: CommandId): void;
}

/** The native menus, built from the table of commands. */
export class AppMenu {
  private state: Arguments<'app.setMenu'> = { disabled: [], checked: [] };

  constructor(private readonly host: MenuHost) {}

  setState(state: Arguments<'app.setMenu'>): void {
    this.state = state;
    for (const id of COMMAND_IDS) {
      const item = Menu.getApplicationMenu()?.getMenuItemById(id);
      if (!item) continue;
      item.enabled = !state.disabled.includes(id);
      if (COMMANDS[id].checkbox) item.checked = state.checked.includes(id);
    }
  }

  build(): void {
    const [open, ...file] = this.commandItems('File');
    const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));
    const quit = isMac ? [] : roles('quit');
    const [undo, redo, ...edit] = this.commandItems('Edit');
    const editing = [undo, redo, SEPARATOR, ...roles('cut', 'copy', 'paste'), ...edit];

    const template: Item[] = [
      ...(isMac ? roles('appMenu') : []),
      { label: '&File', submenu: [open, this.recentItem(), ...file, ...quit] },
      { label: '&Edit', submenu: editing },
      { label: '&Node', submenu: this.commandItems('Node') },
      { label: '&View', submenu: [...this.commandItems('View'), ...roles('togglefullscreen')] },
      { label: '&Go', submenu: this.commandItems('Go') },
      ...(isMac ? roles('windowMenu') : []),
      { role: 'help', submenu: this.commandItems('Help') },
    ];
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
    this.setState(this.state);
  }

  popUp({ commands, disabled, withClipboard }: Arguments<'app.contextMenu'>): void {
    const clipboard: Item[] = [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }];
    if (commands.length > 0) clipboard.push(SEPARATOR);
    const items = this.itemsOf(commands).map((item) => ({
      ...item,
      enabled: !disabled.some((id) => id === item.id),
    }));
    Menu.buildFromTemplate([...(withClipboard ? clipboard : []), ...items]).popup();
  }

  private commandItems(menu: Command['menu']): Item[] {
    return this.itemsOf(COMMAND_IDS.filter((id) => COMMANDS[id].menu === menu));
  }

  private itemsOf(ids: readonly CommandId[]): Item[] {
    return ids.flatMap((id, at) => {
      const { label, checkbox, group } = COMMANDS[id];
      const item: Item = {
        id,
        label,
        type: checkbox ? 'checkbox' : 'normal',
        // On macOS the menu would take the key from every other pane.
        accelerator: isMac && COMMANDS[id].inTreeOnly ? undefined : keysOf(id, isMac),
        // The window handles the keys, since it knows what has the focus.
        registerAccelerator: false,
        click: () => {
          // A click flips the tick, but only the window knows whether the command took effect.
          this.setState(this.state);
          this.host.run(id);
        },
      };
      return at > 0 && COMMANDS[ids[at - 1]].group !== group ? [SEPARATOR, item] : [item];
    });
  }

  private recentItem(): Item {
    const files = this.host.recent().map(({ path }): Item => ({
      label: path.replaceAll('&', '&&'),
      click: () => this.host.openPath(path),
    }));
    const clear: Item = { label: 'Clear Recent Files', click: () => this.host.clearRecent() };
    return {
      label: 'Open Recent',
      enabled: files.length > 0,
      submenu: [...files, SEPARATOR, clear],
    };
  }
}
