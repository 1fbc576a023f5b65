import { memorySource } from '../../../core/text/byte-source';
import { EditError } from '../../../core/edit/edit';
import { finish } from '../../../core/job';
import { startsAsChecked, type Checksums } from '../../resources/checksums';
import { changeTagOf } from '../../resources/dependencies';
import type { Input } from '../../resources/input';
import { IN_MEMORY_BYTES, type FileResource } from '../../resources/file-resource';
import type { Safeguard } from '../../resources/resource';
import { hasRoomForCopy } from '../../resources/private-copy';
import { runJob } from '../../jobs/run-job';
import type { OriginalState } from '../../../shared/views';

/** Reading a file that keeps changing takes at most about a tenth of the time. */
const REST_FACTOR = 10;

export const RELOAD_FIRST = 'The file has changed on disk. Reload it first.';

/** Whether an edit would leave the document depending on a file that others can overwrite. */
export function wouldBeExposed({ isFile, fileSize = 0 }: Input): boolean {
  return isFile && fileSize > IN_MEMORY_BYTES && !hasRoomForCopy(fileSize);
}

/**
 * Protects the bytes that a draft's edits refer to. A small file is held in memory. A large one is
 * copied in the background; until then, or without room, each read is checked against checksums.
 */
export class Original {
  safeguard: Safeguard | undefined;
  /** Settles when the file is no longer being copied or checked. */
  idle: Promise<unknown> = Promise.resolve();
  private readonly file: FileResource | undefined;
  private checksums: Checksums | undefined;
  private isLarge = false;
  private isCopying = false;
  private checkedTag: string | undefined;
  private checkDueAt = 0;

  /** A large file's checksums may still be on their way. Until then its size and date vouch for it. */
  constructor(
    private readonly input: Input,
    checksums: Checksums | Promise<Checksums | undefined> | undefined,
  ) {
    const file = input.exposed;
    this.file = file;
    if (!file || !checksums || file.hasPrivateCopy) return;
    const { stored } = file;
    if (stored.size <= IN_MEMORY_BYTES && !(checksums instanceof Promise)) {
      const bytes = new Uint8Array(new SharedArrayBuffer(stored.size));
      stored.read(bytes, 0);
      if (!finish(startsAsChecked(memorySource(bytes), checksums)))
        throw new EditError(RELOAD_FIRST);
      this.safeguard = { bytes };
      file.guard(this.safeguard);
      return;
    }
    this.isLarge = true;
    this.isCopying = true;
    const copy = (found: Checksums | undefined): Promise<void> => this.guardAndCopy(file, found);
    const copying = checksums instanceof Promise ? checksums.then(copy) : copy(checksums);
    // A copy that fails leaves the state `exposed`, which the window shows.
    this.idle = Promise.allSettled([copying]).then(() => (this.isCopying = false));
  }

  get state(): OriginalState {
    if (!this.isLarge || this.file?.hasPrivateCopy) return 'safe';
    if (this.isCopying) return 'copying';
    const disk = this.input.diskState();
    return disk === 'changed' || disk === 'shrunk' ? 'lost' : 'exposed';
  }

  private guardAndCopy(file: FileResource, checksums: Checksums | undefined): Promise<void> {
    this.checksums = checksums;
    this.safeguard = checksums && { checksums };
    if (this.safeguard) file.guard(this.safeguard);
    return file.keepPrivateCopy(checksums);
  }

  /** Without a copy, finds out after each write whether the bytes are still there, or are back. */
  poll(): void {
    const { file, checksums, state } = this;
    if (!checksums || !file || state === 'safe' || state === 'copying') return;
    const [tag, start] = [changeTagOf(file.file.path), performance.now()];
    if (tag === this.checkedTag || start < this.checkDueAt) return;
    this.checkedTag = tag;
    this.checkDueAt = Infinity;
    this.idle = runJob(file.checkFile(checksums)).then(
      () => (this.checkDueAt = start + REST_FACTOR * (performance.now() - start)),
    );
  }
}
