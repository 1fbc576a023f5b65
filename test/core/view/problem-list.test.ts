import { expect, test } from 'vitest';
import { modelOf } from './model';

const DOCUMENT = `<!DOCTYPE a SYSTEM "a.dtd">\n<a>\n${'<b>x & y</b>\n'.repeat(30)}<c d=e/>\n</a>`;

test('groups by cause, with large groups collapsed and notes last', () => {
  const { problems } = modelOf(DOCUMENT);
  const rows = Array.from({ length: problems.length }, (_, at) => problems.at(at));
  expect(rows.slice(0, 3)).toMatchObject([
    { kind: 'group', count: 30, expanded: false },
    { kind: 'group', count: 1, expanded: true },
    { kind: 'problem', line: 33 },
  ]);
  expect(rows.slice(3).every((row) => row?.severity === 'note')).toBe(true);
});

test('steps through errors in file order, past notes and around the ends', () => {
  const { problems } = modelOf(DOCUMENT);
  const lineOf = (order?: number) => problems.diagnostics[order!].line;
  const first = problems.step(1, { offset: 0 });
  expect(lineOf(first)).toBe(3);
  expect(lineOf(problems.step(1, { current: first }))).toBe(4);
  expect(lineOf(problems.step(-1, { current: first }))).toBe(33);
  expect(lineOf(problems.step(-1, { offset: DOCUMENT.indexOf('<c') }))).toBe(32);
  expect(problems.at(problems.reveal(first! + 9))).toMatchObject({ line: 12 });
  expect(modelOf('<a/>').problems.step(1, {})).toBeUndefined();
});
