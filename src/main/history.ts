import { join } from 'node:path';
import * as v from 'valibot';
import { type PastSearch, pastSearchSchema } from '../shared/queries';
import { StoredFile } from './stored-file';

const FORMAT_VERSION = 1;
const MAX_SEARCHES = 100;

const historySchema = v.object({
  version: v.literal(FORMAT_VERSION),
  searches: v.array(pastSearchSchema),
});

/** Past searches, the latest first. They have a file of their own, which older releases leave alone. */
export class History {
  private readonly file: StoredFile<v.InferOutput<typeof historySchema>>;
  private loaded: PastSearch[] | undefined;

  constructor(folder: string) {
    this.file = new StoredFile(join(folder, 'history.json'), historySchema);
  }

  get searches(): PastSearch[] {
    return (this.loaded ??= this.file.read()?.searches ?? []);
  }

  add(search: PastSearch): void {
    const others = this.searches.filter(({ pattern }) => pattern !== search.pattern);
    this.save([search, ...others].slice(0, MAX_SEARCHES));
  }

  /** Returns whether they are gone from the disk too. */
  clear(): boolean {
    return this.save([]);
  }

  private save(searches: PastSearch[]): boolean {
    this.loaded = searches;
    return this.file.write({ version: FORMAT_VERSION, searches });
  }
}
