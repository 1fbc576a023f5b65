import type { AppendableSource } from '../text/byte-buffer';
import { harmlessJson } from '../diagnostics/terminal-text';
import { LEFT_BRACKET, LF, RIGHT_BRACKET, SPACE } from '../text/ascii';
import { encodeUtf8 } from '../text/unicode/utf8';
import { JsonBuffer } from './json-buffer';

const COMMA = 0x2c;
const COLON = 0x3a;
const LEFT_BRACE = 0x7b;
const RIGHT_BRACE = 0x7d;
/** Indenting further would make the output of a very deep document grow with the square. */
const MAX_INDENT_LEVEL = 64;
const MAX_CACHED_KEYS = 10_000;
const MAX_SPARE_BUFFERS = 256;
const NO_BYTES = new Uint8Array(0);

interface Group {
  readonly out: JsonBuffer;
  readonly isArray: boolean;
}

/** An object that is being written. */
export class OpenObject {
  level = 0;
  isEmpty = true;
  lastKey: string | undefined = undefined;
  isInArray = false;
  /** Values by key, where they arrive scattered and so have to be held back. */
  groups: Map<string, Group> | undefined = undefined;
  order: JsonBuffer | undefined = undefined;
  needsOrder = false;

  constructor(public out: JsonBuffer) {}
}

/** The punctuation of objects whose keys may have many values, which arrive in any order. */
export class JsonObjects {
  private readonly quotedKeys = new Map<string, Uint8Array>();
  private readonly spare: JsonBuffer[] = [];

  constructor(
    private readonly scratch: AppendableSource,
    private readonly indents: boolean,
  ) {}

  open(object: OpenObject, out: JsonBuffer, level: number, isScattered: boolean): void {
    object.out = out;
    object.level = level;
    object.isEmpty = true;
    object.lastKey = undefined;
    object.isInArray = object.needsOrder = false;
    object.groups = isScattered ? new Map() : undefined;
    object.order = isScattered ? this.buffer() : undefined;
    out.byte(LEFT_BRACE);
  }

  /** Starts a key that has one value. These come before all others. */
  field(object: OpenObject, key: string): JsonBuffer {
    this.separate(object);
    this.writeKey(object.out, key, object.level, false);
    return object.out;
  }

  /** Starts one more value of a key, or a run of `count`, and returns where to write it. */
  member(object: OpenObject, key: string, isArray: boolean, count = 1): JsonBuffer {
    const { groups, order, level, lastKey } = object;
    object.lastKey = key;
    if (!groups || !order) {
      if (key === lastKey) return this.nextItem(object.out, level);
      if (object.isInArray) this.closeArray(object.out, level);
      object.isInArray = isArray;
      this.separate(object);
      return this.writeKey(object.out, key, level, isArray);
    }
    for (let item = 0; item < count; item++) {
      if (lastKey !== undefined || item > 0) order.text(this.indents ? ', ' : ',');
      order.append(this.quoted(key));
      order.settle();
    }
    const group = groups.get(key);
    if (group) {
      object.needsOrder ||= key !== lastKey;
      return this.nextItem(group.out, level);
    }
    const out = this.buffer();
    groups.set(key, { out, isArray });
    return this.writeKey(out, key, level, isArray);
  }

  close(object: OpenObject): void {
    const { out, level, groups, order } = object;
    if (groups && order) {
      for (const group of groups.values()) {
        this.separate(object);
        out.take(group.out);
        if (group.isArray) this.closeArray(out, level);
        this.release(group.out);
      }
      if (object.needsOrder) {
        this.field(object, '#order').byte(LEFT_BRACKET);
        out.take(order);
        out.byte(RIGHT_BRACKET);
      }
      this.release(order);
      object.groups = object.order = undefined;
    } else if (object.isInArray) this.closeArray(out, level);
    if (!object.isEmpty) this.newLine(out, level);
    out.byte(RIGHT_BRACE);
  }

  newLine(out: JsonBuffer, level: number): void {
    if (!this.indents) return;
    out.byte(LF);
    out.repeat(SPACE, 2 * Math.min(level, MAX_INDENT_LEVEL));
  }

  quoted(key: string): Uint8Array {
    let bytes = this.quotedKeys.get(key);
    if (!bytes) {
      if (this.quotedKeys.size === MAX_CACHED_KEYS) this.quotedKeys.clear();
      this.quotedKeys.set(key, (bytes = encodeUtf8(harmlessJson(key))));
    }
    return bytes;
  }

  private separate(object: OpenObject): void {
    if (!object.isEmpty) object.out.byte(COMMA);
    object.isEmpty = false;
  }

  private writeKey(out: JsonBuffer, key: string, level: number, isArray: boolean): JsonBuffer {
    this.newLine(out, level + 1);
    out.append(this.quoted(key));
    out.byte(COLON);
    if (this.indents) out.byte(SPACE);
    if (isArray) {
      out.byte(LEFT_BRACKET);
      this.newLine(out, level + 2);
    }
    return out;
  }

  /** Separates two values of one key, in an object at `level`. */
  nextItem(out: JsonBuffer, level: number): JsonBuffer {
    out.byte(COMMA);
    this.newLine(out, level + 2);
    return out;
  }

  private closeArray(out: JsonBuffer, level: number): void {
    this.newLine(out, level + 1);
    out.byte(RIGHT_BRACKET);
  }

  private buffer(): JsonBuffer {
    return this.spare.pop() ?? new JsonBuffer(this.scratch);
  }

  private release(buffer: JsonBuffer): void {
    buffer.clear();
    if (this.spare.length < MAX_SPARE_BUFFERS) this.spare.push(buffer);
    // A closed object may still point to it, and in a deep document there are thousands of those.
    else buffer.bytes = NO_BYTES;
  }
}
