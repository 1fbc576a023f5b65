// Reads JSON (RFC 8259) as events. JSON.parse cannot serve: it hides repeated keys and the spelling of numbers.

import { quoted } from '../../diagnostics/wording';
import { describeCharacter } from '../../text/unicode/describe';
import { fail } from '../error';
import { ESCAPE_SEQUENCE } from './text';

/** Keys and strings come as they are written, without their quotes. */
export interface JsonHandler {
  open(kind: 'array' | 'map'): void;
  close(): void;
  key(written: string): void;
  value(kind: 'string' | 'number' | 'boolean' | 'null', written: string): void;
}

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;
/** Any character but a quote, a backslash and those below U+0020. */
const PLAIN_CHARACTERS = /[ !#-[\]-\uFFFF]*/y;
const ESCAPE = new RegExp(ESCAPE_SEQUENCE.source, 'y');

/** `name` is what an error calls the text. */
export function readJson(
  text: string,
  name: string,
  handler: JsonHandler,
  spend: () => void,
): void {
  const reader = new Reader(text, name);
  // The bracket that ends each open array and object. A list, so that no depth can overflow the stack.
  const ends: string[] = [];
  const startMember = (): void => {
    if (ends.at(-1) !== '}') return;
    handler.key(reader.string() ?? reader.expected('a key in double quotes'));
    if (!reader.take(':')) reader.expected('":" after the key');
  };
  do {
    spend();
    const end = reader.take('[') ? ']' : reader.take('{') ? '}' : undefined;
    if (end === undefined) reader.scalar(handler);
    else {
      handler.open(end === ']' ? 'array' : 'map');
      if (!reader.take(end)) {
        ends.push(end);
        startMember();
        continue;
      }
      handler.close();
    }
    while (ends.length > 0 && !reader.take(',')) {
      const wanted = ends.pop() ?? '';
      if (!reader.take(wanted)) reader.expected(`"," or "${wanted}"`);
      handler.close();
    }
    startMember();
  } while (ends.length > 0);
  reader.end();
}

class Reader {
  private at: number;

  constructor(
    private readonly text: string,
    private readonly name: string,
  ) {
    this.at = text.startsWith('\uFEFF') ? 1 : 0;
  }

  take(character: string): boolean {
    if (this.text.charCodeAt(this.at) <= 0x20) this.skip(SPACE);
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  scalar(handler: JsonHandler): void {
    const string = this.string();
    if (string !== undefined) {
      handler.value('string', string);
      return;
    }
    const from = this.at;
    const isNumber = this.skip(NUMBER);
    if (!isNumber && !this.skip(WORD)) this.expected('a value');
    const written = this.text.slice(from, this.at);
    handler.value(isNumber ? 'number' : written === 'null' ? 'null' : 'boolean', written);
  }

  /** Undefined where no string starts here. */
  string(): string | undefined {
    if (!this.take('"')) return undefined;
    const from = this.at;
    do this.skip(PLAIN_CHARACTERS);
    while (this.text[this.at] === '\\' && this.skip(ESCAPE));
    if (this.text[this.at] === '\\')
      this.refuse('this backslash starts no escape', 'write a backslash itself as \\\\');
    if (this.text[this.at] !== '"') this.expected('the quote that ends the string');
    return this.text.slice(from, this.at++);
  }

  end(): void {
    this.skip(SPACE);
    if (this.at < this.text.length) this.expected('nothing more');
  }

  expected(what: string): never {
    const next = this.text.codePointAt(this.at);
    if (next === undefined) return this.refuse(`expected ${what}, but the text ends`);
    const isPlain = next > 0x20 && next < 0x7f;
    const found = isPlain ? quoted(this.text[this.at]) : describeCharacter(next);
    return this.refuse(`expected ${what}, but found ${found}`);
  }

  private refuse(reason: string, help?: string): never {
    const { text, at } = this;
    let [line, lineStart] = [1, 0];
    for (let end; (end = text.indexOf('\n', lineStart)) >= 0 && end < at; lineStart = end + 1)
      line++;
    const place = `line ${line}, column ${at - lineStart + 1}`;
    return fail('FOJS0001', `${this.name} is not JSON at ${place}: ${reason}`, help);
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }
}
