import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  copyFileSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { build } from 'vite';
import { buildKernel } from '../build-kernel.js';
import { CLI, ROOT } from './paths.js';
import { Failure, run, tool } from './run.js';
import { workerEntries } from './worker-entries.js';

/** Commander loads child_process for a feature that is not used, at a tenth of the whole start. */
const withoutSubprocesses = {
  name: 'xylem:without-subprocesses',
  transform: (code, id) =>
    id.includes('/commander/') ? code.replace("require('node:child_process')", '{}') : undefined,
};

/** The launcher's compiled code cannot call `import()`, which libxml2-wasm hides from bundlers. */
const visibleImport = {
  name: 'xylem:visible-import',
  transform: (code, id) =>
    id.endsWith('libxml2raw.mjs')
      ? `import * as nodeModule from 'node:module';${code.replace('((m)=>import(m))("node:module")', 'nodeModule')}`
      : undefined,
};

const EXPORT_GETTER =
  /^Object\.defineProperty\(exports, "([\w$]+)", \{\s+enumerable: true,\s+get: function\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);/gm;

function withPlainExports(code) {
  const declarations = code.matchAll(/^(?:const|(?:async )?function\*?) ([\w$]+)/gm);
  const constants = new Set(Array.from(declarations, ([, name]) => name));
  return code.replace(EXPORT_GETTER, (getter, exported, local) =>
    constants.has(local) ? `exports.${exported} = ${local};` : getter,
  );
}

/** CommonJS chunks export even constants through getters, which hot loops would have to call. */
const plainExports = {
  name: 'xylem:plain-exports',
  generateBundle(_options, files) {
    for (const file of Object.values(files))
      if (file.type === 'chunk') file.code = withPlainExports(file.code);
  },
};

/** Bundles for plain Node, dependencies included. Each dynamic import stays a file of its own. */
export async function bundle(input, outDir, type = 'module') {
  await build({
    root: ROOT,
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [workerEntries, withoutSubprocesses, visibleImport, plainExports],
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: 'node20.19',
      outDir,
      emptyOutDir: true,
      license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      rolldownOptions: {
        input,
        external: ['electron'],
        preserveEntrySignatures: 'exports-only',
        output: {
          format: type,
          strict: true,
          topLevelVar: false,
          entryFileNames: '[name].js',
          chunkFileNames: '[name]-[hash].js',
        },
      },
    },
  }).catch((error) => {
    throw new Failure(error.message);
  });
  writeFileSync(resolve(ROOT, outDir, 'package.json'), JSON.stringify({ type }));
  // Its tables are built in, though none of its code is, so the bundler does not list it.
  const licence = readFileSync(resolve(ROOT, 'node_modules/iconv-lite/LICENSE'), 'utf8');
  const notices = resolve(ROOT, outDir, 'THIRD-PARTY-LICENSES.md');
  appendFileSync(notices, `\n## The tables of iconv-lite (MIT)\n\n${licence}`);
}

export async function buildCli() {
  await buildKernel();
  // Node starts CommonJS about a fifth sooner than an ES module.
  await bundle({ main: 'src/cli/main.ts' }, 'out/cli', 'commonjs');
  const launcher = join(import.meta.dirname, 'cli-launcher.cjs');
  copyFileSync(launcher, CLI);
  for (const name of readdirSync(dirname(CLI)).filter((one) => one.startsWith('worker'))) {
    const path = join(dirname(CLI), name);
    renameSync(path, path.replace(/\.js$/, '.main.js'));
    copyFileSync(launcher, path);
  }
  chmodSync(CLI, 0o755);
  warmUpCli();
}

/** Runs the usual commands, so that their compiled code is kept. Threads need a few megabytes. */
function warmUpCli() {
  const sample = join(ROOT, 'samples/orders.xml');
  const large = join(dirname(CLI), 'warm-up.xml');
  const repeat = (orders) => orders.repeat(Math.ceil(4e6 / orders.length));
  writeFileSync(large, readFileSync(sample, 'utf8').replace(/<order [^]*<\/order>/, repeat));
  const query = ['query', '//order[@id and total > 1]//item'];
  const laterQuery = [
    'query',
    `for $id in sort(distinct-values(//@id)) return //order[@id = $id][total > 1]
      ! map { 'id': replace(string(@id), '\\d+', '') || count(.//item) }?id`,
  ];
  for (const command of [
    ...[['check'], ['format'], query, laterQuery].map((words) => [...words, sample]),
    ...[['check'], query].map((words) => [...words, '--threads', '2', large]),
  ]) {
    execFileSync(
      process.execPath,
      [join(import.meta.dirname, 'cli-warm-up.cjs'), CLI, ...command],
      {
        stdio: 'ignore',
        env: { ...process.env, XYLEM_THREAD_BYTES: '1000000' },
      },
    );
  }
  rmSync(large);
}

/** What an installed package needs in order to fetch Electron. */
export async function buildRuntimeFinder() {
  await bundle({ 'electron-runtime': 'scripts/electron-runtime.js' }, 'out/runtime', 'commonjs');
  copyFileSync(
    join(import.meta.dirname, 'fallback-loader.js'),
    join(ROOT, 'out/runtime/fallback-loader.js'),
  );
}

export async function buildApp() {
  await buildKernel();
  await run([...tool('electron-vite'), 'build', '--logLevel', 'warn']);
}
