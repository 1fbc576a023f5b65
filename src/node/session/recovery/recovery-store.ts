import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { uptime } from 'node:os';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import {
  CHUNK_BYTES,
  chunksOf,
  NearbyReader,
  type ByteSource,
} from '../../../core/text/byte-source';
import type { EncodedSplice } from '../../../core/change/change-set';
import { type Mapping, MappingChain, type PackedMapping } from '../../../core/change/mapping';
import type { Job } from '../../../core/job';
import type { Checksums } from '../../resources/checksums';
import { FileError, ifPossible, systemCode } from '../../file-error';
import { SafeFile } from '../../save/safe-file';
import { count } from '../../../shared/queries';

const FORMAT_VERSION = 1;
const EXTENSION = '.edits';
/** A document up to this size is kept whole too, for when its file has changed or gone. */
const WHOLE_UP_TO_BYTES = 4e6;
const MAX_KEPT_MB = 256;
/** A record that a worker has written has this after its name, until it is taken into use. */
const PENDING = '.pending';
const SPLICES_PER_WRITE = 8192;
const CLOCK_SLACK_MS = 60_000;

/** A record is this, as one line of JSON; then each splice's new bytes; then the whole text. */
const headerSchema = v.object({
  version: v.literal(FORMAT_VERSION),
  name: v.string(),
  time: count,
  /** The process that wrote the record; 0 if it was about to end. */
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
    | { readonly file: RecoveryBase; readonly map: Mapping; readonly hasChanged?: boolean }
    | undefined;
  /** The system is ending this process, and may soon give its number to another. */
  readonly isLast?: boolean;
}

/** The `base` of unsaved edits before its mapping is worked out, which is cheap to make and to post. */
export interface EditedFile {
  readonly file: RecoveryBase;
  readonly steps: readonly PackedMapping[];
  readonly hasChanged: boolean;
}

export function unsavedOf(name: string, source: ByteSource, base?: EditedFile): Unsaved {
  return { name, source, base: base && { ...base, map: new MappingChain(base.steps).flatten() } };
}

export interface Recovered {
  readonly key: string;
  readonly name: string;
  readonly time: number;
  readonly base: RecoveryBase | undefined;
  readonly edits: readonly EncodedSplice[];
  readonly whole: Uint8Array | undefined;
}

export function digestOf({ size, blocks }: Checksums): string {
  return createHash('sha256').update(`${size}:${blocks.join()}`).digest('hex');
}

export interface Written {
  /** Undefined where nothing was written, and the former record stays. */
  readonly holds: 'edits' | 'whole' | undefined;
  /** Whether the record can bring the text back. */
  readonly isEnough: boolean;
}

/**
 * Where the file has changed, a record needs the whole text. If that is too large or cannot be read,
 * the edits alone are kept, but never in place of a record that `hasWhole` text.
 */
export function* writeRecord(path: string, unsaved: Unsaved, hasWhole: boolean): Job<Written> {
  const { source, base } = unsaved;
  if (!base?.hasChanged) {
    const holds = yield* write(path, unsaved, !base || source.size <= WHOLE_UP_TO_BYTES);
    return { holds, isEnough: holds !== undefined };
  }
  try {
    if (yield* write(path, unsaved, true)) return { holds: 'whole', isEnough: true };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
  return { holds: hasWhole ? undefined : yield* write(path, unsaved, false), isEnough: false };
}

/** Writes nothing where there is too much to keep. The former record stays until this one is whole. */
function* write(path: string, unsaved: Unsaved, isWhole: boolean): Job<Written['holds']> {
  const { source, base } = unsaved;
  const total = (base?.map.inserted.at(-1) ?? 0) + (isWhole ? source.size : 0);
  if (total > MAX_KEPT_MB * 1e6) return undefined;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const file = new SafeFile(path, 0o600);
  try {
    for (const text of headerParts(unsaved, isWhole)) {
      file.write(Buffer.from(text));
      yield { done: 0, total };
    }
    let done = 0;
    const inserted = base ? insertedChunks(source, base.map) : [];
    for (const chunks of [inserted, isWhole ? chunksOf(source) : []]) {
      for (const chunk of chunks) {
        file.write(chunk);
        yield { done: (done += chunk.length), total };
      }
    }
    file.commit();
    return isWhole ? 'whole' : 'edits';
  } finally {
    file.discard();
  }
}

/** The header's line, in parts, since it may list millions of splices. */
function* headerParts(
  { name, source, base, isLast }: Unsaved,
  isWhole: boolean,
): Generator<string> {
  const header: Header = {
    version: FORMAT_VERSION,
    name,
    time: Date.now(),
    pid: isLast ? 0 : process.pid,
    wholeBytes: isWhole ? source.size : undefined,
    base: base && { ...base.file, splices: [] },
  };
  const line = `${JSON.stringify(header)}\n`;
  const listAt = base ? line.lastIndexOf(']') : 0;
  let [part, count] = [line.slice(0, listAt), 0];
  for (const { from, to, length } of base?.map ?? []) {
    part += `${count > 0 ? ',' : ''}[${from},${to},${length}]`;
    if (++count % SPLICES_PER_WRITE > 0) continue;
    yield part;
    part = '';
  }
  yield part + line.slice(listAt);
}

/** The new bytes of all the splices, gathered into chunks that share one buffer. */
function* insertedChunks(source: ByteSource, map: Mapping): Generator<Uint8Array> {
  const reader = new NearbyReader(source);
  const chunk = new Uint8Array(CHUNK_BYTES);
  let held = 0;
  for (let index = 0; index < map.count; index++) {
    for (let at = map.newFrom(index); at < map.newTo(index);) {
      const length = Math.min(map.newTo(index) - at, chunk.length - held);
      if (reader.copy(at, length, chunk, held) < length)
        throw new FileError('changed', 'The edited text could not be read.');
      at += length;
      held = (held + length) % chunk.length;
      if (held === 0) yield chunk;
    }
  }
  yield chunk.subarray(0, held);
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

  /** Returns whether the record can now bring the text back. */
  *keep(key: string, unsaved: Unsaved): Job<boolean> {
    return this.note(key, yield* writeRecord(this.pathOf(key), unsaved, this.wholeKeys.has(key)));
  }

  /**
   * The same, where `write` has a worker call `writeRecord`. The record is put in place from this
   * thread, so that one which `signal` has given up cannot land on top of a later one.
   */
  async keepThrough(
    key: string,
    write: (path: string, hasWhole: boolean) => Promise<Written | undefined>,
    signal: AbortSignal,
  ): Promise<boolean> {
    const path = this.pathOf(key);
    try {
      const written = await write(path + PENDING, this.wholeKeys.has(key));
      if (!written || signal.aborted) return false;
      if (written.holds) renameSync(path + PENDING, path);
      return this.note(key, written);
    } finally {
      ifPossible(() => rmSync(path + PENDING, { force: true }));
    }
  }

  private note(key: string, { holds, isEnough }: Written): boolean {
    if (holds === 'whole') this.wholeKeys.add(key);
    else if (holds) this.wholeKeys.delete(key);
    return isEnough;
  }

  forget(key: string): void {
    this.wholeKeys.delete(key);
    try {
      rmSync(this.pathOf(key), { force: true });
      rmSync(this.pathOf(key) + PENDING, { force: true });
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
