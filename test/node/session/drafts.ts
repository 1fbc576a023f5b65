import { onTestFinished } from 'vitest';
import { readBytes, type ByteSource } from '../../../src/core/text/byte-source';
import { finish } from '../../../src/core/job';
import { KnownFile } from '../../../src/node/session/documents/known-file';
import { Draft } from '../../../src/node/session/editing/draft';
import { Backup } from '../../../src/node/session/recovery/backup';
import { RecoveryStore } from '../../../src/node/session/recovery/recovery-store';
import { checksumsOfFile } from '../../../src/node/resources/checksums';
import { changeTagOf } from '../../../src/node/resources/dependencies';
import { stampOf } from '../../../src/node/resources/file-stamp';
import { openInput } from '../../../src/node/resources/input';
import { folderWith } from '../support';

export const textOf = (source: ByteSource) =>
  Buffer.from(readBytes(source, 0, source.size)).toString();

export const knownFile = (path: string) =>
  new KnownFile(path, stampOf(path), changeTagOf(path), finish(checksumsOfFile(path)));

/** a.xml as the window holds it after "mine " was typed at offset 3. */
export function edited(content: string, { hasRoom = true } = {}) {
  const folder = folderWith({ 'a.xml': content });
  const path = folder.path('a.xml');
  const base = openInput({ path }, { shared: true });
  for (const chunk of base.chunks()) void chunk;
  const draft = withTemporaryFolder(
    hasRoom ? undefined : folder.path('absent'),
    () => new Draft(base, [], 0, knownFile(path)),
  );
  onTestFinished(() => draft.close());
  const type = (insert: string) => draft.history.apply('Typing', [{ from: 3, to: 3, insert }]);
  type('mine ');
  const store = new RecoveryStore(folder.root);
  const backup = new Backup(store, { name: 'a.xml', options: {}, draft, changed() {} });
  const record = () => new RecoveryStore(folder.root).abandoned()[0];
  return { folder, path, draft, type, backup, record };
}

function withTemporaryFolder<Value>(path: string | undefined, work: () => Value): Value {
  const name = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
  const before = process.env[name];
  if (path !== undefined) process.env[name] = path;
  try {
    return work();
  } finally {
    if (before === undefined) Reflect.deleteProperty(process.env, name);
    else process.env[name] = before;
  }
}
