import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Tty from 'node:tty';
import { writeAll } from '../node/descriptor-io';
import { explain, systemCode } from '../node/file-error';

// Output goes straight to the descriptors and blocks, where `process.stdout` would queue it in
// memory for as long as a slow reader lags.

export const STDOUT = 1;
export const STDERR = 2;
export type Stream = typeof STDOUT | typeof STDERR;

const BUFFERED_CHARACTERS = 64 * 1024;

/** The reader of standard output has gone, as `head` does. That ends the run, quietly. */
export class OutputClosed extends Error {}

let buffered = '';
let showsStatusLine = false;

export function isTerminal(fd: number): boolean {
  try {
    // node:tty brings all of node:net with it, so it is asked only where the answer can be yes.
    if (!fstatSync(fd).isCharacterDevice()) return false;
    return (createRequire(import.meta.url)('node:tty') as typeof Tty).isatty(fd);
  } catch {
    return false;
  }
}

export function canRedraw(fd: number): boolean {
  return process.env.TERM !== 'dumb' && isTerminal(fd);
}

export function hasColour(fd: number): boolean {
  return !process.env.NO_COLOR && canRedraw(fd);
}

export function print(text: string): void {
  buffered += text;
  if (buffered.length >= BUFFERED_CHARACTERS) flushOutput();
}

export function flushOutput(): void {
  const text = buffered;
  buffered = '';
  if (text) printBytes(Buffer.from(text));
}

export function printBytes(bytes: Uint8Array): void {
  flushOutput();
  try {
    writeAll(STDOUT, bytes);
  } catch (error) {
    const code = systemCode(error);
    if (code === 'EPIPE' || code === 'ECONNRESET') throw new OutputClosed();
    throw explain(error, 'write to standard output');
  }
}

export function printError(text: string): void {
  try {
    writeAll(STDERR, Buffer.from(text));
  } catch {
    // There is nowhere left to say so, and the exit status still tells.
  }
}

export function printTo(stream: Stream, text: string): void {
  if (stream === STDOUT) print(text);
  else printError(text);
}

/** One line on standard error that each call overwrites. An empty text removes it. */
export function setStatusLine(text: string): void {
  if (text || showsStatusLine) printError(`\r${text}\x1b[K`);
  showsStatusLine = text !== '';
}
