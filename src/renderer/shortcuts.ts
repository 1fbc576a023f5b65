import { COMMAND_IDS, keysOf, type CommandId } from '../shared/commands';

type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const MAC_SIGNS: Partial<Record<string, string>> = { Cmd: '⌘', Ctrl: '⌃', Alt: '⌥', Shift: '⇧' };

export function commandFor(press: KeyPress, isMac: boolean): CommandId | undefined {
  // Where the layout's own character is not Latin, the key's place stands in for it.
  const isLatin = /^[ -~]+$/.test(press.key) && !press.code.startsWith('Digit');
  const key = isLatin ? press.key.replace('Arrow', '') : press.code.replace(/^(Key|Digit)/, '');
  const held = {
    Cmd: press.metaKey,
    Ctrl: press.ctrlKey,
    Alt: press.altKey,
    Shift: press.shiftKey,
  };
  const modifiers = Object.entries(held).flatMap(([name, isDown]) => (isDown ? [name] : []));
  const keys = [...modifiers, key].join('+').toLowerCase();
  if (keys === 'ctrl+y' && !isMac) return 'redo';
  if (press.key === '+' && (isMac ? press.metaKey : press.ctrlKey)) return 'zoomIn';
  return COMMAND_IDS.find((id) => keysOf(id, isMac)?.toLowerCase() === keys);
}

/** A command's shortcut as the platform writes it. */
export function shortcutLabel(id: CommandId, isMac: boolean): string | undefined {
  const keys = keysOf(id, isMac);
  return isMac ? keys?.replace(/(\w+)\+/g, (_, name: string) => MAC_SIGNS[name] ?? name) : keys;
}
