import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { saveEdited } from '../../../src/node/save/writer';
import { stampOf } from '../../../src/node/resources/file-stamp';
import { IN_MEMORY_BYTES } from '../../../src/node/resources/file-resource';
import { knownFile, edited } from './drafts';

test.each([
  ['in memory', 10, true],
  ['in the temporary folder', IN_MEMORY_BYTES, true],
  ['nowhere', IN_MEMORY_BYTES, false],
])('a tab saves over its own file, with its copy %s', async (_, size, hasRoom) => {
  const rest = `${'x'.repeat(size)}</r>`;
  const { folder, path, draft, type } = edited(`<r>${rest}`, { hasRoom });
  await draft.original.idle;
  finish(saveEdited(draft.input(), path));
  expect(folder.text('a.xml') === `<r>mine ${rest}`).toBe(true);
  expect(folder.list()).toEqual(['a.xml']);
  // Without a copy, the window reads the saved file anew before the next edit.
  if (!hasRoom) return;
  draft.file = { path, stamp: stampOf(path), layers: [] };
  draft.known = knownFile(path);
  type('also ');
  finish(saveEdited(draft.input(), path));
  expect(folder.text('a.xml') === `<r>also mine ${rest}`).toBe(true);
});

test.runIf(process.platform === 'linux')('a deleted file comes back as it last was', () => {
  const { folder, path, draft } = edited('<r/>');
  chmodSync(path, 0o600);
  execFileSync('setfattr', ['-n', 'user.origin', '-v', 'mail', path]);
  expect(draft.disk).toBe('same');
  rmSync(path);
  finish(saveEdited(draft.input(), path));
  expect([folder.text('a.xml'), statSync(path).mode & 0o777]).toEqual(['<r/mine >', 0o600]);
  expect(execFileSync('getfattr', ['-d', 'a.xml'], { cwd: folder.root }).toString()).toContain(
    'user.origin="mail"',
  );
});
