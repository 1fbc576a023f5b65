import { readdirSync } from 'node:fs';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';

const RULE = '@typescript-eslint/no-restricted-imports';
const eslint = new ESLint({
  overrideConfig: ts.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => ruleId === RULE,
});

test.each([
  ['core/scan', "import { a } from 'node:fs'", false],
  ['core/scan', "import { a } from 'fs'", false],
  ['core/scan', "import type { A } from '../../node/files'", false],
  ['core/scan', "import { a } from '../text/bytes'", true],
  ['core/scan', "import type { A } from '../index/node-index'", false],
  ['core/scan/dtd', "export { a } from '../../content/text'", false],
  ['core/text/unicode', "import { a } from '../../diagnostics/codes'", false],
  ['core/content', "import { a } from '../scan/tape'", true],
  ['core/xpath', "import { a } from '../find/find'", false],
  ['core/xpath/model', "import { a } from '../../index/row-layout'", false],
  ['core/xpath/model', "import { a } from '../../index/node-index'", true],
  ['core/xpath/model', "import { a } from 'node:fs'", false],
  ['core/records', "import { a } from '../scan/scanner'", false],
  ['core/records', "import type { A } from '../scan/options'", true],
  ['core/format', "import { a } from '../scan/token-kinds'", false],
  ['core/format/assembly', "import { a } from '../../scan/token-kinds'", true],
  ['core/format/assembly', "import { a } from '../../xpath/error'", false],
  ['core/api', "import { a } from '../scan/scanner'", true],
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

test('every folder of core has a place among the layers', async () => {
  const folders = readdirSync('src/core', { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'api')
    .map(({ name }) => name);
  for (const folder of folders) {
    const filePath = `src/core/${folder}/example.ts`;
    const [{ messages }] = await eslint.lintText("import { a } from '../api/check'", { filePath });
    expect(messages, folder).toHaveLength(1);
  }
});
