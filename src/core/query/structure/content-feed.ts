import type { Dtd } from '../../parse/dtd/dtd';
import { BLANK, HAS_BREAK } from '../../parse/token-kinds';
import { encodeUtf8 } from '../../unicode/utf8';
import type { ContentVisitor, TextRole } from './content';
import { sharedName } from './shared-name';
import { TagSplitter } from './tag-splitter';
import { Value, type ValueForm } from './value';

// What is known about an open element.
const HAS_CHILD = 1;
const HAS_TEXT = 2;
const HAS_BLANK = 4;
/** An earlier run of white space had no line break. */
const HAS_INLINE_BLANK = 8;
const STARTS_BLANK = 16;
/** The latest run, which may go on, is white space; and it has a line break. */
const RUN_IS_BLANK = 32;
const RUN_HAS_BREAK = 64;
const PRESERVES = 128;
const RUN = RUN_IS_BLANK | RUN_HAS_BREAK;

const XML_SPACE = '@xml:space';

interface Declared {
  readonly tokens: ReadonlySet<string>;
  readonly defaults: readonly { key: string; bytes: Uint8Array }[];
}

/** As for the formatter, the space in `<p><b>Wet</b> <i>paint</i></p>` is content. */
function roleOf(state: number, parentState: number): TextRole {
  if (!(state & (HAS_TEXT | HAS_BLANK))) return 'none';
  const isInline = (state & HAS_INLINE_BLANK) !== 0 || (state & RUN) === RUN_IS_BLANK;
  const isSurelyContent = (state & (HAS_TEXT | PRESERVES)) !== 0;
  if (!(state & HAS_CHILD)) return isSurelyContent || isInline ? 'text' : 'blankLines';
  const isPadded = state & STARTS_BLANK && state & RUN_IS_BLANK && !(parentState & HAS_TEXT);
  return isSurelyContent || (isInline && !isPadded) ? 'mixed' : 'none';
}

/** Passes content to a visitor, adding the DTD's defaults and telling layout from text. */
export class ContentFeed {
  readonly value = new Value();
  readonly tag = new TagSplitter();
  private readonly outerStates: number[] = [];
  private state = 0;
  private ordinal = 0;
  private readonly declared = new Map<string, Declared>();

  constructor(private readonly visitor: ContentVisitor) {}

  get depth(): number {
    return this.outerStates.length;
  }

  /** Sets the `xml:space` that the next outermost element inherits. */
  inherit(preservesSpace: boolean): void {
    this.state = preservesSpace ? PRESERVES : 0;
  }

  start(name: string, offset: number): void {
    let { state } = this;
    if ((state & RUN) === RUN_IS_BLANK) state |= HAS_INLINE_BLANK;
    this.outerStates.push((state & ~RUN) | HAS_CHILD);
    this.state = state & PRESERVES;
    this.visitor.start(name, this.ordinal++, offset);
  }

  /** The attributes that `tag` has just found in `bytes`, then the defaults. */
  splitAttributes(element: string, bytes: Uint8Array): void {
    const { tag, value } = this;
    const declared =
      value.dtd.attributes.size > 0 ? this.declaredFor(element, value.dtd) : undefined;
    for (let index = 0; index < tag.count; index++) {
      const key = tag.keys[index];
      const form = declared?.tokens.size && declared.tokens.has(key) ? 'token' : 'attribute';
      value.set(bytes, tag.valueFroms[index], tag.valueTos[index], form);
      this.attribute(key);
    }
    if (!declared?.defaults.length) return;
    for (const { key, bytes: defaultValue } of declared.defaults) {
      const index = tag.keys.indexOf(key);
      if (index >= 0 && index < tag.count) continue;
      value.set(defaultValue, 0, defaultValue.length, 'decoded');
      this.attribute(key);
    }
  }

  /** The attributes of an irregular tag. Of two with one name, the first counts. */
  decodedAttributes(attributes: readonly { name: string; value: string }[]): void {
    const seen = new Set<string>();
    for (const { name, value } of attributes) {
      if (seen.has(name)) continue;
      seen.add(name);
      this.value.setText(value);
      this.attribute(`@${name}`);
    }
  }

  /** `flags` are those of a text token. */
  text(bytes: Uint8Array, from: number, to: number, form: ValueForm, flags: number): void {
    if (from === to) return;
    if (!(flags & BLANK)) this.state |= HAS_TEXT;
    else {
      const start = this.state & HAS_CHILD ? 0 : STARTS_BLANK;
      this.state |= HAS_BLANK | RUN_IS_BLANK | start | (flags & HAS_BREAK ? RUN_HAS_BREAK : 0);
    }
    this.value.set(bytes, from, to, form);
    this.visitor.text(this.value, (flags & BLANK) !== 0);
  }

  end(offset: number): void {
    const outer = this.outerStates.pop() ?? 0;
    const role = roleOf(this.state, outer);
    this.state = outer;
    this.visitor.end(role, offset);
  }

  private attribute(key: string): void {
    if (key === XML_SPACE) {
      const mode = this.value.toString();
      if (mode === 'preserve') this.state |= PRESERVES;
      else if (mode === 'default') this.state &= ~PRESERVES;
    }
    this.visitor.attribute(key, this.value);
  }

  private declaredFor(element: string, dtd: Dtd): Declared {
    let declared = this.declared.get(element);
    if (declared) return declared;
    const definitions = dtd.attributes.get(element) ?? [];
    const all = [...definitions].map(([name, definition]) => ({
      key: sharedName(`@${name}`),
      ...definition,
    }));
    declared = {
      tokens: new Set(all.filter(({ type }) => type !== 'CDATA').map(({ key }) => key)),
      defaults: all.flatMap(({ key, defaultValue }) =>
        defaultValue === undefined ? [] : [{ key, bytes: encodeUtf8(defaultValue) }],
      ),
    };
    this.declared.set(element, declared);
    return declared;
  }
}
