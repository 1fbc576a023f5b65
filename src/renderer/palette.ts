import { COMMANDS, type CommandId } from '../shared/commands';

/** What people call a command, or look for in it, that its label does not say. */
const OTHER_WORDS: Partial<Record<CommandId, string>> = {
  export: 'convert csv ndjson indent',
  validate: 'schema xsd dtd relax ng rng catalog',
  reopen: 'charset',
  cancel: 'stop',
  settings: 'preferences options theme dark light',
  find: 'search xpath regex query',
  fixAll: 'repair',
  format: 'indent pretty print beautify',
  minify: 'compact',
  showTable: 'records grid',
  showStructure: 'statistics summary',
  showProblems: 'errors warnings',
  showTextTools: 'escape unescape case normalise normalize unicode',
  goToLine: 'column offset',
};

/** The commands that hold every word typed; first those whose labels start with it. */
export function matchingCommands(ids: readonly CommandId[], typed: string): CommandId[] {
  const wanted = typed.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const labelOf = (id: CommandId): string => COMMANDS[id].label.toLowerCase();
  const rank = (id: CommandId): number => {
    if (labelOf(id).startsWith(wanted)) return 0;
    return words.every((word) => labelOf(id).includes(word)) ? 1 : 2;
  };
  const wordsOf = (id: CommandId): string =>
    `${COMMANDS[id].menu.toLowerCase()} ${labelOf(id)} ${OTHER_WORDS[id] ?? ''}`;
  return ids
    .filter((id) => words.every((word) => wordsOf(id).includes(word)))
    .sort((left, right) => rank(left) - rank(right));
}
