import { builtinModules } from 'node:module';
import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const KERNEL = 'src/core/**/assembly/**';

const ONE_WAY = 'Imports point one way: cli and main → node → core.';
const layers = (...names) => ({ regex: `^(\\.\\./)+(${names.join('|')})(/|$)`, message: ONE_WAY });
const typesOnly = (pattern) => ({ ...pattern, allowTypeImports: true });
const ELECTRON = { regex: '^electron(/|$)', message: 'Only main and preload run in Electron.' };
const NODE = {
  regex: `^(node:|(${builtinModules.join('|')})$)`,
  message: 'This layer runs without Node.',
};

/** The folders of src/core. Each may import only those before it. */
const CORE_LAYERS = [
  'collections',
  'text',
  'diagnostics',
  'datatypes',
  'encoding',
  'change',
  'scan',
  'index',
  'content',
  'format',
  'xpath',
  'find',
  'records',
  'view',
  'edit',
  'api',
];
const READERS_OF_CONTENT = ['format', 'xpath', 'find', 'records', 'view', 'edit'];

/** All that those readers may import of the scanner and the index: neither tokens nor packed rows. */
const PUBLIC_MODULES = [
  'scan/check',
  'scan/options',
  'scan/dtd/dtd',
  'index/index-builder',
  'index/node-index',
  'index/row-cursor',
  'index/child-list',
  'index/sibling-runs',
];

/** The formatter copies tokens as they are written, so these parts of it read the scanner's tape. */
const TAPE_READERS = [
  // The WebAssembly programs, and what runs them.
  'format/assembly/**',
  'format/{format,indenter,judge,layout-plan,verifier,workspace}.ts',
  // Detecting a file's style, comparing two files, and writing in another encoding.
  'format/{style,same-content,same-token,retarget}.ts',
];

const PRIVATE_LAYOUT = {
  regex: `^(\\.\\./)+(?!(${PUBLIC_MODULES.join('|')})$)(scan|index)/`,
  message: 'Read documents through core/content, not through the scanner or the rows.',
};

/** The layers of core that come after `layer`. */
const laterLayers = (layer) => {
  const later = CORE_LAYERS.slice(CORE_LAYERS.indexOf(layer) + 1);
  return {
    regex: `^(\\.\\./)+(${later.join('|')})/`,
    message: `core/${layer} may import only the layers before it in eslint.config.js.`,
  };
};

/** What each folder of src may not import. */
const FORBIDDEN_IMPORTS = {
  core: [layers('node', 'cli', 'main', 'preload', 'renderer', 'shared'), ELECTRON, NODE],
  node: [layers('cli', 'main', 'preload', 'renderer', 'shared'), ELECTRON],
  // It speaks to the window in the contract's types. This replaces the rule above for its files.
  'node/session': [layers('cli', 'main', 'preload', 'renderer'), ELECTRON],
  cli: [layers('main', 'preload', 'renderer', 'shared'), ELECTRON],
  main: [layers('cli', 'renderer'), typesOnly(layers('preload'))],
  shared: [layers('cli', 'main', 'preload', 'renderer'), typesOnly(layers('node')), ELECTRON, NODE],
  preload: [layers('cli', 'renderer'), typesOnly(layers('core', 'node', 'main')), NODE],
  renderer: [layers('cli'), typesOnly(layers('node', 'main', 'preload')), ELECTRON, NODE],
};

/** A later entry replaces an earlier one for the files that both match. */
const forbid = (files, patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  globalIgnores(['out', 'dist', 'test-results', '**/*.generated.ts']),
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  svelte.configs.prettier,
  { rules: { eqeqeq: 'error' } },
  { ignores: ['src/**'], languageOptions: { globals: globals.node } },
  { files: ['src/renderer/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['src/**/*.{ts,svelte}'],
    ignores: [KERNEL],
    extends: [ts.configs.strictTypeCheckedOnly],
    languageOptions: {
      parserOptions: {
        projectService: true,
        tsconfigRootDir: import.meta.dirname,
        extraFileExtensions: ['.svelte'],
      },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // Reading past the end of an array gives undefined, which the types do not say.
      '@typescript-eslint/no-unnecessary-condition': 'off',
    },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    // The typed rules above set their own parser, which cannot read a component.
    extends: [svelte.configs.base],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  {
    // AssemblyScript's == never converts, and its 64-bit literals are exact.
    files: [KERNEL],
    rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' },
  },
  Object.entries(FORBIDDEN_IMPORTS).map(([layer, patterns]) =>
    forbid([`src/${layer}/**`], patterns),
  ),
  CORE_LAYERS.slice(0, -1).map((layer) =>
    forbid(
      [`src/core/${layer}/**`],
      [
        ...FORBIDDEN_IMPORTS.core,
        laterLayers(layer),
        ...(READERS_OF_CONTENT.includes(layer) ? [PRIVATE_LAYOUT] : []),
      ],
    ),
  ),
  forbid(
    TAPE_READERS.map((files) => `src/core/${files}`),
    [...FORBIDDEN_IMPORTS.core, laterLayers('format')],
  ),
);
