import { Input } from '../parse/input';
import type { Scanner } from '../parse/scanner';
import { rereadStartTag } from '../parse/tag-attributes';
import * as kinds from '../parse/token-kinds';
import { attributeValue } from '../parse/values';

// What has been seen directly inside an element.
const IS_CONTENT = 1;
const HAS_NODE = 2;
const HAS_ELEMENT = 4;
const HAS_BREAK = 8;
/** White space without a line break, which between two words would be the space that parts them. */
const HAS_FLAT_SPACE = 16;
const STARTS_BLANK = 32;
const STARTS_WITH_BREAK = 64;
const ENDS_BLANK = 128;
const ENDS_WITH_BREAK = 256;
const ENDS = ENDS_BLANK | ENDS_WITH_BREAK;
const PRESERVE = ' xml:space="preserve"';

/**
 * Decides for each element whether the white space directly inside it is layout or content.
 * Writing and verifying both ask it, so the rules of docs/formatting.md stand only here.
 */
export class LayoutJudge {
  private readonly outer: number[] = [];
  private seen = 0;
  private readonly preservedNames: Set<string>;
  /** By name number: whether the caller or the DTD wants this element kept. */
  private readonly preserved: boolean[] = [];

  constructor(
    private readonly scanner: Scanner,
    preserve: readonly string[] = [],
  ) {
    this.preservedNames = new Set(preserve);
  }

  /** Takes any token but an end tag. */
  see(type: number, token: number): void {
    const kind = type & kinds.KIND_MASK;
    if (type & kinds.BLANK) {
      const hasBreak = (type & kinds.HAS_BREAK) !== 0;
      const first = this.seen & HAS_NODE ? 0 : STARTS_BLANK | (hasBreak ? STARTS_WITH_BREAK : 0);
      this.seen |= first | ENDS_BLANK | (hasBreak ? HAS_BREAK | ENDS_WITH_BREAK : HAS_FLAT_SPACE);
    } else if (kind === kinds.START_TAG) {
      this.seen = (this.seen & ~ENDS) | HAS_NODE | HAS_ELEMENT;
      if (type & kinds.EMPTY) return;
      this.outer.push(this.seen);
      this.seen = this.isPreserved(type, token) ? IS_CONTENT : 0;
    } else if (kind === kinds.TEXT || kind === kinds.CDATA || kind === kinds.REFERENCE)
      this.seen |= IS_CONTENT;
    else this.seen = (this.seen & ~ENDS) | HAS_NODE;
  }

  /** Takes an end tag. Returns whether its element must be copied whole. */
  close(): boolean {
    const { seen } = this;
    this.seen = this.outer.pop() ?? 0;
    if (seen & IS_CONTENT || !(seen & HAS_NODE)) return true;
    if (!(seen & HAS_ELEMENT)) return !(seen & HAS_BREAK);
    const isPadded =
      seen & (STARTS_WITH_BREAK | ENDS_WITH_BREAK) || (seen & STARTS_BLANK && seen & ENDS_BLANK);
    return (seen & HAS_FLAT_SPACE) !== 0 && !isPadded;
  }

  private isPreserved(type: number, token: number): boolean {
    const { scanner } = this;
    const nameId = scanner.tape.nameId(token);
    if (!(type & kinds.HAS_XML_SPACE))
      return (this.preserved[nameId] ??= this.isPreservedByName(scanner.names[nameId]));
    const name = scanner.names[nameId];
    return (
      this.startsWithPreserve(name, token) || this.isNamed(name) || this.saysPreserve(name, token)
    );
  }

  /** The usual spelling, which is told without reading the tag. */
  private startsWithPreserve(element: string, token: number): boolean {
    const { bytes, tape } = this.scanner;
    const from = tape.start(token) + 1 + element.length;
    let index = 0;
    while (index < PRESERVE.length && bytes[from + index] === PRESERVE.charCodeAt(index)) index++;
    return index === PRESERVE.length;
  }

  private isNamed(name: string): boolean {
    return (
      this.preservedNames.has(name) || this.preservedNames.has(name.slice(name.indexOf(':') + 1))
    );
  }

  private isPreservedByName(name: string): boolean {
    return (
      this.isNamed(name) ||
      this.scanner.dtd.attributes.get(name)?.get('xml:space')?.defaultValue === 'preserve'
    );
  }

  private saysPreserve(element: string, token: number): boolean {
    const { bytes, tape, dtd } = this.scanner;
    const input = new Input(bytes.subarray(tape.start(token), tape.end(token)));

    const space = rereadStartTag(input, 0, element).attributes.find(
      ({ name }) => name === 'xml:space',
    );
    const source = space ? input.text(space.value.from, space.value.to) : '';
    return attributeValue(source, dtd, element, 'xml:space').trim() === 'preserve';
  }
}
