// The built-in atomic types of XML Schema: how each is spelt, and the value that a spelling stands for.

import { isName, isNameCharacter } from '../text/characters';
import { type DateKind, DateTime } from './date-time';
import { Decimal } from './decimal';
import { Duration } from './duration';

export const XS_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

export class QName {
  constructor(
    readonly uri: string,
    readonly local: string,
    readonly prefix = '',
  ) {}

  /** `Q{uri}local`, which is the same for all prefixes. */
  get expanded(): string {
    return `Q{${this.uri}}${this.local}`;
  }

  toString(): string {
    return this.prefix ? `${this.prefix}:${this.local}` : this.local;
  }
}

/** An integer type's values are bigints, and those of float and double are numbers. */
export type AtomicValue =
  string | boolean | number | bigint | Decimal | DateTime | Duration | Uint8Array | QName;

interface Definition {
  readonly whiteSpace?: 'preserve' | 'replace' | 'collapse';
  /** Undefined for a spelling that the type does not have. */
  readonly parse?: (text: string) => AtomicValue | undefined;
  /** What the type asks of a value, beyond its base. */
  readonly allows?: (value: never) => boolean;
}

export class AtomicType {
  /** The nearest ancestor that is read in a way of its own. xs:integer counts as one. */
  readonly primitive: AtomicType;
  private readonly whiteSpace: Definition['whiteSpace'];

  constructor(
    readonly name: string,
    readonly base: AtomicType | undefined,
    private readonly definition: Definition = {},
  ) {
    this.primitive = base && !definition.parse ? base.primitive : this;
    this.whiteSpace = definition.whiteSpace ?? base?.whiteSpace ?? 'collapse';
  }

  derivesFrom(other: AtomicType): boolean {
    return this === other || (this.base?.derivesFrom(other) ?? false);
  }

  /** Undefined where the text is no value of this type. A QName needs namespaces, and is not read here. */
  parse(text: string): AtomicValue | undefined {
    const normal =
      this.whiteSpace === 'preserve'
        ? text
        : this.whiteSpace === 'replace'
          ? text.replace(/[\t\n\r]/g, ' ')
          : collapseSpace(text);
    const value = this.primitive.definition.parse?.(normal);
    return value !== undefined && this.allows(value) ? value : undefined;
  }

  /** For a value of the primitive type. */
  allows(value: AtomicValue): boolean {
    if (this === this.primitive) return true;
    return (this.definition.allows?.(value as never) ?? true) && (this.base?.allows(value) ?? true);
  }

  toString(): string {
    return `xs:${this.name}`;
  }
}

export function collapseSpace(text: string): string {
  if (!/[ \t\r\n]/.test(text)) return text;
  const spaced = text.replace(/[ \t\r\n]+/g, ' ');
  return spaced.slice(spaced.startsWith(' ') ? 1 : 0, spaced.endsWith(' ') ? -1 : undefined);
}

export const isNcName = (text: string): boolean => isName(text) && !text.includes(':');

const FLOATING = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;
const NOT_FINITE = new Map([
  ['INF', Infinity],
  ['+INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

export function parseDouble(text: string): number | undefined {
  return FLOATING.test(text) ? Number(text) : NOT_FINITE.get(text);
}

function parseFloat32(text: string): number | undefined {
  const value = parseDouble(text);
  return value === undefined ? value : Math.fround(value);
}

/** As XPath writes it: like a decimal from a millionth up to a million, and else with an exponent. */
export function floatingText(value: number, isFloat = false): string {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : '-INF';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const shortest = isFloat ? shortestFloat(value) : value;
  if (Math.abs(shortest) >= 1e-6 && Math.abs(shortest) < 1e6) return String(shortest);
  const [mantissa, exponent] = shortest.toExponential().split('e');
  return `${mantissa.includes('.') ? mantissa : `${mantissa}.0`}E${Number(exponent)}`;
}

/** The number with the fewest digits that reads back as this float. */
export function shortestFloat(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}

function parseHex(text: string): Uint8Array | undefined {
  if (text.length % 2 === 1 || /[^0-9a-fA-F]/.test(text)) return undefined;
  const byteAt = (_: unknown, at: number): number =>
    Number.parseInt(text.slice(2 * at, 2 * at + 2), 16);
  return Uint8Array.from({ length: text.length / 2 }, byteAt);
}

/** XSD 1.1 part 2, [27] Base64Binary. The bits that padding leaves over must be zero. */
function parseBase64(spaced: string): Uint8Array | undefined {
  const text = spaced.replaceAll(' ', '');
  const body = text.replace(/(?:[AEIMQUYcgkosw048]=|[AQgw]==)$/, '');
  if (text.length % 4 !== 0 || /[^A-Za-z0-9+/]/.test(body)) return undefined;
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

const types = new Map<string, AtomicType>();

function define(name: string, base: AtomicType | undefined, definition?: Definition): AtomicType {
  const type = new AtomicType(name, base, definition);
  types.set(name, type);
  return type;
}

/** By its name in XML Schema's namespace. */
export const atomicType = (name: string): AtomicType | undefined => types.get(name);
export const atomicTypeNames = (): string[] => [...types.keys()];

const asItIs = (text: string): string => text;

export const ANY_ATOMIC = define('anyAtomicType', undefined);
export const UNTYPED = define('untypedAtomic', ANY_ATOMIC, {
  whiteSpace: 'preserve',
  parse: asItIs,
});
export const STRING = define('string', ANY_ATOMIC, { whiteSpace: 'preserve', parse: asItIs });
export const ANY_URI = define('anyURI', ANY_ATOMIC, { parse: asItIs });
export const BOOLEAN = define('boolean', ANY_ATOMIC, { parse: (text) => BOOLEANS.get(text) });
export const DOUBLE = define('double', ANY_ATOMIC, { parse: parseDouble });
export const FLOAT = define('float', ANY_ATOMIC, { parse: parseFloat32 });
export const DECIMAL = define('decimal', ANY_ATOMIC, { parse: (text) => Decimal.parse(text) });
export const INTEGER = define('integer', DECIMAL, {
  parse: (text) => (/^[+-]?\d+$/.test(text) ? BigInt(text) : undefined),
});
export const HEX_BINARY = define('hexBinary', ANY_ATOMIC, { parse: parseHex });
export const BASE64_BINARY = define('base64Binary', ANY_ATOMIC, { parse: parseBase64 });
export const QNAME = define('QName', ANY_ATOMIC, { parse: () => undefined });
export const NOTATION = define('NOTATION', ANY_ATOMIC, { parse: () => undefined });

export const DURATION = define('duration', ANY_ATOMIC, { parse: (text) => Duration.parse(text) });
export const YEAR_MONTH_DURATION = define('yearMonthDuration', DURATION, {
  parse: (text) => (/[DT]/.test(text) ? undefined : Duration.parse(text)),
});
export const DAY_TIME_DURATION = define('dayTimeDuration', DURATION, {
  parse: (text) => (/^[^T]*[YM]/.test(text) ? undefined : Duration.parse(text)),
});

const dateType = (kind: DateKind): AtomicType =>
  define(kind, ANY_ATOMIC, { parse: (text) => DateTime.parse(kind, text) });
export const DATE_TIME = dateType('dateTime');
export const DATE = dateType('date');
export const TIME = dateType('time');
for (const kind of ['gYearMonth', 'gYear', 'gMonthDay', 'gDay', 'gMonth'] as const) dateType(kind);
export const DATE_TIME_STAMP = define('dateTimeStamp', DATE_TIME, {
  allows: ({ timezone }: DateTime) => timezone !== undefined,
});

function bounded(name: string, base: AtomicType, least?: bigint, most?: bigint): AtomicType {
  return define(name, base, {
    allows: (value: bigint) => value >= (least ?? value) && value <= (most ?? value),
  });
}
bounded('negativeInteger', bounded('nonPositiveInteger', INTEGER, undefined, 0n), undefined, -1n);
const NON_NEGATIVE = bounded('nonNegativeInteger', INTEGER, 0n);
bounded('positiveInteger', NON_NEGATIVE, 1n);
let [signed, unsigned] = [INTEGER, NON_NEGATIVE];
for (const [name, bits] of Object.entries({ Long: 64n, Int: 32n, Short: 16n, Byte: 8n })) {
  signed = bounded(name.toLowerCase(), signed, -(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
  unsigned = bounded(`unsigned${name}`, unsigned, 0n, 2n ** bits - 1n);
}

const NORMALIZED = define('normalizedString', STRING, { whiteSpace: 'replace' });
const TOKEN = define('token', NORMALIZED, { whiteSpace: 'collapse' });
export const LANGUAGE = define('language', TOKEN, {
  allows: (text: string) => /^[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*$/.test(text),
});
define('NMTOKEN', TOKEN, {
  allows: (text: string) =>
    text !== '' &&
    Array.from(text).every((character) => isNameCharacter(character.codePointAt(0) ?? 0)),
});
export const NCNAME = define('NCName', define('Name', TOKEN, { allows: isName }), {
  allows: isNcName,
});
for (const name of ['ID', 'IDREF', 'ENTITY']) define(name, NCNAME);

/** The canonical spelling of a value, as XPath's casts give it. */
export function canonicalText(type: AtomicType, value: AtomicValue): string {
  if (typeof value === 'number') return floatingText(value, type === FLOAT);
  if (value instanceof Duration)
    return value.toString(type === YEAR_MONTH_DURATION ? 'P0M' : 'PT0S');
  if (!(value instanceof Uint8Array)) return value.toString();
  if (type === BASE64_BINARY)
    return btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join(''));
  return Array.from(value, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join('');
}
