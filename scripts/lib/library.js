import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { buildKernel } from '../build-kernel.js';
import { bundle } from './bundles.js';
import { ROOT } from './paths.js';
import { Failure } from './run.js';

const ENTRIES = { core: 'src/core/index.ts', node: 'src/node/index.ts' };

/** Users whose TypeScript resolves modules as Node does need the extensions that we leave out. */
function withExtensions(declarations, folder) {
  return declarations.replace(/(from |import\(?\s?)(['"])(\.[^'"]*)\2/g, (_, lead, quote, path) => {
    const file = existsSync(join(folder, `${path}.ts`)) ? path : `${path}/index`;
    return `${lead}${quote}${file}.js${quote}`;
  });
}

function writeDeclarations(outDir) {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.node.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const roots = [...Object.values(ENTRIES), 'types/webassembly.d.ts'];
  const program = ts.createProgram(
    roots.map((path) => join(ROOT, path)),
    {
      ...options,
      noEmit: false,
      declaration: true,
      emitDeclarationOnly: true,
      stripInternal: true,
      rootDir: join(ROOT, 'src'),
      outDir,
    },
  );
  const { diagnostics } = program.emit(undefined, (path, text, _bom, _onError, [source]) => {
    ts.sys.writeFile(path, withExtensions(text, dirname(source.fileName)));
  });
  if (diagnostics.length > 0) {
    throw new Failure(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
}

/** Both entry points are built together, so that they share one copy of each class. */
export async function buildLibrary() {
  await buildKernel();
  await bundle(ENTRIES, 'out/lib');
  writeDeclarations(join(ROOT, 'out/lib/types'));
}
