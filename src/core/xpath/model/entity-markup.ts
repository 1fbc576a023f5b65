import type { Dtd } from '../../scan/dtd/dtd';
import { Scanner } from '../../scan/scanner';
import { PREDEFINED_ENTITIES } from '../../scan/syntax/references';
import { MAX_ENTITY_DEPTH } from '../../scan/values';
import { encodeUtf8 } from '../../text/unicode/utf8';

/** Markup, inside which nothing is replaced; or a reference; or a carriage return. */
const PARTS =
  /<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?[^]*?\?>|<(?:[^<>"']|"[^"]*"|'[^']*')*>|&([^\s&;<#]+);|\r/g;

/** The source text that can stand in place of a reference to an entity that holds markup. */
export class EntityMarkup {
  readonly isPresent: boolean;
  private readonly written = new Map<string, string | undefined>();

  constructor(private readonly dtd: Dtd) {
    this.isPresent = [...dtd.entities.values()].some(
      ({ name, text }) => text?.includes('<') && !PREDEFINED_ENTITIES.has(name),
    );
  }

  /** Undefined for an entity that is only text, is not well-formed, or was not read. */
  of(name: string, depth = 0): string | undefined {
    const { written } = this;
    if (written.has(name)) return written.get(name);
    const text = this.dtd.entities.get(name)?.text;
    if (text === undefined || depth > MAX_ENTITY_DEPTH || PREDEFINED_ENTITIES.has(name))
      return undefined;
    // An entity that refers to itself finds this, which ends the loop.
    written.set(name, undefined);
    if (!this.isWellFormed(text)) return undefined;
    const source = text.replace(PARTS, (part, inner?: string) =>
      part === '\r' ? '&#13;' : inner === undefined ? part : (this.of(inner, depth + 1) ?? part),
    );
    if (source.includes('<')) written.set(name, source);
    return written.get(name);
  }

  private isWellFormed(text: string): boolean {
    const scanner = new Scanner({
      fragmentOf: this.dtd,
      strict: true,
      limits: { maxEntityExpansion: Infinity },
    });
    scanner.feed(encodeUtf8(text));
    return scanner.finish().errorCount === 0;
  }
}
