import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { finish } from '../../src/core/job';
import { saveEdited } from '../../src/node/save-edited';
import { edited } from './drafts';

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
