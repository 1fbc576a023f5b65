import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import * as v from 'valibot';
import { SafeFile } from '../node/save/safe-file';

/** One JSON file in the app's folder. Trouble with it never stops the app. */
export class StoredFile<Content> {
  /** Set where the file could not be read: where it is now. */
  setAsideAs: string | undefined;

  constructor(
    private readonly path: string,
    private readonly schema: v.GenericSchema<unknown, Content>,
  ) {}

  read(): Content | undefined {
    if (!existsSync(this.path)) return undefined;
    try {
      return v.parse(this.schema, JSON.parse(readFileSync(this.path, 'utf8')));
    } catch {
      this.setAside();
      return undefined;
    }
  }

  /** Returns whether it reached the disk. */
  write(content: Content): boolean {
    let file: SafeFile | undefined;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      file = new SafeFile(this.path);
      file.write(Buffer.from(`${JSON.stringify(content, undefined, 2)}\n`));
      file.commit();
      return true;
    } catch {
      file?.discard();
      return false;
    }
  }

  private setAside(): void {
    const aside = `${this.path}.unreadable-${Date.now()}`;
    try {
      renameSync(this.path, aside);
      this.setAsideAs = aside;
    } catch {
      this.setAsideAs = this.path;
    }
  }
}
