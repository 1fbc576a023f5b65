import { isDeepStrictEqual } from 'node:util';
import { checksumsOfFile, type Checksums } from '../../resources/checksums';
import { changeTagOf } from '../../resources/dependencies';
import { readMetadata, type FileMetadata } from '../../save/file-metadata';
import { isSameStamp, stampOf, type FileStamp } from '../../resources/file-stamp';
import type { Input } from '../../resources/input';
import { JobSlot, type SlotHost } from '../jobs/job-slot';
import { runJob } from '../../jobs/run-job';
import type { DocumentStatus } from '../../../shared/views';

type Disk = DocumentStatus['disk'];

/** A file as it was when it was read or saved. It is the same file as long as its content is. */
export class KnownFile {
  /** As last seen, so that a deleted file can be saved again with the same permissions. */
  metadata: FileMetadata | undefined;
  private isSame = true;
  /** Set while the file is being read in the background. */
  work: Promise<unknown> | undefined;
  private summing: { slot: JobSlot; result: Promise<Checksums | undefined> } | undefined;
  private areChecksumsWanted = false;

  /** `tag` is the file's change tag from before `checksums` were made. */
  constructor(
    readonly path: string,
    /** The latest under which the file had this content. */
    public stamp: FileStamp | undefined,
    private tag: string | undefined,
    public checksums: Checksums | undefined,
  ) {
    this.metadata = readMetadata(path);
  }

  /** A file that has just been written. Its checksums follow in the background. */
  static saved(path: string, stamp: FileStamp | undefined): KnownFile {
    const file = new KnownFile(path, stamp, changeTagOf(path), undefined);
    file.inBackground(async () => {
      const checksums = await runJob(checksumsOfFile(path));
      if (isSameStamp(stampOf(path), stamp)) file.checksums = checksums;
    });
    return file;
  }

  /**
   * Takes the checksums of an input that has just been read, on a worker. Taking them while it is
   * read would delay a large file's index by about a tenth.
   */
  sumInBackground(input: Input, holdFor: SlotHost['holdFor']): void {
    const slot = new JobSlot({ onChange: () => undefined, holdFor });
    const result = slot.run('inputChecksums', { descriptor: input.descriptor }).then((outcome) => {
      this.summing = undefined;
      if (outcome.type !== 'done') return undefined;
      const state = input.diskState();
      const isIntact =
        state === 'replaced' || state === 'vanished' || changeTagOf(this.path) === this.tag;
      if (isIntact) this.checksums = outcome.result.checksums;
      // It may have been rewritten since it was indexed, so it counts as changed, and is read again.
      else this.stamp = undefined;
      return this.checksums;
    });
    this.summing = { slot, result };
    this.inBackground(() => result);
  }

  /** For a draft, which needs them: the checksums, or the promise of them. */
  requireChecksums(): Checksums | Promise<Checksums | undefined> | undefined {
    this.areChecksumsWanted = true;
    return this.summing?.result ?? this.checksums;
  }

  /** Stops taking the checksums, unless a draft waits for them. */
  release(): void {
    if (!this.areChecksumsWanted) this.summing?.slot.drop();
  }

  /** Answers at once. Where only the content can tell, a later call has the new answer. */
  poll(): Disk {
    const tag = changeTagOf(this.path);
    if (tag === undefined) return 'missing';
    if (tag !== this.tag) this.metadata = readMetadata(this.path) ?? this.metadata;
    if (tag !== this.tag && !this.work) {
      if (this.needsReading) this.inBackground(() => this.compareNow(readChecksums));
      else this.conclude(tag, stampOf(this.path), undefined);
    }
    return this.isSame ? 'same' : 'changed';
  }

  /** Compares the content, whatever the file's dates say. */
  async compare(read = readChecksums): Promise<Disk> {
    await this.work;
    await this.compareNow(read);
    return this.poll();
  }

  private get needsReading(): boolean {
    return this.checksums !== undefined && stampOf(this.path)?.size === this.checksums.size;
  }

  private async compareNow(read: typeof readChecksums): Promise<void> {
    const [tag, stamp] = [changeTagOf(this.path), stampOf(this.path)];
    this.conclude(tag, stamp, this.needsReading ? await read(this.path) : undefined);
  }

  private conclude(
    tag: string | undefined,
    stamp: FileStamp | undefined,
    found: Checksums | undefined,
  ): void {
    this.tag = tag;
    this.isSame = found ? isDeepStrictEqual(found, this.checksums) : isSameStamp(stamp, this.stamp);
    if (this.isSame) this.stamp = stamp;
  }

  private inBackground(work: () => Promise<unknown>): void {
    this.work = work().finally(() => (this.work = undefined));
  }
}

function readChecksums(path: string): Promise<Checksums | undefined> {
  return runJob(checksumsOfFile(path));
}
