// Runs the examples in docs/xpath.md.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { XPathError } from '../../src/core/xpath/error';
import { textOf } from '../core/xpath/support';
import { cliWith } from './support';

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const page = read('docs/xpath.md');
const orders = read('samples/orders.xml');

const commands = Array.from(
  page.matchAll(/^\$ xylem (.*)\n((?:(?!\$ |```).*\n)*)/gm),
  ([, line, output]) => ({ line, output }),
);
const rows = Array.from(page.matchAll(/^\| `(.+?)` +\| `(.+?)` +\| `(.+?)` +\|/gm), (row) =>
  row.slice(1),
);

test('the examples are found', () => {
  expect(commands.length).toBeGreaterThan(10);
  expect(rows.length).toBeGreaterThan(5);
});

test.each(commands)('$line', ({ line, output }) => {
  const args = Array.from(line.matchAll(/'([^']*)'|\S+/g), ([word, quoted]) => quoted ?? word);
  const { stdout, stderr } = cliWith({ 'orders.xml': orders }).xylem(
    args.map((one) => one.replace('samples/', '')),
  );
  expect(stdout + stderr).toBe(output);
});

test.each(rows)('%s is %s in 1.0, and %s in 3.1', (expression, ...wanted) => {
  const outcomes = (['1.0', '3.1'] as const).map((xpath) => {
    try {
      return textOf(orders, expression, { xpath });
    } catch (error) {
      if (error instanceof XPathError) return error.code;
      throw error;
    }
  });
  expect(outcomes).toEqual(wanted);
});
