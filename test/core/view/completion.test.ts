import { expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { summarize } from '../../../src/core/records/summary';
import { memorySource } from '../../../src/core/text/byte-source';
import { namesOnPaths, suggest } from '../../../src/core/view/completion';
import { describeLanguage } from '../../../src/core/view/language';
import { prepareXPath } from '../../../src/core/xpath/evaluate';
import { bytesOf } from '../../support/parse';

const XML = `<shop xmlns:p="urn:p" open="1">
  <order id="1" date="d"><customer vip="y"><name/></customer><p:line qty="1"/></order><größe/>
</shop>`;
const { paths } = finish(summarize(memorySource(bytesOf(XML)))).summary;
const vocabulary = { ...describeLanguage(), elements: namesOnPaths(paths) };

/** The caret is at the end, or at a ‸. */
function at(marked: string, isAskedFor = false) {
  const text = marked.replace('‸', '');
  const caret = marked.includes('‸') ? marked.indexOf('‸') : text.length;
  return { text, ...suggest(text, caret, vocabulary, isAskedFor) };
}

test.each([
  ['/', ['shop']],
  ['/shop/', ['order', 'größe', '@open']],
  ['//order/', ['customer', 'p:line', '@id', '@date']],
  ['//order[@id = "]"]/@', ['id', 'date']],
  ['//order[customer/@', ['vip']],
  ['//order[customer/name and @d', ['date']],
  ['//order/concat(@id, customer/', ['name', '@vip']],
  ['//order ! @', ['id', 'date']],
  ['//order/attribute::', ['id', 'date']],
  ['//order/child::', ['customer', 'p:line']],
  ['//line/@', ['qty']],
  ['//@', ['open', 'id', 'date', 'vip', 'qty']],
  ['//li', ['p:line']],
  ['//GRÖ', ['größe']],
  ['//name/anc', ['ancestor::', 'ancestor-or-self::']],
  ['for $order in //order\nreturn $', ['order']],
  ['(: a (: b :) c :) /', ['shop']],
  ['fn:upper', ['upper-case']],
  ['math:sq', ['math:sqrt']],
  ['//order[@id = "cus', []],
  ['(: //', []],
  ['//order[@id an', []],
  ['//order[1', []],
  ['//customer', []],
  ['count(', []],
])('%j is completed with %j', (text, labels) => {
  expect(at(text).completions.map(({ label }) => label)).toEqual(labels);
});

test.each([
  ['//order/cu‸xx/name', '//order/customer/name'],
  ['//order/‸name', '//order/customername'],
  ['string-j', 'string-join('],
  ['string-j‸(//a)', 'string-join(//a)'],
  ['//order[posi', '//order[position()'],
  ['//order/da', '//order/@date'],
])('the first completion turns %j into %j', (marked, expected) => {
  const { text, from, to, completions } = at(marked);
  expect(text.slice(0, from) + completions[0].insert + text.slice(to)).toBe(expected);
});

test('the call around the caret has its signature, and the parameter that is being typed', () => {
  expect(at('substring(concat("a,", b), (1, 2').call).toEqual({
    signature: {
      name: 'substring',
      parameters: ['xs:string?', 'xs:double', '[xs:double]'],
      result: 'xs:string',
    },
    parameter: 1,
  });
  expect(at('count(//a) + ').call).toBeUndefined();
});

test('completions can be asked for before a name is begun', () => {
  expect(at('count(', true).completions.map(({ label }) => label)).toContain('abs');
});

test('every function that is offered exists', () => {
  for (const { name, parameters } of vocabulary.functions)
    expect(() => prepareXPath(`${name}#${parameters.length}`), name).not.toThrow();
});
