import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openInput } from '../../src/node/resources/input';

/** A folder with the given files, removed when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const root = mkdtempSync(join(tmpdir(), 'xylem-test-'));
  // Windows cannot remove a folder until a stream has finished closing its file.
  onTestFinished(() => rm(root, { recursive: true, force: true, maxRetries: 5 }));
  const path = (name: string) => join(root, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  return {
    root,
    path,
    list: () => readdirSync(root).sort(),
    bytes: (name: string) => readFileSync(path(name)),
    text: (name: string) => readFileSync(path(name), 'utf8'),
    open(name: string, options = {}) {
      const input = openInput({ path: path(name) }, options);
      onTestFinished(() => input.close());
      return input;
    },
  };
}

/** libuv's flag for opening a file on Windows without sharing it. */
export const EXCLUSIVE = 0x10000000;

/** Has another process hold a file open, as a virus scanner does. Gives its id once it has it. */
export async function holdOpen(path: string, milliseconds: number, flags = 0) {
  const script = `fs.openSync(${JSON.stringify(path)}, ${flags}); console.log(); setTimeout(() => {}, ${milliseconds})`;
  const child = spawn(process.execPath, ['-e', script]);
  const ended = once(child, 'exit');
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  await once(child.stdout, 'data');
  return child.pid;
}

export const isRoot = process.getuid?.() === 0;
export const onWindows = process.platform === 'win32';
