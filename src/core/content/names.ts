// Names and namespaces. A reading makes one `Name` for each distinct name, so that names can be
// compared by identity, or used as indexes by their numbers.

import { declaredPrefix, localNameOf, prefixOf } from '../scan/namespace-scope';
import { holdsAt } from '../text/bytes';
import { decodeUtf8 } from '../text/unicode/utf8';

export {
  type Binding,
  declaredPrefix,
  localNameOf,
  type Namespaces,
  NamespaceScope,
  prefixOf,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from '../scan/namespace-scope';

/** Sharing pays only for names that recur, which those of a vast vocabulary hardly do. */
const MAX_SHARED_NAMES = 10_000;
const CACHE_SLOTS = 2048;

/**
 * The JavaScript engine's one copy of a string, as it keeps for property keys. Two of these compare
 * by address, where names from separate readings would be compared letter by letter.
 */
export function sharedString(text: string): string {
  return Object.keys({ [text]: true })[0];
}

/** The name of an element or an attribute. */
export class Name {
  /** As it is written, with its prefix. */
  readonly text: string;
  /** The prefix that an attribute of this name binds: '' for `xmlns`, and undefined for most. */
  readonly declares: string | undefined;
  private step: string | undefined = undefined;

  constructor(
    readonly id: number,
    text: string,
  ) {
    this.text = id < MAX_SHARED_NAMES ? sharedString(text) : text;
    this.declares = declaredPrefix(text);
  }

  get prefix(): string {
    return prefixOf(this.text);
  }

  get localName(): string {
    return localNameOf(this.text);
  }

  /** `@name`, as a path writes an attribute. */
  get attributeStep(): string {
    return (this.step ??= sharedString(`@${this.text}`));
  }
}

/** The names that one reading has met. Number 0 is the empty name. */
export class Vocabulary {
  readonly all: Name[] = [];
  private readonly byText = new Map<string, Name>();
  /** Pairs of slots, by the hash of a name's bytes. */
  private readonly recent: ({ bytes: Uint8Array; name: Name } | undefined)[] = [];

  constructor() {
    this.intern('');
  }

  intern(text: string): Name {
    let name = this.byText.get(text);
    if (!name) {
      this.all.push((name = new Name(this.all.length, text)));
      this.byText.set(text, name);
    }
    return name;
  }

  /** The name that these bytes spell. It makes no string for a name that it has met lately. */
  internBytes(bytes: Uint8Array, from: number, to: number, hash: number): Name {
    const { recent } = this;
    if (recent.length === 0) this.makeCache();
    const slot = (hash << 1) & (CACHE_SLOTS - 1);
    for (let probe = slot; probe <= slot + 1; probe++) {
      const known = recent[probe];
      if (known?.bytes.length === to - from && holdsAt(bytes, from, known.bytes)) return known.name;
    }
    const name = this.intern(decodeUtf8(bytes, from, to));
    // Two names keep their slots, since copying bytes for a name that never recurs is wasted.
    const free = recent[slot] ? slot + 1 : slot;
    recent[free] ??= { bytes: Uint8Array.from(bytes.subarray(from, to)), name };
    return name;
  }

  /** Translates the name numbers of a scanner or an index, whose table may still grow. */
  translator(texts: readonly string[]): (nameId: number) => Name {
    const names: (Name | undefined)[] = [];
    return (nameId) => {
      while (names.length <= nameId) names.push(undefined);
      return (names[nameId] ??= this.intern(texts[nameId]));
    };
  }

  private makeCache(): void {
    for (let slot = 0; slot < CACHE_SLOTS; slot++) this.recent.push(undefined);
  }
}
