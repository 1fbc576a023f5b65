import { expect, test } from 'vitest';
import { ChangeSet } from '../../../src/core/change/change-set';
import type { OffsetMap } from '../../../src/core/change/mapping';
import {
  isSameTable,
  layerOf,
  mappingBetween,
  mappingFromOriginal,
  sizeOf,
} from '../../../src/core/change/piece-table';
import { seeded } from '../../support/random';
import { editorOf } from '../edit/support';

/** The model: a plain array in which every byte has a number of its own. */
type Model = { byte: number; id: number }[];
const bytesIn = (model: Model) => Buffer.from(model.map(({ byte }) => byte));

test('splices, undo, redo and position mapping agree with a plain byte array', () => {
  for (let seed = 0; seed < 80; seed++) {
    const random = seeded(seed);
    let lastId = 0;
    const fresh = (count: number): Model =>
      Array.from({ length: count }, () => ({ byte: random.below(256), id: lastId++ }));
    const states = [fresh(random.below(60))];
    let at = 0;
    const { history, bytes } = editorOf(bytesIn(states[0]));
    const seen = [{ table: history.table, model: states[0] }];

    for (let step = 0; step < 30; step++) {
      if (random.chance(0.25)) {
        history.undo();
        at = Math.max(0, at - 1);
      } else if (random.chance(0.2)) {
        history.redo();
        at = Math.min(states.length - 1, at + 1);
      } else {
        const model = [...states[at]];
        const cuts = Array.from({ length: 2 + 2 * random.below(3) }, () =>
          random.below(model.length + 1),
        );
        cuts.sort((left, right) => left - right);
        const edits = Array.from({ length: cuts.length / 2 }, (_, index) => ({
          from: cuts[2 * index],
          to: cuts[2 * index + random.below(2)],
          added: fresh(random.below(3) * random.below(6)),
        }));
        const splices = edits.map((edit) => ({ ...edit, insert: bytesIn(edit.added) }));
        const changes = ChangeSet.of(splices);
        history.apply('Edit', random.chance(0.3) ? layerOf(changes, model.length) : splices);
        for (const { from, to, added } of edits.toReversed())
          model.splice(from, to - from, ...added);
        if (edits.some(({ from, to, added }) => to > from || added.length > 0))
          states.splice(++at, Infinity, model);
      }
      expect(bytes().equals(bytesIn(states[at])), `seed ${seed}`).toBe(true);

      const earlier = random.pick(seen);
      const map = mappingBetween(earlier.table, history.table);
      const placesIn = (model: Model, of: Model) =>
        of.map(({ id }) => model.findIndex((one) => one.id === id));
      const followed = (by: OffsetMap, of: Model) => of.map((_, offset) => by.follow(offset) ?? -1);
      expect(followed(map, earlier.model)).toEqual(placesIn(states[at], earlier.model));
      expect(followed(map.inverse, states[at])).toEqual(placesIn(earlier.model, states[at]));
      expect(followed(map.flatten(), earlier.model)).toEqual(followed(map, earlier.model));
      const mapped = [...earlier.model.keys(), earlier.model.length].map((offset) =>
        map.map(offset),
      );
      expect(mapped).toEqual(mapped.toSorted((left, right) => left - right));
      expect(mapped.at(-1)).toBe(states[at].length);
      seen.push({ table: history.table, model: states[at] });
    }
    while (history.undoLabel) history.undo();
    expect(bytes().equals(bytesIn(states[0]))).toBe(true);
    expect(mappingBetween(seen[0].table, history.table).count).toBe(0);
  }
});

test('a key after any number of edits copies only a short list, and shares the rest', () => {
  const { history, bytes } = editorOf('ab'.repeat(50_000));
  const first = history.table;
  const fixes = Array.from({ length: 50_000 }, (_, at) => ({
    from: 2 * at,
    to: 2 * at + 1,
    insert: 'xy',
  }));
  history.apply('Fix All', layerOf(ChangeSet.of(fixes), sizeOf(first)));
  const fixed = history.table;
  for (let at = 2000; at > 0; at--) history.type({ from: 3 * at, to: 3 * at, insert: '!' }, 0);
  expect(history.table.top.addresses.length).toBeLessThan(520);
  expect(history.table.layers.slice(0, 2)).toEqual(fixed.layers);
  expect(mappingBetween(fixed, history.table).count).toBe(2000);
  expect(bytes().toString()).toBe(`xyb${'!xyb'.repeat(2000)}${'xyb'.repeat(47_999)}`);
  expect(mappingFromOriginal(structuredClone(history.table)).growth).toBe(52_000);
  while (history.undoLabel) history.undo();
  expect(isSameTable(history.table, first)).toBe(true);
});

function undoSteps({ history, bytes }: ReturnType<typeof editorOf>) {
  const texts = [];
  for (; history.undoLabel; history.undo()) texts.push(bytes().toString());
  return texts.reverse();
}

test('typing is undone a word at a time; a pause, a jump or a deletion starts a new step', () => {
  const editor = editorOf('');
  const type = (from: number, insert: string, time = 0, to = from) =>
    editor.history.type({ from, to, insert }, time);
  [...'to be'].forEach((key, at) => type(at, key));
  type(5, 'e', 5000);
  type(0, '!', 5000);
  type(6, '', 5000, 7);
  type(5, '', 5000, 6);
  expect(undoSteps(editor)).toEqual(['to ', 'to be', 'to bee', '!to bee', '!to b']);
});

test('the drafts of an input method are one step', () => {
  const editor = editorOf('ab');
  editor.history.type({ from: 1, to: 1, insert: 'k' }, 0);
  editor.history.type({ from: 1, to: 2, insert: 'か' }, 9000, true);
  editor.history.type({ from: 1, to: 4, insert: '蚊' }, 20_000, true);
  expect(undoSteps(editor)).toEqual(['a蚊b']);
});

test('splices out of order change nothing', () => {
  const { history, bytes } = editorOf('abc');
  expect(() => history.apply('Edit', [{ from: 2, to: 9, insert: 'x' }])).toThrow(RangeError);
  expect([bytes().toString(), history.undoLabel]).toEqual(['abc', undefined]);
});
