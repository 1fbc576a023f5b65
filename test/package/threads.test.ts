import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { bundle } from '../../scripts/lib/bundles.js';
import { folderWith } from '../node/support';

/** It ends by itself, which shows that idle workers do not keep a program running. */
const program = (library: string) => `
  import { check, checkAsync, fromFile } from ${JSON.stringify(library)};
  let workers = 0;
  process.on('worker', () => workers++);
  const step = async (findings) => {
    await new Promise(setImmediate);
    return { workers, findings };
  };
  const source = fromFile('large.xml');
  console.log(JSON.stringify([
    await step(check(fromFile('small.xml'), { threads: 3 })),
    await step(check(source, { threads: 1 })),
    await step(check({ ...source, [Symbol.iterator]: () => ['<a/>'].values() }, { threads: 3 })),
    await step([check(source, { threads: 3 }), check(source, { threads: 3 })][1]),
    await step(await checkAsync(source, { threads: 3 })),
    await step(check(source, { threads: 3, loadExternal: undefined })),
    await step(check(source, { threads: 1, loadExternal: undefined })),
  ]));`;

test('a large file is checked on threads, with the same findings', async () => {
  const rows = '<b c="d">é&known;</b>\n'.repeat(100) + '<b c="d">plain é</b>\n'.repeat(600_000);
  const folder = folderWith({
    'small.xml': '<a/>',
    'a.dtd': '<!ENTITY known "text">',
    'large.xml': `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE a SYSTEM "a.dtd"><a>${rows}& <c>${rows}</a>`,
  });
  await bundle({ node: 'src/node/index.ts' }, folder.path('out'));
  const code = program(pathToFileURL(folder.path('out/node.js')).href);
  const options = { cwd: folder.root, encoding: 'utf8', timeout: 19_000 } as const;
  const steps = JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', code], options),
  );
  const [, one, copied, three, threeAsync, threeWithoutDtd, oneWithoutDtd] = steps.map(
    ({ findings }) => findings,
  );
  expect(steps.map(({ workers }) => workers)).toEqual([0, 0, 0, 2, 2, 2, 2]);
  expect([one.errorCount, one.warningCount, copied.errorCount]).toEqual([2, 0, 0]);
  expect([three, threeAsync, threeWithoutDtd]).toEqual([one, one, oneWithoutDtd]);
  expect(oneWithoutDtd).not.toEqual(one);
});
