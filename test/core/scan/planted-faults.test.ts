import { expect, test } from 'vitest';
import { realisticDocument } from '../../support/documents';
import { oracleErrors } from '../../support/oracle';
import { errorsOf, repaired } from '../../support/parse';
import { FAULTS, plant } from '../../support/planted-faults';
import { seeded } from '../../support/random';

const TRIALS = 40;

const outcomes = Object.keys(FAULTS).map((kind, index) => {
  const trials = Array.from({ length: TRIALS }, (_, trial) => {
    const { text, first, last } = plant(kind, seeded(index * 1000 + trial), realisticDocument);
    const errors = errorsOf(text);
    const isRight = errors.length === 1 && errors[0].line >= first && errors[0].line <= last;
    return { text, first, isRight, errors };
  });
  return { kind, trials, right: trials.filter(({ isRight }) => isRight).length };
});

test.each(outcomes)('$kind gives one error, on the planted line', ({ trials, right }) => {
  const miss = trials.find(({ isRight }) => !isRight);
  const example =
    miss &&
    `${miss.text.split('\n')[miss.first - 1]} at ${miss.first}: ${miss.errors.map(({ line, message }) => `${line} ${message}`).join('; ')}`;
  expect(right / TRIALS, example).toBeGreaterThanOrEqual(0.85);
});

test('at least 99% of all planted faults do', () => {
  const right = outcomes.reduce((sum, outcome) => sum + outcome.right, 0);
  expect(right / (outcomes.length * TRIALS)).toBeGreaterThanOrEqual(0.99);
});

test.each(outcomes)('repair mends "$kind" and loses no word', ({ kind, trials }) => {
  const wordsOf = (xml: string) =>
    xml.match(
      /oak|mill|lane|harbour|salt|Zürich|naïve|雨|tide|north|copper|état|willow|stale|done/g,
    ) ?? [];
  for (const { text } of trials.slice(0, 15)) {
    const result = repaired(text).text;
    expect(oracleErrors(result), text).toEqual([]);
    if (kind !== 'cut off') expect(wordsOf(result)).toEqual(wordsOf(text));
  }
});
