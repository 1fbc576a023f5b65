import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';

const RULE = '@typescript-eslint/no-restricted-imports';
const eslint = new ESLint({
  overrideConfig: ts.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => ruleId === RULE,
});

test.each([
  ['core/parse', "import { a } from 'node:fs'", false],
  ['core/parse', "import { a } from 'fs'", false],
  ['core/parse', "import type { A } from '../../node/files'", false],
  ['core/parse', "import { a } from '../tree/node-index'", true],
  ['node', "import { a } from 'electron'", false],
  ['node', "import { a } from '../cli/main'", false],
  ['node', "import { a } from '../core/job'", true],
  ['cli', "import { a } from '../main/index'", false],
  ['main', "import { a } from '../node/files'", true],
  ['renderer', "import { a } from '../node/files'", false],
  ['renderer', "import type { A } from '../node/files'", true],
])('in %s, %s is allowed: %s', async (folder, code, allowed) => {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${folder}/example.ts` });
  expect(messages.map((message) => message.ruleId)).toEqual(allowed ? [] : [RULE]);
});
