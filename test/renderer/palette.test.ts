import { expect, test } from 'vitest';
import { matchingCommands } from '../../src/renderer/palette';
import { COMMAND_IDS } from '../../src/shared/commands';

test('the palette matches words in any order and case, best first', () => {
  expect(matchingCommands(COMMAND_IDS, 'json COPY')).toEqual(['copyJson']);
  expect(matchingCommands(COMMAND_IDS, 'table')).toEqual(['showTable', 'showAsTable']);
  expect(matchingCommands(COMMAND_IDS, 'go problem')).toEqual(['nextProblem', 'previousProblem']);
  expect(matchingCommands(COMMAND_IDS, ' ')).toEqual(COMMAND_IDS);
});

test.each([
  ['xsd', ['validate']],
  ['dark', ['settings']],
  ['indent', ['export', 'format']],
  ['xpath', ['copyPath', 'find']],
])('"%s" finds commands by what they do', (typed, ids) => {
  expect(matchingCommands(COMMAND_IDS, typed)).toEqual(ids);
});
