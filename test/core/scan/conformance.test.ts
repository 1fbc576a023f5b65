import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Dtd } from '../../../src/core/scan/dtd/dtd';
import { PullParser } from '../../../src/core/api/pull/pull-parser';
import type { Token } from '../../../src/core/api/pull/token';
import { openInput } from '../../../src/node/resources/input';
import { parseOptionsFor } from '../../../src/node/resources/parse-options';
import { errorsOf, EVERYTHING, pull, tokensOf } from '../../support/parse';
import { publicSuite } from '../../support/suites';

const xmlconf = publicSuite<{ id: string; type: string; file: string; output: string | null }>(
  'xmlconf',
);
const microxml = publicSuite<{ id: string; source: string; result?: unknown }>('microxml');

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escape = (text: string) =>
  text.replace(/[&<>"\t\n\r]/g, (one) => ESCAPES[one] ?? `&#${one.charCodeAt(0)};`);
const byCodePoint = (left: string, right: string) =>
  Buffer.compare(Buffer.from(left), Buffer.from(right));

function notations({ doctype, notations }: Dtd) {
  if (notations.size === 0) return '';
  const lines = [...notations]
    .sort(([left], [right]) => byCodePoint(left, right))
    .map(([name, { publicId, systemId }]) => {
      const ids = [publicId, systemId].filter((id) => id !== undefined).map((id) => `'${id}'`);
      return `<!NOTATION ${name} ${publicId === undefined ? 'SYSTEM' : 'PUBLIC'} ${ids.join(' ')}>\n`;
    });
  return `<!DOCTYPE ${doctype?.name} [\n${lines.join('')}]>\n`;
}

/** The suite's second canonical form. */
function canonical(tokens: Token[], dtd: Dtd) {
  let depth = 0;
  const write = (token: Token) => {
    if (token.type === 'elementStart') {
      depth++;
      const attributes = [...token.attributes].sort((left, right) =>
        byCodePoint(left.name, right.name),
      );
      return `<${token.name}${attributes.map(({ name, value }) => ` ${name}="${escape(value)}"`).join('')}>`;
    }
    if (token.type === 'elementEnd') {
      depth--;
      return `</${token.name}>`;
    }
    if (token.type === 'doctype') return notations(dtd);
    if (token.type === 'processingInstruction') return `<?${token.target} ${token.data}?>`;
    return (token.type === 'text' || token.type === 'cdata') && depth > 0 ? escape(token.text) : '';
  };
  return tokens.map(write).join('');
}

describe.skipIf(!xmlconf)('the W3C XML Conformance Test Suite', () => {
  test('every verdict is right, and the content equals the expected output', () => {
    const { folder, tests } = xmlconf!;
    const failures = tests.flatMap(({ id, type, file, output }) => {
      const input = openInput({ path: join(folder, file) });
      const parser = new PullParser({
        ...parseOptionsFor(input, { externalEntities: true }),
        ...EVERYTHING,
        recover: true,
      });
      const tokens = pull(parser, input.chunks());
      input.close();
      const error = parser.findings().diagnostics.find(({ severity }) => severity === 'error');
      if ((type === 'not-wf') !== (error !== undefined))
        return `${id} ${file}: ${error?.message ?? 'accepted'}`;
      if (!output) return [];
      const content = canonical(tokens, parser.dtd);
      return content === readFileSync(join(folder, output), 'utf8')
        ? []
        : `${id} ${file}: ${content.slice(0, 200)}`;
    });
    expect(tests.length).toBeGreaterThan(0);
    expect(failures).toEqual([]);
  });
});

type Model = [name: string, attributes: Record<string, string>, children: (Model | string)[]];

function dataModel(source: string) {
  const open: Model[] = [['', {}, []]];
  for (const token of tokensOf(source, { microxml: true })) {
    const children = open.at(-1)![2];
    if (token.type === 'elementStart') {
      const attributes = Object.fromEntries(
        [...token.attributes].map(({ name, value }) => [name, value]),
      );
      open.push([token.name, attributes, []]);
      children.push(open.at(-1)!);
    } else if (token.type === 'elementEnd') open.pop();
    else if (token.type === 'text')
      children.push((typeof children.at(-1) === 'string' ? children.pop() : '') + token.text);
  }
  return open[0][2][0];
}

describe.skipIf(!microxml)('the MicroXML tests', () => {
  test.each(microxml?.tests ?? [])('$id', ({ source, result }) => {
    if (result) expect(JSON.stringify(dataModel(source))).toBe(JSON.stringify(result));
    else expect(errorsOf(source, { microxml: true })).not.toEqual([]);
  });
});
