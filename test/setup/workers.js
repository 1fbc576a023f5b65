import { join, relative } from 'node:path';
import { bundle } from '../../scripts/lib/bundles.js';
import { ROOT } from '../../scripts/lib/paths.js';
import { modulePaths } from '../../scripts/lib/worker-entries.js';

/** Node cannot run TypeScript on a worker, so a worker script is bundled when a test first needs it. */
export const realWorkers = modulePaths(async (file) => {
  const folder = join(ROOT, 'out/test', relative(ROOT, file).replace(/\W/g, '-'));
  await bundle({ worker: file }, folder);
  return `export default ${JSON.stringify(join(folder, 'worker.js'))};`;
});
