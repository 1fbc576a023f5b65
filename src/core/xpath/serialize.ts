// Writes a sequence as text: XSLT and XQuery Serialization 3.1. The methods that write markup are in
// serialize/markup.ts.

import * as xs from '../datatypes/atomic-types';
import { counted, quoted } from '../diagnostics/wording';
import { quoteValue } from '../format/escape';
import { USUAL_PREFIXES } from './context';
import { fail } from './error';
import { escapeJson, JsonText, unicodeEscape } from './json/text';
import { writeMarkup } from './serialize/markup';
import { Output, type SerializeOptions } from './serialize/output';
import {
  type Atomic,
  describe,
  type FunctionItem,
  isAtomic,
  isNumeric,
  type Item,
  itemAt,
  NodeItem,
  type Sequence,
  stringOf,
  toArray,
  typeOf,
  valueOf,
} from './values/items';
import { ArrayItem, type Entry, MapItem } from './values/maps';

export type { SerializeOptions };

/** Raises the errors of `fail`. `spend` is called for each item and node, and may throw to stop the work. */
export function serialize(
  items: Sequence,
  options: SerializeOptions = {},
  spend?: () => void,
): string {
  const output = new Output(options, spend);
  const { method = 'xml' } = options;
  if (method === 'json') writeJson(items, output);
  else if (method === 'adaptive') writeAdaptive(items, output);
  else if (method !== 'text') writeMarkup(normalized(items, output), output);
  else
    for (const part of normalized(items, output))
      if (typeof part === 'string' || /^(?:document|element|text)$/.test(part.kind))
        output.addMapped(stringOf(part), (text) => output.requireEncodable(text));
  return output.finish();
}

/** Section 2: arrays are flattened, and atomic values become text with separators between. */
function normalized(items: Sequence, output: Output): (string | NodeItem)[] {
  const { itemSeparator } = output.options;
  const parts: (string | NodeItem)[] = [];
  const waiting = toArray(items).toReversed();
  let wasAtomic = false;
  for (let item; (item = waiting.pop()) !== undefined;) {
    output.spend();
    if (item instanceof ArrayItem) {
      for (const inner of item.members.flatMap(toArray).reverse()) waiting.push(inner);
      continue;
    }
    if (itemSeparator !== undefined && parts.length > 0) parts.push(itemSeparator);
    else if (wasAtomic && isAtomic(item)) parts.push(' ');
    wasAtomic = isAtomic(item);
    if (isAtomic(item)) parts.push(stringOf(item));
    else if (item instanceof NodeItem && !isAttributeOrNamespace(item)) parts.push(item);
    else
      fail(
        'SENR0001',
        `${describe(item)} cannot be written as a document`,
        'write serialize(…, map { "method": "adaptive" })',
      );
  }
  return parts;
}

const isAttributeOrNamespace = ({ kind }: NodeItem): boolean =>
  kind === 'attribute' || kind === 'namespace';

/** What is left to write, the next step last. With such a list, no depth can overflow the stack. */
type Steps = (() => void)[];

function runSteps(steps: Steps, output: Output): void {
  for (let step; (step = steps.pop());) {
    output.spend();
    step();
  }
}

/** Schedules `write` for each of the values, and then `end`. */
function schedule<Value>(
  steps: Steps,
  values: readonly Value[],
  write: (value: Value, index: number) => void,
  end: () => void,
): void {
  let index = 0;
  const next = (): void => {
    if (index === values.length) {
      end();
      return;
    }
    steps.push(next);
    write(values[index], index++);
  };
  steps.push(next);
}

/** Section 9. */
function writeJson(items: Sequence, output: Output): void {
  const { options } = output;
  const json = new JsonText(output, options.indent);
  const steps: Steps = [];
  const asJson = (text: string): string =>
    `"${output.mapped(text, (run) => output.withSubstitutes(escapeJson(run), unicodeEscape))}"`;

  const write = (sequence: Sequence): void => {
    if (sequence.length === 0) {
      json.value('null');
      return;
    }
    if (sequence.length > 1) {
      const message = `JSON has no form for a sequence of ${counted(sequence.length, 'item')}`;
      fail('SERE0023', message, 'make an array of them: array { … }');
    }
    const item = itemAt(sequence, 0);
    if (item instanceof ArrayItem) {
      json.open('[');
      schedule(steps, item.members, write, () => json.close(']'));
    } else if (item instanceof MapItem) {
      const names = new Set<string>();
      json.open('{');
      const writeEntry = ({ key, value }: Entry): void => {
        const name = stringOf(key);
        if (names.has(name) && !options.allowDuplicateNames)
          fail('SERE0022', `two keys of a map would both be written as ${quoted(name)}`);
        names.add(name);
        json.key(asJson(name));
        write(value);
      };
      schedule(steps, item.entries(), writeEntry, () => json.close('}'));
    } else if (item instanceof NodeItem) {
      const method = options.jsonNodeOutputMethod;
      json.value(asJson(serialize([item], { method }, output.spend)));
    } else if (!isAtomic(item)) fail('SERE0021', 'JSON has no form for a function');
    else if (typeof item !== 'boolean' && !isNumeric(item)) json.value(asJson(stringOf(item)));
    else if (/^(?:NaN|-?INF)$/.test(stringOf(item)))
      fail('SERE0020', `JSON has no form for the number ${stringOf(item)}`);
    else json.value(stringOf(item));
  };
  write(items);
  runSteps(steps, output);
}

/** Section 10: each item as an expression that would give it, as far as there is one. */
function writeAdaptive(items: Sequence, output: Output): void {
  const steps: Steps = [];
  const writeList = <Value>(
    values: readonly Value[],
    write: (value: Value) => void,
    [start, separator, end]: readonly string[],
  ): void => {
    output.add(start);
    const writeNext = (value: Value, index: number): void => {
      if (index > 0) output.add(separator);
      write(value);
    };
    schedule(steps, values, writeNext, () => output.add(end));
  };
  const writeSequence = (sequence: Sequence): void =>
    sequence.length === 1
      ? writeItem(itemAt(sequence, 0))
      : writeList(toArray(sequence), writeItem, ['(', ',', ')']);
  const writeEntry = ({ key, value }: Entry): void => {
    output.addMapped(`${literalOf(key)}:`);
    writeSequence(value);
  };
  const writeItem = (item: Item): void => {
    if (item instanceof MapItem) writeList(item.entries(), writeEntry, ['map{', ',', '}']);
    else if (item instanceof ArrayItem) writeList(item.members, writeSequence, ['[', ',', ']']);
    else if (isAtomic(item)) output.addMapped(literalOf(item));
    else if (!(item instanceof NodeItem)) output.add(`${nameOf(item)}#${item.arity}`);
    else if (!isAttributeOrNamespace(item)) writeMarkup([item], output);
    else {
      const name = item.model.names.name(item.id);
      const written = item.kind === 'attribute' ? name : name ? `xmlns:${name}` : 'xmlns';
      output.addMapped(`${written}=${quoteValue(item.text)}`);
    }
  };
  writeList(toArray(items), writeItem, ['', output.options.itemSeparator ?? '\n', '']);
  runSteps(steps, output);
}

function nameOf({ name }: FunctionItem): string {
  if (!name) return '(anonymous-function)';
  const prefix = ['fn', 'math', 'map', 'array', 'xs'].find(
    (one) => USUAL_PREFIXES[one] === name.uri,
  );
  return prefix ? `${prefix}:${name.local}` : name.expanded;
}

function literalOf(atomic: Atomic): string {
  const value = valueOf(atomic);
  const text = stringOf(atomic);
  if (typeof value === 'string') return `"${value.replaceAll('"', '""')}"`;
  if (typeof value === 'boolean') return `${text}()`;
  if (value instanceof xs.QName) return value.expanded;
  if (typeof atomic === 'number') {
    if (!Number.isFinite(atomic)) return text;
    const [digits, exponent] = Math.abs(atomic).toExponential().split('e');
    const sign = text.startsWith('-') ? '-' : '';
    return `${sign}${digits.includes('.') ? digits : `${digits}.0`}e${Number(exponent)}`;
  }
  const type = typeOf(atomic);
  if (type.derivesFrom(xs.DECIMAL)) return text;
  const primitive = [xs.DURATION, xs.DATE_TIME].find((one) => type.derivesFrom(one)) ?? type;
  return `${primitive.toString()}("${text}")`;
}
