import { readBytes, type ByteSource } from '../../../core/text/byte-source';
import type { EncodedSplice } from '../../../core/change/change-set';
import { EditHistory } from '../../../core/change/history';
import type { MappingChain } from '../../../core/change/mapping';
import {
  isSameTable,
  mappingBetween,
  mappingFromOriginal,
  type PieceTable,
  sizeOf,
  tableSource,
} from '../../../core/change/piece-table';
import type { InputFault } from '../../../core/scan/options';
import { editedFaults } from '../../resources/edited-faults';
import { attachInput, type Input } from '../../resources/input';
import type { ResourceFile } from '../../resources/resource';
import { Spool } from '../../resources/spool';
import type { DocumentStatus } from '../../../shared/views';
import type { KnownFile } from '../documents/known-file';
import { Original } from './original';

/** The window may still name places in versions that are a little old. */
const REMEMBERED_VERSIONS = 24;

/** A document's text from its first edit on: its versions, and the one that is on disk. */
export class Draft {
  readonly added = new Spool();
  readonly original: Original;
  readonly history: EditHistory;
  private readonly firstTable: PieceTable;
  file: ResourceFile | undefined;
  /** Undefined where no file has any version of the text. */
  saved: PieceTable | undefined;
  /** A worker is appending to the added bytes. */
  isLocked = false;
  private readonly tables = new Map<number, PieceTable>();
  private present: { table: PieceTable; source: ByteSource } | undefined;

  constructor(
    readonly base: Input,
    private readonly faults: readonly InputFault[],
    public version: number,
    /** The content that `file` had when it was last read or saved. */
    public known: KnownFile | undefined,
  ) {
    this.original = new Original(base, known?.requireChecksums());
    try {
      this.added.openFile();
    } catch {
      // Only a large edit needs the file, and it reports the failure then.
    }
    this.history = new EditHistory(base.source.size, this.added);
    this.saved = this.firstTable = this.history.table;
    this.tables.set(version, this.firstTable);
    this.file = base.resource.file;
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
    return !this.saved || !isSameTable(this.saved, this.table);
  }

  get disk(): DocumentStatus['disk'] {
    return this.known?.poll() ?? 'same';
  }

  /** The unsaved edits, with the text that they added. It needs nothing of the original. */
  *unsavedEdits(): Generator<EncodedSplice> {
    const { table, base } = this;
    const blank: ByteSource = { size: base.source.size, read: ({ length }) => length };
    const source = tableSource(table, blank, this.added);
    const unsaved = mappingBetween(this.saved ?? this.firstTable, table).flatten();
    // An undo past a save brings bytes of the original back, and those are left out.
    const added = mappingFromOriginal(table).inverse;
    for (let index = 0; index < unsaved.count; index++) {
      const [start, end] = [unsaved.newFrom(index), unsaved.newTo(index)];
      const parts: Uint8Array[] = [];
      for (let at = Math.max(0, added.lastAt(start)); at < added.count; at++) {
        if (added.oldFrom(at) >= end) break;
        const from = Math.max(start, added.oldFrom(at));
        parts.push(readBytes(source, from, Math.min(end, added.oldTo(at))));
      }
      yield {
        from: unsaved.oldFrom(index),
        to: unsaved.oldTo(index),
        insert: Buffer.concat(parts),
      };
    }
  }

  /** Names what the history now holds as the next version. Those `inUse` must stay known. */
  advance(inUse: readonly (number | undefined)[]): void {
    this.tables.set(++this.version, this.table);
    for (const version of this.tables.keys())
      if (!inUse.includes(version) && version < this.version - REMEMBERED_VERSIONS)
        this.tables.delete(version);
  }

  /** Undefined where a version is no longer known. */
  mapBetween(fromVersion: number, toVersion = this.version): MappingChain | undefined {
    const [from, to] = [this.tables.get(fromVersion), this.tables.get(toVersion)];
    return from && to && mappingBetween(from, to);
  }

  /** The present version, for any job. */
  input(): Input {
    const { base, table, source } = this;
    const file = this.file && { ...this.file, stamp: this.known?.stamp ?? this.file.stamp };
    const map = mappingBetween(this.firstTable, table);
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
