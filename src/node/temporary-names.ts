import { readdirSync, readFileSync, readlinkSync, unlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { ifPossible, systemCode } from './file-error';

/** With the rest of the name, this many characters fit the 255 bytes that a name may have. */
const MAX_STEM_CHARACTERS = 40;
const TEMPORARY_NAME = /^\..*\.xylem-([\da-z]+)-(\d+)-[\da-z]*\.tmp$/s;
/** Listing a folder anew for each of its files would make saving them all quadratic. */
const SWEEP_INTERVAL_MS = 10_000;

const sweptAt = new Map<string, number>();
let machine: string | undefined;

export function uniqueSuffix(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
}

/** A hidden name beside `target`, which tells the machine and the process that it belongs to. */
export function temporaryPathFor(target: string): string {
  const stem = Array.from(basename(target)).slice(0, MAX_STEM_CHARACTERS).join('');
  return join(dirname(target), `.${stem}.xylem-${machineTag()}-${uniqueSuffix()}.tmp`);
}

/** Removes the temporary files of this machine's processes that were killed while saving. */
export function removeLeftovers(folder: string): void {
  if (Date.now() - (sweptAt.get(folder) ?? 0) < SWEEP_INTERVAL_MS) return;
  sweptAt.set(folder, Date.now());
  for (const name of ifPossible(() => readdirSync(folder)) ?? []) {
    const [, tag, pid] = TEMPORARY_NAME.exec(name) ?? [];
    if (tag === machineTag() && hasEnded(Number(pid)))
      ifPossible(() => unlinkSync(join(folder, name)));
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
