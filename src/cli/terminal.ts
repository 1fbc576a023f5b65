import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Tty from 'node:tty';
import { writeAll } from '../node/resources/descriptor-io';
import { explain, isClosedPipe } from '../node/file-error';

// Output goes straight to the descriptors and blocks, where `process.stdout` would queue it in
// memory for as long as a slow reader lags.

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
export type StandardStream = typeof STDOUT | typeof STDERR;

const BUFFERED_CHARACTERS = 64 * 1024;

let buffered = '';
let showsStatusLine = false;
let isClosed = false;
const writers = new Map<StandardStream, (bytes: Uint8Array) => void>();

/**
 * Whether the reader of standard output has gone, as `head` does. What is printed from then on is
 * dropped, but the work goes on, because the exit status must still tell about the documents.
 */
export const isOutputClosed = (): boolean => isClosed;

/** A Windows console would read bytes in its own code page. Node's stream hands it characters. */
function writerFor(stream: StandardStream): (bytes: Uint8Array) => void {
  if (process.platform !== 'win32' || !isTerminal(stream))
    return (bytes) => writeAll(stream, bytes);
  const decoder = new TextDecoder();
  const terminal = stream === STDOUT ? process.stdout : process.stderr;
  return (bytes) => void terminal.write(decoder.decode(bytes, { stream: true }));
}

/** What was printed for one file, and the exit status that it earned. */
export interface Recording {
  readonly writes: [StandardStream, Uint8Array][];
  status: number;
}

let recording: Recording | undefined;

/** Holds back all that `work` prints, for `replay` on the main thread. */
export async function record(work: () => Promise<void>): Promise<Recording> {
  const made: Recording = (recording = { writes: [], status: 0 });
  try {
    await work();
    made.status = Number(process.exitCode ?? 0);
    return made;
  } finally {
    recording = undefined;
  }
}

export function replay({ writes, status }: Recording): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
  for (const [stream, bytes] of writes) {
    if (stream === STDOUT) printBytes(bytes);
    else printError(bytes);
  }
}

function write(stream: StandardStream, bytes: Uint8Array): void {
  // A copy, since a small Buffer would take its whole pool along to the other thread.
  if (recording) return void recording.writes.push([stream, new Uint8Array(bytes)]);
  const writer = writers.get(stream) ?? writerFor(stream);
  writers.set(stream, writer);
  writer(bytes);
}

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
    if (!isClosed) write(STDOUT, bytes);
  } catch (error) {
    isClosed = isClosedPipe(error);
    if (!isClosed) throw explain(error, 'write to standard output');
  }
}

export function printError(text: string | Uint8Array): void {
  try {
    write(STDERR, typeof text === 'string' ? Buffer.from(text) : text);
  } catch {
    // There is nowhere left to say so, and the exit status still tells.
  }
}

export function printTo(stream: StandardStream, text: string): void {
  if (stream === STDOUT) print(text);
  else printError(text);
}

/** One line on standard error that each call overwrites. An empty text removes it. */
export function setStatusLine(text: string): void {
  if (recording) return;
  if (text || showsStatusLine) printError(`\r${text}\x1b[K`);
  showsStatusLine = text !== '';
}
