import {
  afterBlank,
  afterComment,
  afterElement,
  afterText,
  startElement,
  textRole,
  withXmlSpace,
} from '../../content/layout';
import type { Dtd } from '../../scan/dtd/dtd';
import { BLANK, HAS_BREAK } from '../../scan/token-kinds';
import { encodeUtf8 } from '../../text/unicode/utf8';
import type { ContentVisitor, TextRole } from './content';
import { sharedName } from './shared-name';
import { TagSplitter } from './tag-splitter';
import { Value, type ValueForm } from './value';

/** By the numbers of `textRole`. */
const ROLES: readonly TextRole[] = ['none', 'blankLines', 'text', 'mixed'];

const XML_SPACE = '@xml:space';

interface Declared {
  readonly tokens: ReadonlySet<string>;
  readonly defaults: readonly { key: string; bytes: Uint8Array }[];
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
    this.state = withXmlSpace(0, preservesSpace);
  }

  start(name: string, offset: number): void {
    this.outerStates.push(afterElement(this.state, 0));
    this.state = startElement(this.state, 0);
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
    const { state } = this;
    this.state = flags & BLANK ? afterBlank(state, (flags & HAS_BREAK) !== 0) : afterText(state);
    this.value.set(bytes, from, to, form);
    this.visitor.text(this.value, (flags & BLANK) !== 0);
  }

  /** Takes a comment or an instruction, which no visitor is told of. */
  comment(): void {
    this.state = afterComment(this.state);
  }

  end(offset: number): void {
    const role = ROLES[textRole(this.state)];
    this.state = this.outerStates.pop() ?? 0;
    this.visitor.end(role, offset);
  }

  private attribute(key: string): void {
    if (key === XML_SPACE) {
      const mode = this.value.toString();
      if (mode === 'preserve' || mode === 'default')
        this.state = withXmlSpace(this.state, mode === 'preserve');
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
