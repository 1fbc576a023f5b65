import { execFile } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildLibrary } from '../../scripts/lib/library.js';
import { ROOT } from '../../scripts/lib/paths.js';

const project = mkdtempSync(join(tmpdir(), 'xylem-library-'));
const node = async (...args: string[]) =>
  (
    await promisify(execFile)(process.execPath, args, {
      cwd: project,
      env: { ...process.env, FORCE_COLOR: '0' },
    })
  ).stdout;

const guide = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
const examples = [...guide.matchAll(/^```ts\n([^]*?)^```/gm)].map(([, code], index) => ({
  code,
  name: `example-${index + 1}`,
  output: [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join(''),
}));

// A project of a user's, which has the package installed and compiles the guide's examples.
let typeErrors: string[];
beforeAll(async () => {
  await buildLibrary();
  cpSync(join(ROOT, 'samples'), project, { recursive: true });
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/xylem'), 'junction');
  for (const { name, code } of examples) writeFileSync(join(project, `${name}.mts`), code);
  const program = ts.createProgram(
    examples.map(({ name }) => join(project, `${name}.mts`)),
    {
      strict: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
      types: [],
      skipDefaultLibCheck: true,
    },
  );
  typeErrors = ts
    .getPreEmitDiagnostics(program)
    .map(
      ({ file, messageText }) =>
        `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  program.emit();
}, 240_000);
afterAll(() => rmSync(project, { recursive: true }));

test("the examples and the package's declarations type-check, without Node's types", () => {
  expect(examples.length).toBeGreaterThan(0);
  expect(typeErrors).toEqual([]);
});

test.each(examples)('$name of the guide prints what it says', async ({ name, output }) => {
  expect(await node(`${name}.mjs`)).toBe(output);
});

test('the core runs with none of the globals or modules of Node', async () => {
  const output = await node(
    '--experimental-vm-modules',
    join(ROOT, 'test/package/without-node.js'),
    join(ROOT, 'out/lib/core.js'),
  );
  expect(JSON.parse(output)).toEqual({
    globals: ['undefined', 'undefined', 'undefined', 'undefined'],
    tokens: 5,
    errors: 1,
    edited: '<a>Ж<b/></a>',
    formatted: '<a>\n  <b/>\n</a>\n',
    count: 2,
    json: '{"a":"x"}\n',
    character: 'LATIN SMALL LETTER A',
  });
});

test('both entry points share one copy of each class', async () => {
  const code = `import * as core from 'xylem'; import * as node from 'xylem/node';
    console.log(Object.keys(core).filter((name) => core[name] !== node[name]).length);`;
  expect(await node('--input-type=module', '-e', code)).toBe('0\n');
});
