/** The other files that a verdict rests on: DTDs, entities, schemas and catalogs. */
import { statSync } from 'node:fs';

/** Each file's path, and its change tag at the time it was read. */
export type FileDependencies = Map<string, string | undefined>;

/**
 * Differs after any write, even one that restores the size and the date, since no program can set
 * the time of the last status change. Undefined where there is no file.
 */
export function changeTagOf(path: string): string | undefined {
  try {
    const { size, mtimeMs, ctimeMs, ino } = statSync(path);
    return [size, mtimeMs, ctimeMs, ino].join();
  } catch {
    return undefined;
  }
}

export function addDependency(dependencies: FileDependencies, path: string): void {
  if (!dependencies.has(path)) dependencies.set(path, changeTagOf(path));
}

/** Files stay under watch after they have gone, so that their return is noticed too. */
export class DependencyWatch {
  private readonly files: FileDependencies = new Map();

  /** Takes over the files in `read`, and returns whether any file has changed since the last call. */
  poll(read: FileDependencies): boolean {
    for (const [path, tag] of read) this.files.set(path, tag);
    read.clear();
    let hasChanged = false;
    for (const [path, before] of this.files) {
      const tag = changeTagOf(path);
      this.files.set(path, tag);
      if (tag !== before) hasChanged = true;
    }
    return hasChanged;
  }
}
