import { openSync, readdirSync, readFileSync, readlinkSync, statSync, unlinkSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { ifPossible, systemCode } from '../file-error';
import { retryWhileLocked } from './file-lock';

/** With the rest of the name, this many characters fit the 255 bytes that a name may have. */
const MAX_STEM_CHARACTERS = 40;
const TEMPORARY_NAME = /^\..*\.xylem-([\da-z]+)-(\d+)-[\da-z]*\.tmp$/s;
/** Listing a folder anew for each of its files would make saving them all quadratic. */
const SWEEP_INTERVAL_MS = 10_000;

/** No save goes this long without writing, so such a file is left over whoever made it. */
const ABANDONED_AFTER_MS = 7 * 24 * 60 * 60 * 1000;

const sweptAt = new Map<string, number>();
let machine: string | undefined;

function uniqueSuffix(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
}

function stemOf(target: string): string {
  return Array.from(basename(target)).slice(0, MAX_STEM_CHARACTERS).join('');
}

/** A hidden name beside `target`, which tells the machine and the process that it belongs to. */
export function temporaryPathFor(target: string): string {
  return join(dirname(target), `.${stemOf(target)}.xylem-${machineTag()}-${uniqueSuffix()}.tmp`);
}

/** A visible name beside `target`, for a whole new version. It is never removed as a leftover. */
export function rescuePathFor(target: string): string {
  return join(dirname(target), `${stemOf(target)}.saved-${uniqueSuffix()}`);
}

/**
 * Opens an empty file in the temporary folder, and takes its name away before anything is written.
 * No other program can then open it, and the system frees it however this process ends.
 */
export function openNamelessFile(): number {
  const path = join(tmpdir(), `xylem-${uniqueSuffix()}`);
  const fd = openSync(path, 'wx+', 0o600);
  retryWhileLocked(() => unlinkSync(path));
  return fd;
}

/** Removes the temporary files of processes that were killed while saving. */
export function removeLeftovers(folder: string): void {
  if (Date.now() - (sweptAt.get(folder) ?? 0) < SWEEP_INTERVAL_MS) return;
  sweptAt.set(folder, Date.now());
  for (const name of ifPossible(() => readdirSync(folder)) ?? []) {
    const match = TEMPORARY_NAME.exec(name);
    if (!match) continue;
    const [, tag, pid] = match;
    const path = join(folder, name);
    ifPossible(() => {
      const isOld = Date.now() - statSync(path).ctimeMs > ABANDONED_AFTER_MS;
      if (isOld || (tag === machineTag() && hasEnded(Number(pid)))) unlinkSync(path);
    });
  }
}

/** Signal 0 is not sent. It only asks whether there is such a process. */
function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return systemCode(error) === 'ESRCH';
  }
}

/** A process id means nothing to another machine or container that shares the folder. */
function machineTag(): string {
  return (machine ??= shortHash(
    [
      ifPossible(hostname),
      ifPossible(() => readFileSync('/etc/machine-id', 'utf8')),
      ifPossible(() => readlinkSync('/proc/self/ns/pid')),
    ].join(),
  ));
}

/** FNV-1a, since node:crypto takes longer to load than a small file takes to save. */
function shortHash(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}
