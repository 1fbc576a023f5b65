import { expect, test } from 'vitest';
import { fallsShort, parsePlace } from '../../src/renderer/places';
import { commandFor, shortcutLabel } from '../../src/renderer/shortcuts';
import { COMMAND_IDS, keysOf } from '../../src/shared/commands';

test.each([
  ['42', { line: 42 }],
  [' 1,204:16 ', { line: 1204, column: 16 }],
  [':900', { line: 7, column: 900 }],
  ['@5,000,000,000', { offset: 5e9 }],
  ['@0xFF', { offset: 255 }],
  ...['', '0', '-1', '1.5', '1:2:3', '@', 'x', '9'.repeat(20)].map((text) => [text, undefined]),
])('reads the place %j', (text, place) => expect(parsePlace(text as string, 7)).toEqual(place));

test.each([
  [{ line: 11 }, 10, true],
  [{ line: 10 }, 10, false],
  [{ line: 10, column: 30 }, 10, true],
  [{ line: 10, column: 30 }, 11, false],
  [{ offset: 502 }, 10, false],
  [{ offset: 900 }, 10, true],
])('10:20 falls short of %j, of %i lines: %s', (place, lineCount, expected) => {
  expect(fallsShort({ offset: 500, line: 10, column: 20 }, place, lineCount)).toBe(expected);
});

test.each([false, true])('no two commands share keys (macOS: %s)', (isMac) => {
  const keys = COMMAND_IDS.flatMap((id) => keysOf(id, isMac) ?? []);
  expect(new Set(keys).size).toBe(keys.length);
});

test('finds the command for a key, on any platform and layout', () => {
  const none = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };
  const find = (key: string, code: string, held: object, isMac = false) =>
    commandFor({ ...none, key, code, ...held }, isMac);
  expect(find('o', 'KeyO', { ctrlKey: true })).toBe('open');
  expect(find('o', 'KeyO', { ctrlKey: true }, true)).toBeUndefined();
  expect(find('ArrowRight', 'ArrowRight', { metaKey: true, altKey: true }, true)).toBe('nextTab');
  expect(find('щ', 'KeyO', { ctrlKey: true })).toBe('open');
  expect(find('é', 'Digit2', { ctrlKey: true })).toBe('showSource');
  expect(find('F8', 'F8', { shiftKey: true })).toBe('previousProblem');
  expect(shortcutLabel('copyPath', true)).toBe('⌘⇧C');
});
