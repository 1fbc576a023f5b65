import { buildKernel } from './build-kernel.js';
import { run, script, tool } from './lib/run.js';

await script(async () => {
  await buildKernel();
  await run([...tool('typescript', 'tsc'), '-p', 'tsconfig.core.json']);
  await run([...tool('typescript', 'tsc'), '-p', 'tsconfig.node.json']);
  await run([...tool('svelte-check'), '--tsconfig', 'tsconfig.web.json', '--fail-on-warnings']);
});
