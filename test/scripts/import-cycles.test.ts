import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/lib/paths.js';

/** The relative imports that load with the module: not those of types alone, nor `import()`. */
function importsOf(code: string): string[] {
  const { statements } = ts.createSourceFile('module.ts', code, ts.ScriptTarget.Latest);
  return statements.flatMap((statement) => {
    const isLoaded = ts.isImportDeclaration(statement)
      ? !statement.importClause?.isTypeOnly
      : ts.isExportDeclaration(statement) && !statement.isTypeOnly;
    const path = isLoaded && (statement as ts.ImportDeclaration).moduleSpecifier;
    return path && ts.isStringLiteral(path) && path.text.startsWith('.') ? [path.text] : [];
  });
}

function cyclesIn(modules: Record<string, string>): string[] {
  const cycles: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    else if (!finished.has(file)) {
      for (const path of importsOf(modules[file])) {
        const stem = posix.join(posix.dirname(file), path);
        const target = [`${stem}.ts`, `${stem}/index.ts`, stem].find((name) => name in modules);
        if (target) visit(target, [...trail, file]);
      }
      finished.add(file);
    }
  };
  for (const file of Object.keys(modules)) visit(file, []);
  return cycles;
}

function scriptOf(file: string): string {
  const text = readFileSync(join(ROOT, file), 'utf8');
  if (!file.endsWith('.svelte')) return text;
  return [...text.matchAll(/<script[^\n]*>\n([^]*?)<\/script>/g)].map(([, code]) => code).join('');
}

test('a cycle is found, unless it runs through an import of types', () => {
  const modules = { 'a.ts': "import { b } from './b';", 'b.ts': "export * from './a';" };
  expect(cyclesIn(modules)).toEqual(['a.ts → b.ts → a.ts']);
  expect(cyclesIn({ ...modules, 'b.ts': "import type { A } from './a';" })).toEqual([]);
});

test('the source has no import cycle at run time', () => {
  // AssemblyScript is linked into one program, and has no order of loading.
  const files = globSync('src/**/*.{ts,svelte}', { cwd: ROOT, ignore: ['**/assembly/**'] });
  expect(files).toContain('src/core/index.ts');
  expect(cyclesIn(Object.fromEntries(files.map((file) => [file, scriptOf(file)])))).toEqual([]);
});
