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
import { CODES } from '../../src/core/diagnostics/codes';
import released from './fixtures/released-0.1.0.json';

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
const RELEASED_TYPES = 'released-0.1.0.mts';
let typeErrors: string[];
beforeAll(async () => {
  await buildLibrary();
  cpSync(join(ROOT, 'samples'), project, { recursive: true });
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/xylem'), 'junction');
  for (const { name, code } of examples) writeFileSync(join(project, `${name}.mts`), code);
  cpSync(join(import.meta.dirname, 'fixtures', RELEASED_TYPES), join(project, RELEASED_TYPES));
  const program = ts.createProgram(
    [...examples.map(({ name }) => `${name}.mts`), RELEASED_TYPES].map((name) =>
      join(project, name),
    ),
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
  expect(typeErrors.filter((error) => !error.includes(RELEASED_TYPES))).toEqual([]);
});

test('a typed program written against release 0.1.0 still compiles', () => {
  expect(typeErrors.filter((error) => error.includes(RELEASED_TYPES))).toEqual([]);
});

test('every export of release 0.1.0 is there, with the members of its classes', async () => {
  const code = `import * as core from 'xylem'; import * as node from 'xylem/node';
    const { exports, classes } = ${JSON.stringify(released)};
    const lacks = (owner, label, names) =>
      names.filter((name) => !(name in owner)).map((name) => label + '.' + name);
    console.log(JSON.stringify([
      ...lacks(core, 'xylem', exports.xylem),
      ...lacks(node, 'xylem/node', Object.values(exports).flat()),
      ...Object.entries(classes).flatMap(([name, members]) => [
        ...lacks(node[name], name, members.static),
        ...lacks(node[name].prototype, name + '.prototype', members.prototype),
      ]),
    ]));`;
  expect(JSON.parse(await node('--input-type=module', '-e', code))).toEqual([]);
});

test('every diagnostic code of release 0.1.0 is there', () => {
  expect(released.codes.filter((code) => !(code in CODES))).toEqual([]);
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
