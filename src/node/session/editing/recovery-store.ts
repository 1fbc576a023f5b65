import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import * as v from 'valibot';
import { chunksOf, type ByteSource } from '../../../core/text/byte-source';
import type { PositionMap } from '../../../core/change/position-map';
import type { Job } from '../../../core/job';
import type { Checksums } from '../../resources/checksums';
import { FileError, systemCode } from '../../file-error';
import { SafeFile } from '../../save/safe-file';
import { count } from '../../../shared/queries';
import type { ListedEdit } from './edit-list';

const FORMAT_VERSION = 1;
const EXTENSION = '.edits';
/** A document up to this size is kept whole too, for when its file has changed or gone. */
const WHOLE_UP_TO_BYTES = 4e6;
const MAX_KEPT_MB = 256;
const CLOCK_SLACK_MS = 60_000;

/** A record is this, as one line of JSON; then each splice's new bytes; then the whole text. */
const headerSchema = v.object({
  version: v.literal(FORMAT_VERSION),
  name: v.string(),
  time: count,
  /** Of the Xylem that wrote it; 0 if that was about to end. */
  pid: count,
  base: v.optional(
    v.object({
      path: v.string(),
      size: count,
      mtimeMs: v.number(),
      /** Of the file's bytes. The first release wrote none. */
      digest: v.optional(v.string()),
      encoding: v.optional(v.string()),
      /** Of the UTF-8 form, which the splices refer to. */
      sourceBytes: count,
      /** From, to and the length of what is inserted. */
      splices: v.array(v.tuple([count, count, count])),
    }),
  ),
  wholeBytes: v.optional(count),
});

type Header = v.InferOutput<typeof headerSchema>;
export type RecoveryBase = Omit<NonNullable<Header['base']>, 'splices'>;

export interface Unsaved {
  readonly name: string;
  readonly source: ByteSource;
  /** The file on disk, and the way from its text to `source`. */
  readonly base:
    | { readonly file: RecoveryBase; readonly map: PositionMap; readonly hasChanged?: boolean }
    | undefined;
  /** The system is ending this process, and may soon give its number to another. */
  readonly isLast?: boolean;
}

export interface Recovered {
  readonly key: string;
  readonly name: string;
  readonly time: number;
  readonly base: RecoveryBase | undefined;
  readonly edits: readonly ListedEdit[];
  readonly whole: Uint8Array | undefined;
}

export function digestOf({ size, blocks }: Checksums): string {
  return createHash('sha256').update(`${size}:${blocks.join()}`).digest('hex');
}

/** Unsaved edits, one file for each document, so that they outlive a crash. */
export class RecoveryStore {
  /** What the user has not yet been told. */
  readonly notices: string[] = [];
  private readonly folder: string;
  /** The records that hold a whole text. */
  private readonly wholeKeys = new Set<string>();

  constructor(appFolder: string) {
    this.folder = join(appFolder, 'recovered');
  }

  newKey(): string {
    return randomUUID();
  }

  /**
   * Returns whether the record can now bring the text back. Where the file has changed, that takes
   * the whole text. If that is too large or cannot be read, the edits alone are kept, but never in
   * place of a record that has a whole text.
   */
  *keep(key: string, unsaved: Unsaved): Job<boolean> {
    const { source, base } = unsaved;
    if (!base?.hasChanged)
      return yield* this.write(key, unsaved, !base || source.size <= WHOLE_UP_TO_BYTES);
    try {
      if (yield* this.write(key, unsaved, true)) return true;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
    if (!this.wholeKeys.has(key)) yield* this.write(key, unsaved, false);
    return false;
  }

  /** Returns false where there is too much to keep. The former record stays until this one is whole. */
  private *write(key: string, unsaved: Unsaved, isWhole: boolean): Job<boolean> {
    const { name, source, base, isLast } = unsaved;
    const ranges = base?.map.inverse.replacements.map(({ from, to }) => ({ from, to })) ?? [];
    if (isWhole) ranges.push({ from: 0, to: source.size });
    const total = ranges.reduce((sum, { from, to }) => sum + to - from, 0);
    if (total > MAX_KEPT_MB * 1e6) return false;
    const header: Header = {
      version: FORMAT_VERSION,
      name,
      time: Date.now(),
      pid: isLast ? 0 : process.pid,
      base: base && {
        ...base.file,
        splices: base.map.replacements.map(({ from, to, length }) => [from, to, length]),
      },
      wholeBytes: isWhole ? source.size : undefined,
    };
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const file = new SafeFile(this.pathOf(key), 0o600);
    try {
      file.write(Buffer.from(`${JSON.stringify(header)}\n`));
      let done = 0;
      for (const { from, to } of ranges) {
        for (const chunk of chunksOf(source, from, to)) {
          file.write(chunk);
          yield { done: (done += chunk.length), total };
        }
      }
      file.commit();
      if (isWhole) this.wholeKeys.add(key);
      else this.wholeKeys.delete(key);
      return true;
    } finally {
      file.discard();
    }
  }

  forget(key: string): void {
    this.wholeKeys.delete(key);
    try {
      rmSync(this.pathOf(key), { force: true });
    } catch {
      // It is offered again at the next start, which loses nothing.
    }
  }

  /** What was left by a Xylem that no longer runs. A damaged record is set aside. */
  abandoned(): Recovered[] {
    let names: string[];
    try {
      names = readdirSync(this.folder).filter((name) => name.endsWith(EXTENSION));
    } catch {
      return [];
    }
    return names.flatMap((name) => {
      const key = name.slice(0, -EXTENSION.length);
      try {
        return this.read(key) ?? [];
      } catch {
        this.notices.push(`Some unsaved edits could not be read. ${this.setAside(key)}`);
        return [];
      }
    });
  }

  /** Returns a sentence that says where the record is. */
  setAside(key: string): string {
    const path = this.pathOf(key);
    const aside = `${path}.unreadable-${Date.now()}`;
    try {
      renameSync(path, aside);
      return `They are kept as ${aside}.`;
    } catch {
      return `They are in ${path}.`;
    }
  }

  private read(key: string): Recovered | undefined {
    const bytes = readFileSync(this.pathOf(key));
    let at = bytes.indexOf('\n') + 1;
    const header = v.parse(headerSchema, JSON.parse(bytes.toString('utf8', 0, at)));
    if (isRunning(header)) return undefined;
    const take = (length: number): Uint8Array => bytes.subarray(at, (at += length));
    const { name, time, base, wholeBytes } = header;
    let reached = 0;
    const edits = (base?.splices ?? []).map(([from, to, length]) => {
      if (from < reached || to < from) throw new RangeError('The splices are out of order');
      reached = to;
      return { from, to, insert: take(length) };
    });
    const whole = wholeBytes === undefined ? undefined : take(wholeBytes);
    if (at !== bytes.length || reached > (base?.sourceBytes ?? 0) || !(base ?? whole))
      throw new RangeError('The record is not whole');
    return { key, name, time, base, edits, whole };
  }

  private pathOf(key: string): string {
    return join(this.folder, key + EXTENSION);
  }
}

/** Another Xylem may be open. A number from before the last boot means nothing. */
function isRunning({ pid, time }: Header): boolean {
  if (pid === process.pid || pid === 0) return false;
  if (time < Date.now() - uptime() * 1000 - CLOCK_SLACK_MS) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) !== 'ESRCH' && systemCode(error) !== 'EPERM';
  }
}
