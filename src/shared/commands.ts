/** The one table of commands. Main builds the menus from it, and the window its shortcuts. */
export interface Command {
  readonly label: string;
  readonly menu: 'File' | 'Edit' | 'Node' | 'View' | 'Go' | 'Help';
  /** Commands with the same number stand together, between separators. */
  readonly group: number;
  /** An Electron accelerator. */
  readonly keys?: string;
  readonly macKeys?: string;
  readonly checkbox?: boolean;
  /** Its keys mean something else outside the tree. */
  readonly inTreeOnly?: boolean;
}

const table = {
  open: { label: 'Open…', menu: 'File', group: 1, keys: 'CmdOrCtrl+O' },
  paste: { label: 'Paste XML as New Tab', menu: 'File', group: 1, keys: 'CmdOrCtrl+Shift+V' },
  save: { label: 'Save', menu: 'File', group: 2, keys: 'CmdOrCtrl+S' },
  saveAs: { label: 'Save As…', menu: 'File', group: 2, keys: 'CmdOrCtrl+Shift+S' },
  export: { label: 'Export…', menu: 'File', group: 2, keys: 'CmdOrCtrl+E' },
  validate: { label: 'Validate…', menu: 'File', group: 2, keys: 'F7' },
  reload: { label: 'Reload', menu: 'File', group: 3, keys: 'CmdOrCtrl+R' },
  reopen: { label: 'Reopen with Encoding…', menu: 'File', group: 3 },
  microxml: { label: 'Check as MicroXML', menu: 'File', group: 3, checkbox: true },
  externalEntities: { label: 'Read External Entities', menu: 'File', group: 3, checkbox: true },
  pause: { label: 'Pause', menu: 'File', group: 4, checkbox: true },
  cancel: { label: 'Cancel What Is Running', menu: 'File', group: 4, keys: 'CmdOrCtrl+.' },
  settings: { label: 'Settings…', menu: 'File', group: 5, keys: 'CmdOrCtrl+,' },
  close: { label: 'Close Tab', menu: 'File', group: 6, keys: 'CmdOrCtrl+W' },

  undo: { label: 'Undo', menu: 'Edit', group: 1, keys: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', menu: 'Edit', group: 1, keys: 'CmdOrCtrl+Shift+Z' },
  selectAll: { label: 'Select All', menu: 'Edit', group: 1, keys: 'CmdOrCtrl+A' },
  find: { label: 'Find', menu: 'Edit', group: 2, keys: 'CmdOrCtrl+F' },
  nextResult: { label: 'Find Next', menu: 'Edit', group: 2, keys: 'F3', macKeys: 'Cmd+G' },
  previousResult: {
    label: 'Find Previous',
    menu: 'Edit',
    group: 2,
    keys: 'Shift+F3',
    macKeys: 'Cmd+Shift+G',
  },
  fix: { label: 'Fix Problem', menu: 'Edit', group: 3, keys: 'Alt+Enter' },
  fixAll: { label: 'Fix All…', menu: 'Edit', group: 3, keys: 'Alt+Shift+Enter' },
  format: {
    label: 'Format Document',
    menu: 'Edit',
    group: 4,
    keys: 'Alt+Shift+F',
    macKeys: 'Cmd+Alt+F',
  },
  minify: { label: 'Minify Document', menu: 'Edit', group: 4 },
  formatSelection: { label: 'Format Selection', menu: 'Edit', group: 4 },
  minifySelection: { label: 'Minify Selection', menu: 'Edit', group: 4 },

  rename: { label: 'Rename…', menu: 'Node', group: 1, keys: 'F2' },
  insertElement: {
    label: 'Insert Element…',
    menu: 'Node',
    group: 1,
    keys: 'CmdOrCtrl+Enter',
    inTreeOnly: true,
  },
  addAttribute: { label: 'Add Attribute…', menu: 'Node', group: 1 },
  duplicate: { label: 'Duplicate', menu: 'Node', group: 1, keys: 'CmdOrCtrl+D', inTreeOnly: true },
  delete: {
    label: 'Delete',
    menu: 'Node',
    group: 1,
    keys: 'Delete',
    macKeys: 'Cmd+Backspace',
    inTreeOnly: true,
  },
  moveUp: { label: 'Move Up', menu: 'Node', group: 2, keys: 'Alt+Up', inTreeOnly: true },
  moveDown: { label: 'Move Down', menu: 'Node', group: 2, keys: 'Alt+Down', inTreeOnly: true },
  sortChildren: { label: 'Sort Children…', menu: 'Node', group: 2 },
  copyXml: { label: 'Copy as XML', menu: 'Node', group: 3, keys: 'CmdOrCtrl+C', inTreeOnly: true },
  copyText: { label: 'Copy as Text', menu: 'Node', group: 3 },
  copyJson: { label: 'Copy as JSON', menu: 'Node', group: 3 },
  copyPath: { label: 'Copy XPath', menu: 'Node', group: 3, keys: 'CmdOrCtrl+Shift+C' },
  exportSubtree: { label: 'Export Subtree…', menu: 'Node', group: 5 },
  openEmbedded: { label: 'Open the XML Inside', menu: 'Node', group: 5 },

  showTree: { label: 'Tree', menu: 'View', group: 1, keys: 'CmdOrCtrl+1' },
  showSource: { label: 'Source', menu: 'View', group: 1, keys: 'CmdOrCtrl+2' },
  showTable: { label: 'Table', menu: 'View', group: 1, keys: 'CmdOrCtrl+3' },
  showStructure: { label: 'Structure', menu: 'View', group: 1, keys: 'CmdOrCtrl+4' },
  showTokens: { label: 'Tokens', menu: 'View', group: 1, keys: 'CmdOrCtrl+5' },
  showProblems: { label: 'Problems', menu: 'View', group: 1, keys: 'CmdOrCtrl+Shift+M' },
  showResults: { label: 'Results', menu: 'View', group: 1, keys: 'CmdOrCtrl+Shift+F' },
  showTextTools: { label: 'Text Tools', menu: 'View', group: 1, keys: 'CmdOrCtrl+Shift+T' },
  togglePanel: {
    label: 'Bottom Panel',
    menu: 'View',
    group: 2,
    keys: 'CmdOrCtrl+J',
    checkbox: true,
  },
  toggleDetails: { label: 'Details', menu: 'View', group: 2, keys: 'CmdOrCtrl+I', checkbox: true },
  showAsTable: { label: 'Show as Table', menu: 'View', group: 3, keys: 'CmdOrCtrl+T' },
  collapseAll: { label: 'Collapse Tree', menu: 'View', group: 3 },
  zoomIn: { label: 'Zoom In', menu: 'View', group: 4, keys: 'CmdOrCtrl+=' },
  zoomOut: { label: 'Zoom Out', menu: 'View', group: 4, keys: 'CmdOrCtrl+-' },
  resetZoom: { label: 'Actual Size', menu: 'View', group: 4, keys: 'CmdOrCtrl+0' },

  goToLine: { label: 'Go to Line or Offset…', menu: 'Go', group: 1, keys: 'Ctrl+G' },
  goToChild: { label: 'Go to Child…', menu: 'Go', group: 1, keys: 'Ctrl+Shift+G' },
  nextProblem: { label: 'Next Problem', menu: 'Go', group: 2, keys: 'F8' },
  previousProblem: { label: 'Previous Problem', menu: 'Go', group: 2, keys: 'Shift+F8' },
  nextTab: {
    label: 'Next Tab',
    menu: 'Go',
    group: 3,
    keys: 'Ctrl+Tab',
    macKeys: 'CmdOrCtrl+Alt+Right',
  },
  previousTab: {
    label: 'Previous Tab',
    menu: 'Go',
    group: 3,
    keys: 'Ctrl+Shift+Tab',
    macKeys: 'CmdOrCtrl+Alt+Left',
  },

  palette: { label: 'Commands…', menu: 'Help', group: 1, keys: 'CmdOrCtrl+Shift+P' },
  shortcuts: { label: 'Keyboard Shortcuts', menu: 'Help', group: 1, keys: 'CmdOrCtrl+/' },
  about: { label: 'About Xylem', menu: 'Help', group: 2 },
} satisfies Record<string, Command>;

export type CommandId = keyof typeof table;
export const COMMANDS: Readonly<Record<CommandId, Command>> = table;
export const COMMAND_IDS = Object.keys(table) as CommandId[];

export function keysOf(id: CommandId, isMac: boolean): string | undefined {
  const { keys, macKeys } = COMMANDS[id];
  return (isMac ? (macKeys ?? keys) : keys)?.replace('CmdOrCtrl', isMac ? 'Cmd' : 'Ctrl');
}
