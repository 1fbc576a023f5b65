// Runs the tests of all that touches files on Node for Windows. Vitest compiles tests with native
// code that Wine cannot load, so they are bundled here and run by test/windows/vitest.ts.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { glob } from 'tinyglobby';
import { build } from 'vite';
import { buildCli } from './bundles.js';
import { CLI, ROOT } from './paths.js';
import { Failure, statusOf } from './run.js';
import { windowsNode } from './wine.js';
import { workerEntries } from './worker-entries.js';

const TESTS = ['test/{cli,node,main}/**/*.test.ts'];
/** Validation is slow, and reads its files through code that the others test. */
const LEFT_OUT = ['test/node/schema*/**', 'test/node/{private-files,validat}*'];
/** A file whose tests hang ends as a failure, and the others still run. */
const TIMEOUT_MS = 10 * 60 * 1000;
const RUNNER = 'test/windows/vitest.ts';
const OUT = join(ROOT, 'node_modules/.cache/xylem-windows-tests');

/** Tests and scripts find their files from where their source is. Wine has Linux's root as Z:. */
const sourceLocations = {
  name: 'xylem:source-locations',
  transform(code, id) {
    if (!/^(test|scripts)\//.test(relative(ROOT, id))) return undefined;
    return code
      .replaceAll('import.meta.dirname', JSON.stringify(`Z:${dirname(id)}`))
      .replaceAll('import.meta.url', JSON.stringify(`file:///Z:${id}`));
  },
};

const entryName = (file) => file.replace(/\.ts$/, '').replaceAll('/', '-');

function bundleTests(files) {
  return build({
    root: ROOT,
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [workerEntries, sourceLocations],
    resolve: { alias: { vitest: join(ROOT, RUNNER) } },
    build: {
      ssr: true,
      outDir: OUT,
      emptyOutDir: true,
      rolldownOptions: {
        input: Object.fromEntries([RUNNER, ...files].map((file) => [entryName(file), file])),
        output: { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' },
      },
    },
  });
}

/** Node cannot open the pipes that Wine passes on from Linux, so the report goes through a file. */
async function runFile(file, { command, env }) {
  const name = entryName(file);
  const log = join(OUT, `${name}.log`);
  const fd = openSync(log, 'w');
  const script = `import('./${entryName(RUNNER)}.mjs').then((runner) => runner.runFile('./${name}.mjs'))`;
  const status = await statusOf([...command, '-e', script], {
    cwd: OUT,
    env,
    stdio: ['ignore', fd, fd],
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL',
  });
  closeSync(fd);
  console.log(`${status === 0 ? '✓' : '✗'} ${file}: ${readFileSync(log, 'utf8').trim()}`);
  return status === 0;
}

/** Wine makes a Windows console of a Linux terminal, so what it shows can be read only from here. */
function consoleShowsUnicode({ command, env }) {
  const text = 'é日本…';
  writeFileSync(join(OUT, 'console.xml'), `<a>${text}</a>`);
  const line = `stty cols 80 rows 24; ${command[0]} "$NODE_EXE" "$XYLEM" format console.xml`;
  const { stdout } = spawnSync('script', ['-qec', line, '/dev/null'], {
    cwd: OUT,
    env: { ...env, NODE_EXE: command[1], XYLEM: CLI },
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
  });
  const isShown = stdout?.includes(text) ?? false;
  console.log(isShown ? `✓ a console shows ${text}` : `✗ a console shows ${stdout}, not ${text}`);
  return isShown;
}

/** Runs the test files whose paths hold one of `filters`, or all. Gives the exit status. */
export async function testOnWindows(filters) {
  const all = await glob(TESTS, { cwd: ROOT, ignore: LEFT_OUT });
  const isChosen = (file) => filters.length === 0 || filters.some((word) => file.includes(word));
  const files = all.filter(isChosen).sort();
  if (files.length === 0) throw new Failure(`no test file matches ${filters.join(' or ')}`);
  const [node] = await Promise.all([windowsNode(), buildCli().then(() => bundleTests(files))]);

  const waiting = [...files];
  const failed = [];
  const runWaiting = async () => {
    for (let file = waiting.shift(); file; file = waiting.shift())
      if (!(await runFile(file, node))) failed.push(file);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, runWaiting));
  const isConsoleRight = consoleShowsUnicode(node);
  console.log(`\n${files.length - failed.length} of ${files.length} files passed on Windows.`);
  return failed.length === 0 && isConsoleRight ? 0 : 1;
}
