import { NameTable } from '../collections/name-table';
import { GREATER_THAN } from './ascii';
import type { Kernel } from './kernel/kernel';
import * as layout from './kernel/layout';
import { declaredPrefix, prefixOf } from './namespace-scope';
import type { ScanWindow } from './scan-window';
import { DECLARES_NAMESPACE, HAS_XML_SPACE } from './token-kinds';

const { MAX_CACHED_NAMES } = layout;

/** Teaches the kernel the names that the careful path has found to be in order. */
export class NameCache {
  private entryCount = 0;
  private readonly prefixes = new NameTable();
  private readonly stampKeys = new NameTable();

  constructor(
    private readonly kernel: Kernel,
    private readonly window: ScanWindow,
  ) {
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
    const slot = kernel.call.findSlot(address, to - from);
    const entry = slot && (kernel.int(slot) || this.addEntry(name, address, to - from));
    if (!entry) return 0;
    kernel.setInt(slot, entry);
    kernel.setInt(entry + layout.ENTRY_ROLES, kernel.int(entry + layout.ENTRY_ROLES) | role);
    return entry;
  }

  private addEntry(name: string, address: number, length: number): number {
    const { kernel } = this;
    const colon = name.indexOf(':');
    const declared = declaredPrefix(name);
    const prefix = this.prefixAddress(declared ?? prefixOf(name));
    if (!prefix || this.entryCount === MAX_CACHED_NAMES - 1) return 0;
    // a:x and b:x share a stamp, so the careful path gets to ask whether a and b mean the same.
    const stamp = this.stampKeys.intern(declared ? name : name.slice(Math.max(colon, 0)));
    const flags =
      declared !== undefined ? DECLARES_NAMESPACE : name === 'xml:space' ? HAS_XML_SPACE : 0;
    const entry = layout.NAME_ENTRIES + layout.ENTRY_SIZE * this.entryCount++;
    kernel.setInt(entry + layout.ENTRY_LENGTH, length);
    kernel.setInt(entry + layout.ENTRY_ROLES, 0);
    kernel.setInt(entry + layout.ENTRY_PREFIX, declared ? layout.DECLARATIONS_ALLOWED : prefix);
    kernel.setInt(entry + layout.ENTRY_DECLARES, declared ? prefix : 0);
    kernel.setInt(entry + layout.ENTRY_STAMP, layout.ATTRIBUTE_STAMPS + 4 * stamp);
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
