import { readSync, writeSync } from 'node:fs';
import { systemCode } from '../file-error';

const MAX_WAIT_MS = 20;

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** A pipe or terminal may have been left non-blocking by any program that shares it. */
function whenReady(call: () => number): number {
  for (let wait = 0.05; ; wait = Math.min(MAX_WAIT_MS, wait * 2)) {
    try {
      return call();
    } catch (error) {
      const code = systemCode(error);
      // Windows reports the end of a pipe as an error.
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN' && code !== 'EINTR') throw error;
      sleep(wait);
    }
  }
}

/** Reads what a stream has ready, waiting for at least one byte. Returns 0 at the end. */
export function readSome(fd: number, target: Uint8Array): number {
  return whenReady(() => readSync(fd, target, 0, target.length, null));
}

/** Fills `target` from a regular file. The count is short only at the file's end. */
export function readAt(fd: number, target: Uint8Array, position: number): number {
  let filled = 0;
  while (filled < target.length) {
    const count = readSync(fd, target, filled, target.length - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** Blocks until all is written, so that output to a slow reader never piles up in memory. */
export function writeAll(fd: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === undefined ? null : position + done;
    done += whenReady(() => writeSync(fd, bytes, done, bytes.length - done, at));
  }
}
