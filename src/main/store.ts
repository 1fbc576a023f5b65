import { basename, dirname, join } from 'node:path';
import * as v from 'valibot';
import type { SchemaChoice } from '../shared/query-views';
import { DEFAULT_SETTINGS, settingsSchema, type Settings } from '../shared/settings';
import type { Preferences } from '../shared/views';
import { StoredFile } from './stored-file';

const FORMAT_VERSION = 1;
const MAX_RECENT = 10;
const MAX_SCHEMA_CHOICES = 500;

const schemaChoiceSchema = v.union([
  v.object({ use: v.picklist(['named', 'beside', 'none']) }),
  v.object({ use: v.literal('file'), path: v.string() }),
]);

const storedSchema = v.object({
  version: v.literal(FORMAT_VERSION),
  settings: settingsSchema,
  recent: v.array(v.string()),
  /** The latest choice comes first. */
  schemas: v.optional(v.array(v.object({ document: v.string(), choice: schemaChoiceSchema }))),
  catalog: v.optional(v.string()),
});

type Stored = v.InferOutput<typeof storedSchema>;

/** Settings, recent files and the schemas chosen for them. Trouble with the store never stops the app. */
export class SettingsStore {
  /** What the user has not yet been told. */
  readonly notices: string[] = [];
  onChange: (() => void) | undefined;
  private readonly file: StoredFile<Stored>;
  private stored: Stored = { version: FORMAT_VERSION, settings: DEFAULT_SETTINGS, recent: [] };

  constructor(folder: string) {
    this.file = new StoredFile(join(folder, 'settings.json'), storedSchema);
    this.stored = this.file.read() ?? this.stored;
    const { setAsideAs } = this.file;
    if (setAsideAs === undefined) return;
    this.notices.push(
      `The saved settings could not be read, so the defaults are in use. The old file is kept as ${setAsideAs}.`,
    );
  }

  get settings(): Settings {
    return this.stored.settings;
  }

  get preferences(): Preferences {
    const { settings, recent, catalog } = this.stored;
    return {
      settings,
      catalog,
      recent: recent.map((path) => ({ path, name: basename(path), folder: dirname(path) })),
    };
  }

  /** Returns whether the settings reached the disk. They hold until the app ends either way. */
  setSettings(settings: Settings): boolean {
    return this.save({ settings });
  }

  get catalogs(): string[] {
    return this.stored.catalog === undefined ? [] : [this.stored.catalog];
  }

  setCatalog(catalog: string | undefined): void {
    this.save({ catalog });
  }

  schemaOf(path: string | undefined): SchemaChoice {
    const known = this.stored.schemas?.find(({ document }) => document === path);
    return known?.choice ?? { use: 'named' };
  }

  setSchema(path: string, choice: SchemaChoice): void {
    const schemas = this.stored.schemas?.filter(({ document }) => document !== path) ?? [];
    if (choice.use !== 'named') schemas.unshift({ document: path, choice });
    this.save({ schemas: schemas.slice(0, MAX_SCHEMA_CHOICES) });
  }

  isRecent(path: string): boolean {
    return this.stored.recent.includes(path);
  }

  addRecent(path: string): void {
    this.save({ recent: [path, ...this.recentWithout(path)].slice(0, MAX_RECENT) });
  }

  removeRecent(path: string): void {
    if (this.isRecent(path)) this.save({ recent: this.recentWithout(path) });
  }

  clearRecent(): void {
    this.save({ recent: [] });
  }

  private recentWithout(path: string): string[] {
    return this.stored.recent.filter((other) => other !== path);
  }

  private save(change: Partial<Stored>): boolean {
    this.stored = { ...this.stored, ...change };
    this.onChange?.();
    return this.file.write(this.stored);
  }
}
