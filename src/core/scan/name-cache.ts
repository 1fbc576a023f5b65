import { NameTable } from '../collections/name-table';
import { GREATER_THAN } from '../text/ascii';
import type { Kernel } from './kernel/kernel';
import * as layout from './kernel/layout';
import { declaredPrefix, prefixOf } from './namespace-scope';
import type { ScanWindow } from './scan-window';
import { DECLARES_NAMESPACE, HAS_XML_SPACE } from './token-kinds';

const { MAX_CACHED_NAMES } = layout;

const FIRST_SLOT_BITS = 10;
/** The table is kept no fuller than one slot in this many, so that few names run out of probes. */
const SLOTS_PER_ENTRY = 4;

/** With many names, the time goes in waiting for memory, so most entries take one cache line. */
const entrySize = (length: number): number =>
  layout.ENTRY_BYTES + length < 64 ? 64 : layout.ENTRY_SIZE;

/** Teaches the kernel the names that the careful path has found to be in order. */
export class NameCache {
  private entryCount = 0;
  private readonly prefixes = new NameTable();
  private readonly stampKeys = new NameTable();
  private readonly stamps: number;
  private readonly entries: number;
  private entriesEnd: number;

  /** The room is only set aside. Memory is used as names come. */
  static bytesFor(capacity: number): number {
    return capacity * (4 * SLOTS_PER_ENTRY + 4 + layout.ENTRY_SIZE);
  }

  /** `capacity` is a power of two. */
  constructor(
    private readonly kernel: Kernel,
    private readonly window: ScanWindow,
    private readonly address: number,
    private readonly capacity: number,
  ) {
    this.stamps = address + 4 * SLOTS_PER_ENTRY * capacity;
    this.entries = this.entriesEnd = this.stamps + 4 * capacity;
    kernel.setInt(layout.NAME_SLOTS, address);
    this.rehash(FIRST_SLOT_BITS);
    this.setBound('', true);
    this.setBound('xml', true);
  }

  /** Returns the name's entry, or 0 where the cache has no room for it. */
  teachElement(name: string, from: number, to: number, nameId: number): number {
    const entry = this.teach(name, from, to, layout.ROLE_ELEMENT);
    if (entry) this.kernel.setInt(entry + layout.ENTRY_NAME_ID, nameId);
    return entry;
  }

  teachAttribute(name: string, from: number, to: number): void {
    this.teach(name, from, to, layout.ROLE_ATTRIBUTE);
  }

  teachEntity(name: string, from: number, to: number): void {
    this.teach(name, from, to, layout.ROLE_ENTITY);
  }

  teachTarget(name: string, from: number, to: number, nameId: number): void {
    const entry = this.teach(name, from, to, layout.ROLE_TARGET);
    if (entry) this.kernel.setInt(entry + layout.ENTRY_NAME_ID, nameId);
  }

  setBound(prefix: string, bound: boolean): void {
    const address = this.prefixAddress(prefix);
    if (address) this.kernel.bytes[address] = bound ? 1 : 0;
  }

  private prefixAddress(prefix: string): number {
    const hasRoom = this.prefixes.names.length < MAX_CACHED_NAMES;
    const id = hasRoom ? this.prefixes.intern(prefix) : this.prefixes.find(prefix);
    return id === undefined ? 0 : layout.PREFIX_BOUND + id;
  }

  private teach(name: string, from: number, to: number, role: number): number {
    const { kernel } = this;
    if (to - from > layout.MAX_CACHED_NAME_BYTES) return 0;
    const address = from - this.window.base;
    const bits = kernel.int(layout.NAME_SLOT_BITS);
    if (this.entryCount * SLOTS_PER_ENTRY >= 1 << bits) this.rehash(bits + 1);
    const slot = kernel.call.findSlot(address, to - from);
    const entry = slot && (kernel.int(slot) || this.addEntry(name, address, to - from));
    if (!entry) return 0;
    kernel.setInt(slot, entry);
    kernel.setInt(entry + layout.ENTRY_ROLES, kernel.int(entry + layout.ENTRY_ROLES) | role);
    return entry;
  }

  private rehash(bits: number): void {
    const { kernel, address } = this;
    kernel.setInt(layout.NAME_SLOT_BITS, bits);
    kernel.bytes.fill(0, address, address + (4 << bits));
    for (let entry = this.entries; entry < this.entriesEnd;) {
      const length = kernel.int(entry + layout.ENTRY_LENGTH);
      const slot = kernel.call.findSlot(entry + layout.ENTRY_BYTES, length);
      if (slot) kernel.setInt(slot, entry);
      entry += entrySize(length);
    }
  }

  private addEntry(name: string, address: number, length: number): number {
    const { kernel } = this;
    const colon = name.indexOf(':');
    const declared = declaredPrefix(name);
    const prefix = this.prefixAddress(declared ?? prefixOf(name));
    if (!prefix || this.entryCount === this.capacity - 1) return 0;
    // a:x and b:x share a stamp, so the careful path gets to ask whether a and b mean the same.
    const stamp = this.stampKeys.intern(declared ? name : name.slice(Math.max(colon, 0)));
    const flags =
      declared !== undefined ? DECLARES_NAMESPACE : name === 'xml:space' ? HAS_XML_SPACE : 0;
    const entry = this.entriesEnd;
    this.entriesEnd += entrySize(length);
    this.entryCount++;
    kernel.setInt(entry + layout.ENTRY_LENGTH, length);
    kernel.setInt(entry + layout.ENTRY_ROLES, 0);
    kernel.setInt(entry + layout.ENTRY_PREFIX, declared ? layout.DECLARATIONS_ALLOWED : prefix);
    kernel.setInt(entry + layout.ENTRY_DECLARES, declared ? prefix : 0);
    kernel.setInt(entry + layout.ENTRY_STAMP, this.stamps + 4 * stamp);
    kernel.setInt(this.stamps + 4 * stamp, 0);
    kernel.setInt(entry + layout.ENTRY_TOKEN_FLAGS, flags);
    kernel.setInt(
      entry + layout.ENTRY_MASK,
      length < layout.MAX_FORECAST_BYTES ? (2 << length) - 1 : 0,
    );
    kernel.bytes.copyWithin(entry + layout.ENTRY_BYTES, address, address + length);
    kernel.bytes[entry + layout.ENTRY_BYTES + length] = GREATER_THAN;
    return entry;
  }
}
