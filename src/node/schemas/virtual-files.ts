import type { Splice } from '../../core/diagnostics/diagnostic';
import { NO_ROW } from '../../core/index/node-index';
import { fileNameOf } from './obstacle';
import { rangeOf, topRow, type ExternalFile, type ParsedXml } from './parsed-xml';

const SYSTEM_LITERAL = /(\bSYSTEM\s+|\bPUBLIC\s+(?:"[^"]*"|'[^']*')\s+)("[^"]*"|'[^']*')/g;
const ENCODING_LABEL = /^(<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*/;

/**
 * The only files that libxml2 can open: those that our own loader has already read, as UTF-8.
 * The addresses in them are replaced by keys to these files, so libxml2 never resolves one.
 */
export class VirtualFiles {
  /** What libxml2 asked for and was not given. */
  readonly missed: string[] = [];
  private readonly locations: string[] = [];
  private readonly contents: Buffer[] = [];
  private readonly byFileName = new Map<string, number>();

  keyOf(location: string): string {
    return `/~${this.slotOf(location)}`;
  }

  locationOf(key: string): string | undefined {
    return this.locations[this.slotOfKey(key)];
  }

  /** Adds a document with the DTD files and entities that it uses. Returns its key. */
  add(location: string, parsed: ParsedXml, edits: readonly Splice[] = []): string {
    const { bytes, externals, reader } = parsed;
    for (const { request, result } of externals) {
      if ('refused' in result) continue;
      const slot = this.slotOf(result.location);
      const text = this.withKeys(result.text, result.location, externals);
      this.contents[slot] = Buffer.from(labelledUtf8(text));
      this.byFileName.set(fileNameOf(request.systemId), slot);
    }
    const row = topRow(reader.index, 'doctype');
    const all = [...edits];
    if (row !== NO_ROW) {
      const { from, to } = rangeOf(reader.index, row);
      const insert = this.withKeys(bytes.toString('utf8', from, to), undefined, externals);
      all.unshift({ from, to, insert });
    }
    this.contents[this.slotOf(location)] = spliced(bytes, all);
    return this.keyOf(location);
  }

  addText(location: string, text: string): string {
    this.contents[this.slotOf(location)] = Buffer.from(text);
    return this.keyOf(location);
  }

  /** Anything else reads as empty, which keeps libxml2 from looking for it elsewhere. */
  open(key: string): Buffer {
    const content = this.contents[this.slotOfKey(key)] as Buffer | undefined;
    if (!content) this.missed.push(key);
    return content ?? Buffer.alloc(0);
  }

  private slotOf(location: string): number {
    const slot = this.locations.indexOf(location);
    return slot < 0 ? this.locations.push(location) - 1 : slot;
  }

  /** An address that a DTD builds from parameter entities has no key, and is known by its name. */
  private slotOfKey(key: string): number {
    const slot = /\/~(\d+)$/.exec(key)?.[1];
    return slot === undefined ? (this.byFileName.get(fileNameOf(key)) ?? -1) : Number(slot);
  }

  private withKeys(text: string, base: string | undefined, files: readonly ExternalFile[]): string {
    return text.replace(SYSTEM_LITERAL, (whole, lead: string, literal: string) => {
      const named = files.filter(({ request }) => request.systemId === literal.slice(1, -1));
      const file = named.find(({ request }) => request.base === base) ?? named.at(0);
      if (!file) return whole;
      const location = 'refused' in file.result ? file.request.systemId : file.result.location;
      // Padded, so that libxml2's columns stay true.
      return lead + `${literal[0]}${this.keyOf(location)}${literal[0]}`.padEnd(literal.length);
    });
  }
}

/** Decoded text keeps the label of the encoding that it was stored in. */
export function labelledUtf8(text: string): string {
  return text.replace(ENCODING_LABEL, '$1UTF-8');
}

/** The splices must be in file order. */
export function spliced(bytes: Buffer, splices: readonly Splice[]): Buffer {
  if (splices.length === 0) return bytes;
  const parts = splices.flatMap(({ from, insert }, at) => [
    bytes.subarray(at === 0 ? 0 : splices[at - 1].to, from),
    Buffer.from(insert),
  ]);
  return Buffer.concat([...parts, bytes.subarray(splices[splices.length - 1].to)]);
}
