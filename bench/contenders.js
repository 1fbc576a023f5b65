// A contender has a name, and gives the command that does its work on a file. Whatever it needs
// is installed or built then, so a filtered run prepares only what it uses.
import { join } from 'node:path';
import { buildKernel } from '../scripts/build-kernel.js';
import { buildCli, bundle } from '../scripts/lib/bundles.js';
import { ensureDebianPackages } from '../scripts/lib/debian.js';
import { CLI, ROOT } from '../scripts/lib/paths.js';
import { run } from '../scripts/lib/run.js';
import { BENCH_CACHE } from './real-files.js';

const PROGRAMS = join(ROOT, 'bench/programs');

/** Where a contender writes its result. It is removed after each run. */
export const OUTPUT = join(BENCH_CACHE, `output-${process.pid}.xml`);

function once(work) {
  let result;
  return () => (result ??= work());
}

const contender = (name, prepare, command) => ({
  name,
  async command(file) {
    await prepare();
    return command(file);
  },
});

const cli = once(buildCli);

export const xylem = (...args) =>
  contender('xylem', cli, (file) => [process.execPath, CLI, ...args, file]);

/** A program in bench/programs that uses Xylem's source directly. */
export function xylemProgram(name) {
  const outDir = join(ROOT, 'out/bench', name);
  const build = once(async () => {
    await buildKernel();
    await bundle({ main: join(PROGRAMS, `${name}.ts`) }, outDir);
  });
  return contender('xylem', build, (file) => [process.execPath, join(outDir, 'main.js'), file]);
}

const debianProgram = (debianPackage, program, args) =>
  contender(
    program,
    () => ensureDebianPackages([debianPackage]),
    (file) => [program, ...args, file],
  );

export const xmlwf = debianProgram('expat', 'xmlwf', ['-n', '-r']);
export const xmllint = (...args) => debianProgram('libxml2-utils', 'xmllint', args);

const MAP_PREFIX = "declare namespace map = 'http://www.w3.org/2005/xpath-functions/map';";

/** Saxon has no command for XPath, but XQuery includes it. */
export const saxon = (query) =>
  contender(
    'Saxon',
    () => ensureDebianPackages(['default-jre-headless', 'libsaxonhe-java']),
    (file) => [
      ...['java', '-cp', '/usr/share/java/Saxon-HE.jar', 'net.sf.saxon.Query'],
      ...[`-s:${file}`, `-qs:${MAP_PREFIX} ${query}`, '!method=text', '!item-separator=\n'],
    ],
  );

const PUGIXML_LOAD = join(BENCH_CACHE, 'pugixml-load');

export const pugixml = contender(
  'pugixml',
  once(async () => {
    await ensureDebianPackages(['g++', 'libpugixml-dev']);
    await run(['g++', '-O2', join(PROGRAMS, 'pugixml-load.cpp'), '-lpugixml', '-o', PUGIXML_LOAD]);
  }),
  (file) => [PUGIXML_LOAD, file],
);

export const saxes = {
  name: 'saxes',
  command: (file) => [process.execPath, join(PROGRAMS, 'saxes-check.js'), file],
};

export const bareNode = { name: 'node', command: () => [process.execPath, '-e', '0'] };
