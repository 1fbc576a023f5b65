import { type Fault, guess, insert, remove, replace, sure } from '../../diagnostics/fault';
import { clip, quoted } from '../../diagnostics/wording';
import { EQUALS, GREATER_THAN, LESS_THAN, SLASH, SPACE } from '../../text/ascii';
import { isQuote, isSpace } from '../../text/characters';
import { END, type ScanInput } from '../input';
import { type AttributeValue, ValueReader } from './attribute-value';
import { invalidName, readWrittenName, skipGap, spaceBeforeName, type WrittenName } from './names';
import { startsValue } from './tag-clues';

export interface WrittenAttribute extends WrittenName {
  readonly value: AttributeValue;
}

export interface StartTag extends WrittenName {
  readonly attributes: readonly WrittenAttribute[];
  readonly end: number;
  readonly isEmpty: boolean;
  /** `cut` is a tag that the end of the file interrupts; `open` is one that lacks its ">". */
  readonly ending: 'closed' | 'open' | 'cut';
  /** All but an invalid element name and a missing ">", whose mending depends on what follows. */
  readonly faults: Fault[];
}

/** This many loose words running are taken for text after a tag that lacks its ">". */
const MAX_LOOSE_PARTS = 3;
/** Or this many, where all could be attributes without values. */
const MAX_BARE_WORDS = 12;

/**
 * [40] STag ::= '<' Name (S Attribute)* S? '>'
 * [44] EmptyElemTag ::= '<' Name (S Attribute)* S? '/>'
 *
 * Reads whatever stands after the "<" at `lessThan` as a person would.
 */
export function readStartTag(input: ScanInput, lessThan: number): StartTag {
  return new StartTagReader(input, lessThan).read();
}

class StartTagReader {
  private readonly faults: Fault[] = [];
  private readonly attributes: WrittenAttribute[] = [];
  private readonly element: WrittenName;
  private readonly values: ValueReader;
  private at: number;
  /** The tag as far as its last quoted value, which is where it ends if it has no ">". */
  private sound: { end: number; attributes: number; faults: number };
  private looseParts = 0;
  private junkEnd = 0;

  constructor(
    private readonly input: ScanInput,
    lessThan: number,
  ) {
    const nameFrom = spaceBeforeName(input, lessThan + 1, this.faults);
    this.element = readWrittenName(input, nameFrom, this.faults);
    this.values = new ValueReader(input, this.faults);
    this.at = this.element.to;
    this.sound = { end: this.at, attributes: 0, faults: this.faults.length };
  }

  read(): StartTag {
    const { input, faults } = this;
    while (this.looseParts <= MAX_LOOSE_PARTS || this.onlyWordsRemain()) {
      const gapFrom = this.at;
      const at = (this.at = skipGap(input, gapFrom, faults));
      const byte = input.at(at);
      if (byte === GREATER_THAN) return this.tag(at + 1, false, 'closed');
      if (byte === END) return this.tag(at, false, 'cut');
      if (byte === LESS_THAN) break;
      const ended = byte === SLASH ? this.readSlash() : undefined;
      if (ended) return ended;
      this.readAttribute(at > gapFrom || at === this.junkEnd);
    }
    this.attributes.length = this.sound.attributes;
    faults.length = this.sound.faults;
    return this.tag(this.sound.end, false, 'open');
  }

  /** Tells `<input checked disabled required hidden>` from a sentence. */
  private onlyWordsRemain(): boolean {
    const { input } = this;
    const wordEnd = input.skipName(input.skipSpace(this.at));
    const next = input.at(wordEnd);
    const isWord = next <= SPACE || next === GREATER_THAN || next === SLASH || next === EQUALS;
    return isWord && this.looseParts < MAX_BARE_WORDS && this.attributes.length >= this.looseParts;
  }

  private tag(end: number, isEmpty: boolean, ending: StartTag['ending']): StartTag {
    const { name, from, to, isValid } = this.element;
    const { attributes, faults } = this;
    return { name, from, to, isValid, attributes, end, isEmpty, ending, faults };
  }

  private readSlash(): StartTag | undefined {
    const { input, at } = this;
    const next = skipGap(input, at + 1, []);
    const byte = input.at(next);
    if (byte === END) return this.tag(next, false, 'cut');
    if (byte !== GREATER_THAN) {
      const goesOn = input.at(input.skipName(next)) === EQUALS || byte === SLASH;
      return goesOn || this.looseParts > 0 ? undefined : this.tag(at + 1, true, 'open');
    }
    if (next > at + 1) {
      this.faults.push({
        code: 'malformed-tag',
        from: at + 1,
        to: next,
        message: 'nothing may stand between the "/" and the ">" of an empty tag',
        help: 'write "/>"',
        fix: sure('Write "/>"', remove(at + 1, next)),
      });
    }
    return this.tag(next + 1, true, 'closed');
  }

  /** [41] Attribute ::= Name Eq AttValue */
  private readAttribute(afterSpace: boolean): void {
    const { input, faults } = this;
    if (input.has(this.at, ',') || input.has(this.at, ';')) {
      this.skipJunk(this.at);
      return;
    }
    const written = readWrittenName(input, this.at, faults);
    if (!written.isValid && !/[\p{L}\p{N}]/u.test(written.name)) {
      this.skipJunk(written.to);
      return;
    }
    const sign = skipGap(input, written.to, []);
    const hasEquals = input.at(sign) === EQUALS;
    if (!hasEquals && !startsValue(input, sign)) {
      this.addValueless(written, written.to, '=""');
      return;
    }
    skipGap(input, written.to, faults);
    const usesColon = !hasEquals && written.name.endsWith(':');
    const name = usesColon
      ? { ...written, name: written.name.slice(0, -1), to: written.to - 1 }
      : written;
    if (!afterSpace && name.isValid) faults.push(missingSpace(name));
    if (!hasEquals) faults.push(missingEquals(name, sign));
    else if (!name.isValid) faults.push(invalidName(name, 'attribute'));

    const signEnd = hasEquals ? this.skipEquals(sign) : sign;
    const valueFrom = skipGap(input, signEnd, faults);
    const value = this.values.read(name.name, valueFrom, valueFrom > signEnd);
    if (!value) {
      this.addValueless(name, signEnd, '""');
      return;
    }
    this.add(name, value);
    this.at = value.next;
    if (!hasEquals) this.looseParts++;
    if (hasEquals && value.hasQuotes) {
      this.sound = { end: this.at, attributes: this.attributes.length, faults: faults.length };
      this.looseParts = 0;
    }
  }

  private add({ name, from, to, isValid }: WrittenName, value: AttributeValue): void {
    this.attributes.push({ name, from, to, isValid, value });
  }

  private skipEquals(sign: number): number {
    let end = sign + 1;
    while (this.input.at(end) === EQUALS) end++;
    if (end > sign + 1) this.faults.push(this.junk(sign + 1, end));
    return end;
  }

  private addValueless(written: WrittenName, at: number, missing: string): void {
    this.faults.push({
      code: 'missing-attribute-value',
      from: written.from,
      to: at,
      message: `the attribute ${quoted(written.name)} has no value`,
      help: `every attribute needs one, even if it is empty: ${clip(written.name)}=""`,
      fix: guess('Give it an empty value', insert(at, missing)),
    });
    this.add(written, { from: at, to: at, next: at, hasQuotes: false });
    this.at = at;
    this.looseParts++;
  }

  /** Skips punctuation that has no place in a tag, or a value that has no name. */
  private skipJunk(nameEnd: number): void {
    const { input, at } = this;
    const open = input.at(at) === EQUALS ? input.skipSpace(at + 1) : at;
    const faultsBefore = this.faults.length;
    const value = isQuote(input.at(open)) && this.values.read('', open, false);
    const valueFaults = this.faults.splice(faultsBefore);
    this.looseParts++;
    if (value && valueFaults.length === 0 && value.next > value.to) {
      this.faults.push({
        code: 'malformed-tag',
        from: at,
        to: value.next,
        message: `the value ${quoted(input.excerpt(value.from, value.to))} has no attribute name`,
        help: 'write name="value"',
        fix: guess(
          'Name it "value"',
          replace(at, open, at === this.sound.end ? ' value=' : 'value='),
        ),
      });
      this.at = value.next;
      return;
    }
    this.at = Math.max(nameEnd, input.after(at));
    const from = (at === this.junkEnd ? this.faults.pop()?.from : undefined) ?? at;
    const partsNames = !isSpace(input.at(from - 1)) && input.skipName(this.at) > this.at;
    this.faults.push(this.junk(from, this.at, partsNames ? ' ' : ''));
    this.junkEnd = this.at;
  }

  private junk(from: number, to: number, substitute = ''): Fault {
    return {
      code: 'malformed-tag',
      from,
      to,
      message: `${quoted(this.input.excerpt(from, to))} has no place in the tag <${clip(this.element.name)}>`,
      help: `${substitute ? 'replace it with a space' : 'delete it'}; only white space stands between attributes`,
      fix: guess(substitute ? 'Use a space' : 'Delete it', replace(from, to, substitute)),
    };
  }
}

function missingSpace({ name, from, to }: WrittenName): Fault {
  return {
    code: 'missing-space',
    from,
    to,
    message: `there is no space before the attribute ${quoted(name)}`,
    help: 'put a space between attributes',
    fix: sure('Add a space', insert(from, ' ')),
  };
}

function missingEquals({ name, from, to }: WrittenName, valueFrom: number): Fault {
  return {
    code: 'missing-equals',
    from,
    to,
    message: `there is no "=" between the attribute ${quoted(name)} and its value`,
    help: `write ${clip(name)}="…"`,
    fix: sure('Add "="', replace(to, valueFrom, '=')),
  };
}
