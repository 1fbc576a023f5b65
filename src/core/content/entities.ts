// The one policy for entities. The scanner gives a reference a token of its own where the entity
// holds well-formed markup, or was not read. The first kind is read as content in its place. The
// second stays as it is written, and every other reference is part of the text around it.

import type { Limits } from '../scan/options';
import type { EntityChecker } from '../scan/dtd/entity-checker';
import { Scanner } from '../scan/scanner';
import { KIND_MASK, REFERENCE, TEXT } from '../scan/token-kinds';
import { decodeUtf8, encodeUtf8 } from '../text/unicode/utf8';
import type { Dtd } from './text';

/** The document has met its limits already, and its faults have been reported. */
const LIMITS = { maxEntityExpansion: Infinity, maxDiagnostics: 0 };

/** Reads the entities that REFERENCE tokens name. */
export class EntityReader {
  private readonly written = new Map<string, string | undefined>();

  constructor(
    readonly dtd: Dtd,
    private checker?: EntityChecker,
  ) {}

  /** False where no reference in the document can stand for markup. */
  get mayHoldMarkup(): boolean {
    return [...this.dtd.entities.values()].some(({ text }) => text?.includes('<'));
  }

  /** A scanner that has been given an entity's whole text. Undefined if the entity was not read. */
  open(name: string, documentLimits?: Partial<Limits>): Scanner | undefined {
    const text = this.dtd.entities.get(name)?.text;
    if (text === undefined) return undefined;
    const limits = { ...documentLimits, ...LIMITS };
    const scanner = new Scanner({ fragmentOf: this.dtd, entities: this.checker, limits });
    this.checker = scanner.entities;
    scanner.write(encodeUtf8(text));
    scanner.end();
    return scanner;
  }

  /** Scans an entity's text. `prepare` gives what reads each batch. False if it was not read. */
  scan(name: string, prepare: (scanner: Scanner) => () => void): boolean {
    const scanner = this.open(name);
    scanner?.finish(prepare(scanner));
    return scanner !== undefined;
  }

  /** Source text that reads the same in place of the reference. Undefined if it was not read. */
  sourceOf(name: string): string | undefined {
    if (this.written.has(name)) return this.written.get(name);
    let source = '';
    const wasRead = this.scan(name, (scanner) => () => {
      const { tape, names } = scanner;
      for (let token = 0; token < tape.length; token++) {
        const kind = tape.type(token) & KIND_MASK;
        const text = decodeUtf8(scanner.bytes, tape.start(token), tape.end(token));
        if (kind === REFERENCE) source += this.sourceOf(names[tape.nameId(token)]) ?? text;
        // A CR in an entity came from a reference, and is no line end.
        else source += kind === TEXT ? text.replaceAll('\r', '&#13;') : text;
      }
    });
    this.written.set(name, wasRead ? source : undefined);
    return this.written.get(name);
  }
}
