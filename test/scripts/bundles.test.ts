import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bundle } from '../../scripts/lib/bundles.js';

test.each(['module', 'commonjs'])('a %s bundle loads lazily and starts a worker', async (type) => {
  const folder = fs.mkdtempSync(join(tmpdir(), 'xylem-bundle-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const files = {
    'main.ts': "void import('./lazy');",
    'lazy.ts': `import { Worker } from 'node:worker_threads';
      import path from './worker?modulePath';
      new Worker(path).on('message', console.log);`,
    'worker.ts': `import { parentPort } from 'node:worker_threads';
      parentPort!.postMessage('from the worker');`,
  };
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(folder, name), text);

  await bundle({ main: join(folder, 'main.ts') }, join(folder, 'out'), type);

  const main = join(folder, 'out/main.js');
  expect(fs.readFileSync(main, 'utf8')).not.toContain('Worker');
  expect(execFileSync(process.execPath, [main], { encoding: 'utf8' })).toBe('from the worker\n');
});
