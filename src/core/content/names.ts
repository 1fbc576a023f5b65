// Names and namespaces. A reading makes one `Name` for each distinct name, so that names can be
// compared by identity, or used as indexes by their numbers.

import { declaredPrefix, localNameOf, prefixOf } from '../scan/namespace-scope';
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
const CACHE_SLOTS = 1024;
const MAX_PROBES = 8;
// The fields of a slot.
const LENGTH = 0;
const SPELLING = 1;
const ID = 2;
const SLOT_INTS = 3;

/**
 * The JavaScript engine's one copy of a string, as it keeps for property keys. Two of these compare
 * by address, where names from separate readings would be compared letter by letter.
 */
function sharedString(text: string): string {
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
  /** A hash table of names by their bytes, which stand one after another in `spellings`. */
  private readonly slots = new Int32Array(CACHE_SLOTS * SLOT_INTS);
  private readonly spellings = new Uint8Array(CACHE_SLOTS * 8);
  private spelt = 0;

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

  /** The name that these bytes spell. It makes no string for a name that it has met before. */
  internBytes(bytes: Uint8Array, from: number, to: number, hash: number): Name {
    const { slots, spellings } = this;
    const length = to - from;
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const slot = ((hash + probe) & (CACHE_SLOTS - 1)) * SLOT_INTS;
      if (slots[slot + LENGTH] !== length) continue;
      const shift = slots[slot + SPELLING] - from;
      let at = from;
      while (at < to && bytes[at] === spellings[at + shift]) at++;
      if (at === to) return this.all[slots[slot + ID]];
    }
    return this.remember(bytes.subarray(from, to), hash);
  }

  /** Translates the name numbers of a scanner or an index, whose table may still grow. */
  translator(texts: readonly string[]): (nameId: number) => Name {
    const names: (Name | undefined)[] = [];
    return (nameId) => {
      while (names.length <= nameId) names.push(undefined);
      return (names[nameId] ??= this.intern(texts[nameId]));
    };
  }

  /** Names keep their slots, so those of a vast vocabulary are soon decoded each time. */
  private remember(bytes: Uint8Array, hash: number): Name {
    const name = this.intern(decodeUtf8(bytes));
    const { slots, spellings, spelt } = this;
    for (let probe = 0; probe < MAX_PROBES && spelt + bytes.length <= spellings.length; probe++) {
      const slot = ((hash + probe) & (CACHE_SLOTS - 1)) * SLOT_INTS;
      if (slots[slot + LENGTH] !== 0) continue;
      slots[slot + LENGTH] = bytes.length;
      slots[slot + SPELLING] = spelt;
      slots[slot + ID] = name.id;
      spellings.set(bytes, spelt);
      this.spelt += bytes.length;
      break;
    }
    return name;
  }
}
