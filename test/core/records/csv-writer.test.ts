import { describe, expect, it } from 'vitest';
import { seeded } from '../../support/random';
import {
  awkwardRecords,
  convert,
  csvOf,
  isElement,
  type Tree,
  treeByOracle,
} from '../../support/records';

const cellFor = (text: string, raw = false) => csvOf(`<l><r>${text}</r><r/></l>`, { raw })[1][0];

describe('columns', () => {
  it('cover each attribute and leaf, late ones too', () => {
    const xml = '<l><r id="007"><a k="1">x</a></r><r><b><c>y</c></b><id>8</id></r></l>';
    expect(csvOf(xml)).toEqual([
      ['./@id', 'a', 'a/@k', 'b/c', 'id'],
      ['007', 'x', '1', '', ''],
      ['', '', '', 'y', '8'],
    ]);
  });

  it('line repeated values up', () => {
    const xml = '<l><r><i>a|b</i><i k="2">\\</i><i k="3"/></r><r><i>c</i></r></l>';
    expect(csvOf(xml)).toEqual([
      ['i', 'i/@k'],
      ['a\\|b|\\\\|', '|2|3'],
      ['c', ''],
    ]);
  });

  it('bracket repeats within repeats, and keep the order of scattered children', () => {
    const xml = '<l><r><g><i>1</i><i>[2]</i></g><n>x|y</n><g/><g><i>3</i></g></r><r/></l>';
    expect(csvOf(xml).slice(0, 2)).toEqual([
      ['g/i', 'n', '#order'],
      ['[1|\\[2\\]]||[3]', 'x|y', 'g n g g'],
    ]);
  });

  it('hold mixed content as markup', () => {
    const xml =
      '<l><r><p>Wet <b k="&quot;">red</b><br/> &amp; blue</p></r><r><p>&lt;b></p></r></l>';
    expect(csvOf(xml).map(([cell]) => cell)).toEqual([
      'p',
      'Wet <b k="&quot;">red</b><br/> &amp; blue',
      '&lt;b&gt;',
    ]);
  });

  it('stop at a depth, below which content stays as markup', () => {
    const nested = (depth: number) => `${'<a>'.repeat(depth)}x${'</a>'.repeat(depth)}`;
    expect(csvOf(`<l><r>${nested(60_000)}</r><r/></l>`, { records: 'r' })).toEqual([
      [Array(32).fill('a').join('/')],
      [nested(60_000 - 32)],
      [''],
    ]);
  });

  it('are refused, rather than cut, past the limit', () => {
    const leaves = Array.from({ length: 16_385 }, (_, at) => `<n${at}/>`).join('');
    expect(() => csvOf(`<l><r>${leaves}</r><r/></l>`)).toThrow('more than 16,384 columns');
  });
});

describe('the formula guard', () => {
  const FORMULAS = ['=1+1', '+A1', '-2+3', '@SUM(A1)', '\t=1', ' \n=1', '＝1', '-1|cmd', '=a,"b"'];
  it.each(FORMULAS)('marks %j, unless raw', (text) => {
    expect(cellFor(text)).toBe(`'${text}`);
    expect(cellFor(text, true)).toBe(text);
  });

  it.each(['-5', '+3.50', '-.5e-3', '007', '-', 'a=b', ' x', 'ｘ'])('leaves %j', (text) =>
    expect(cellFor(text)).toBe(text),
  );

  it('quotes a semicolon, at which some spreadsheets split', () => {
    const { text } = convert('<l><r>a;=1</r><r/></l>', { to: 'csv', bom: true });
    expect(text).toBe('\ufeff#text\n"a;=1"\n""\n');
  });
});

/** Each value in a list cell, by its position among the repeats, such as "0.2". */
function readList(cell: string, levels: number) {
  const values: Record<string, string> = {};
  const position = [0];
  for (const [part] of cell.matchAll(levels > 1 ? /(?:\\.|[^|[\]])+|./gs : /(?:\\.|[^|])+|./gs)) {
    if (part === '|') position[position.length - 1]++;
    else if (part === '[' && levels > 1) position.push(0);
    else if (part === ']' && levels > 1) position.pop();
    else values[position.join('.')] = part.replace(/\\(.)/gs, '$1');
  }
  return values;
}

interface Found {
  element: Tree;
  position: number[];
}

/** For each record, the elements on a path. A step has a position if it repeats in any record. */
function follow(records: Tree[], steps: string[]) {
  let found: Found[][] = records.map((element) => [{ element, position: [] }]);
  let levels = 0;
  for (const step of steps) {
    const named = ({ element }: Found) =>
      element.content.filter(isElement).filter(({ name }) => name === step);
    const repeats = found.flat().some((parent) => named(parent).length > 1);
    if (repeats) levels++;
    found = found.map((parents) =>
      parents.flatMap((parent) =>
        named(parent).map((element, at) => ({
          element,
          position: repeats ? [...parent.position, at] : parent.position,
        })),
      ),
    );
  }
  return { found, levels };
}

function valuePaths({ attributes, content }: Tree, prefix: string): string[] {
  return [
    ...Object.keys(attributes).map((name) => `${prefix}@${name}`),
    ...(content.every(isElement) ? [] : [prefix.slice(0, -1) || '#text']),
    ...content.filter(isElement).flatMap((child) => valuePaths(child, `${prefix}${child.name}/`)),
  ];
}

it('puts every value where the documented mapping says', () => {
  const random = seeded(4);
  for (let turn = 0; turn < 150; turn++) {
    const xml = awkwardRecords(random);
    const records = treeByOracle(xml).content.filter(isElement);
    const [header, ...rows] = csvOf(xml, { raw: true });
    expect(new Set(header).size).toBe(header.length);
    for (const path of new Set(records.flatMap((record) => valuePaths(record, '')))) {
      const names = path.startsWith('@') ? [`./${path}`, path.slice(1)] : [path];
      const column = header.indexOf(names.find((name) => header.includes(name))!);
      const steps = path.split('/').filter((step) => !/^[@#]/.test(step));
      const attribute = path.split('@').at(1);
      const { found, levels } = follow(records, steps);
      const isMixed = ({ element: { content } }: Found) =>
        content.some(isElement) && !content.every(isElement);
      const isMarkup = !attribute && found.flat().some(isMixed);
      rows.forEach((row, at) => {
        const written = levels > 0 ? readList(row[column], levels) : { '': row[column] };
        const actual = Object.entries(written)
          .filter(([, text]) => text !== '')
          .map(([key, text]) => [key, isMarkup ? treeByOracle(`<x>${text}</x>`).content : [text]]);
        const expected = found[at].flatMap(({ element: { attributes, content }, position }) => {
          const own = new Map(Object.entries(attributes)).get(attribute!);
          if (attribute) return own ? [[position.join('.'), [own]]] : [];
          const isShown = isMarkup ? content.length > 0 : !content.every(isElement);
          return isShown ? [[position.join('.'), content]] : [];
        });
        expect(Object.fromEntries(actual), `${path} in ${xml}`).toEqual(
          Object.fromEntries(expected),
        );
      });
    }
  }
});
