import { readBytes, type ByteSource } from '../../../core/text/byte-source';
import { changesBetween } from '../../../core/change/difference';
import { EditHistory } from '../../../core/change/history';
import { ADDED, sizeOf, tableSource, type PieceTable } from '../../../core/change/piece-table';
import { PositionMap } from '../../../core/change/position-map';
import type { InputFault } from '../../../core/scan/options';
import { editedFaults } from '../../resources/edited-faults';
import { attachInput, type Input } from '../../resources/input';
import type { EditedVersion } from '../../resources/input-descriptor';
import { Spool } from '../../resources/spool';
import type { DocumentStatus } from '../../../shared/views';
import type { KnownFile } from '../documents/known-file';
import type { ListedEdit } from './edit-list';
import { Original } from './original';

/** The window may still name places in versions that are a little old. */
const REMEMBERED_VERSIONS = 24;

/** A document's text from its first edit on: its versions, and the one that is on disk. */
export class Draft {
  readonly added = new Spool();
  readonly original: Original;
  readonly history: EditHistory;
  private readonly firstTable: PieceTable;
  file: EditedVersion['file'];
  /** Undefined where no file has any version of the text. */
  saved: PieceTable | undefined;
  /** A worker is appending to the added bytes. */
  isLocked = false;
  private readonly tables = new Map<number, PieceTable>();
  private lastMap: { from: PieceTable; to: PieceTable; map: PositionMap } | undefined;
  private present: { table: PieceTable; source: ByteSource } | undefined;

  constructor(
    readonly base: Input,
    private readonly faults: readonly InputFault[],
    public version: number,
    /** The content that `file` had when it was last read or saved. */
    public known: KnownFile | undefined,
  ) {
    this.original = new Original(base, known?.checksums);
    try {
      this.added.openFile();
    } catch {
      // Only a large edit needs the file, and it reports the failure then.
    }
    this.history = new EditHistory(base.source.size, this.added);
    this.saved = this.firstTable = this.history.table;
    this.tables.set(version, this.firstTable);
    const { store } = base.descriptor;
    if ('file' in store)
      this.file = { path: store.file.path, stamp: store.file.stats, gzip: base.form.gzip };
  }

  get table(): PieceTable {
    return this.history.table;
  }

  get size(): number {
    return sizeOf(this.table);
  }

  get source(): ByteSource {
    const { table, base, added } = this;
    if (this.present?.table !== table)
      this.present = { table, source: tableSource(table, base.source, added) };
    return this.present.source;
  }

  get isModified(): boolean {
    const { saved, table } = this;
    const same = (left: Float64Array, right: Float64Array): boolean =>
      left.length === right.length && left.every((value, at) => value === right[at]);
    return !saved || !same(saved.starts, table.starts) || !same(saved.addresses, table.addresses);
  }

  get disk(): DocumentStatus['disk'] {
    return this.known?.poll() ?? 'same';
  }

  /** The unsaved edits, with the text that they added. It needs nothing of the original. */
  *unsavedEdits(): Generator<ListedEdit> {
    for (const { from, to, pieces } of changesBetween(this.saved ?? this.firstTable, this.table)) {
      const parts = pieces
        .filter(({ address }) => address >= ADDED)
        .map(({ address, length }) =>
          readBytes(this.added, address - ADDED, address - ADDED + length),
        );
      yield { from, to, insert: Buffer.concat(parts) };
    }
  }

  /** Names what the history now holds as the next version. `inUse` is one that must stay known. */
  advance(inUse: number): void {
    this.tables.set(++this.version, this.table);
    for (const version of this.tables.keys())
      if (version !== inUse && version < this.version - REMEMBERED_VERSIONS)
        this.tables.delete(version);
  }

  /** Undefined where a version is no longer known. */
  mapBetween(fromVersion: number, toVersion = this.version): PositionMap | undefined {
    const [from, to] = [this.tables.get(fromVersion), this.tables.get(toVersion)];
    if (!from || !to) return undefined;
    if (from === to) return new PositionMap([]);
    if (this.lastMap?.from !== from || this.lastMap.to !== to)
      this.lastMap = { from, to, map: PositionMap.between(from, to) };
    return this.lastMap.map;
  }

  /** The present version, for any job. */
  input(): Input {
    const { base, table, source } = this;
    const file = this.file && { ...this.file, stamp: this.known?.stamp ?? this.file.stamp };
    const map = PositionMap.between(this.faults.length > 0 ? this.firstTable : table, table);
    const faults = editedFaults(base, this.faults, source, map);
    const { safeguard } = this.original;
    const lastMetadata = this.known?.metadata;
    const edits = { table, added: this.added.descriptor, faults, file, safeguard, lastMetadata };
    return attachInput({ ...base.descriptor, name: file?.path ?? base.name, edits });
  }

  async close(): Promise<void> {
    await this.original.idle;
    this.added.close();
    this.base.close();
  }
}
