import { COMMANDS, type CommandId } from '../shared/commands';

/** The commands that hold every word typed; first those whose labels start with it. */
export function matchingCommands(ids: readonly CommandId[], typed: string): CommandId[] {
  const wanted = typed.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const labelOf = (id: CommandId): string => COMMANDS[id].label.toLowerCase();
  const rank = (id: CommandId): number => {
    if (labelOf(id).startsWith(wanted)) return 0;
    return words.every((word) => labelOf(id).includes(word)) ? 1 : 2;
  };
  return ids
    .filter((id) =>
      words.every((word) => `${COMMANDS[id].menu.toLowerCase()} ${labelOf(id)}`.includes(word)),
    )
    .sort((left, right) => rank(left) - rank(right));
}
