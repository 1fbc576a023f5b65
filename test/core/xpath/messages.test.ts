import { expect, test } from 'vitest';
import { XPathError } from '../../../src/core/xpath/error';
import { run } from './support';

const XML =
  '<shop xmlns:dc="urn:dc"><item id="1"><title>a</title><dc:creator/></item><item/></shop>';

function faultOf(expression: string) {
  try {
    run(XML, expression);
  } catch (error) {
    if (error instanceof XPathError) return error;
    throw error;
  }
  throw new Error('It was accepted');
}

test.each([
  ['//item[@id="1"', '[', 'never closed'],
  ['//item[@id="1]', '"1]', 'never closed'],
  ['//item/', '', 'ends where a name'],
  ['//item[@id == 1]', '==', 'write ='],
  ['//item[@id=“1”]', '“', 'straight quote'],
  ['//item[@id\u00a0= 1]', '\u00a0', 'NO-BREAK SPACE'],
  ['//item[contians(., "a")]', 'contians', 'contains()'],
  ['//item/folowing::a', 'folowing', 'following::'],
  ['count("//item")', '"//item"', 'without quotes'],
  ['substring("a")', 'substring("a")', '2 or 3 arguments'],
  ['//none[cd:creator]', 'cd', 'does not declare'],
  ['//none[matches(., "(")]', '"("', 'regular expression'],
  ['matches(., "\\p{IsGreek}")', '"\\p{IsGreek}"', 'Unicode blocks'],
  ['$a', '$a', 'no value'],
  ['for $i in //item return $i', 'for', 'XPath 2.0'],
  ['if (//a) then 1 else 2', 'if', 'XPath 2.0'],
  ['//item[@id eq "1"]', 'eq', 'XPath 2.0'],
  ['//item[@id = ("1", "2")]', ',', 'a sequence needs XPath 2.0'],
  ['//item/string()', 'string', 'XPath 2.0'],
  ['//item/(a | b)', '(', 'XPath 2.0'],
  ['tokenize(., " ")', 'tokenize', 'XPath 2.0'],
  ['xs:date(.)', 'xs:date', 'XPath 2.0'],
  ['1e3', '1e3', 'XPath 2.0'],
  ['"a" || "b"', '||', 'XPath 3.0'],
  ['map { 1: 2 }', 'map', 'XPath 3.1'],
  ['('.repeat(5000), '(', 'nest'],
])('%s is refused at its place', (expression, marked, words) => {
  const { from, to, message, help } = faultOf(expression);
  expect(expression.slice(from, to)).toBe(marked);
  expect(`${message} ${help}`).toContain(words);
});

test.each([
  ['/shop/itme/title', 'itme', 'did you mean item?'],
  ['//Title', 'Title', 'did you mean title?'],
  ['//item/creator', 'creator', 'did you mean dc:creator?'],
  ['/shop/title', 'title', '//title'],
  ['//item/id', 'id', 'write @id'],
  ['//item[@ID = 1]/title', '@ID', 'did you mean @id?'],
  ['//item[@id = 2]/title', '@id = 2', 'any of the 2 nodes'],
  ['(//item)[0]', '0', 'count from 1'],
  ['//item/price', 'price', 'title, dc:creator'],
])('%s says why it is empty', (expression, marked, words) => {
  const result = run(XML, expression);
  const { from, to, message, help } = (result.type === 'nodes' ? result.whyEmpty : undefined)!;
  expect(expression.slice(from, to)).toBe(marked);
  expect(`${message} ${help}`).toContain(words);
});

test('a strict miss names the namespace', () => {
  const result = run('<a xmlns="urn:a"/>', '/a', { strict: true });
  expect(result).toMatchObject({ whyEmpty: { help: expect.stringContaining('urn:a') } });
});

test.each(['&lt;l>&lt;p:berth no="1"/>&lt;/l>', '<![CDATA[\n<l><berth>1</berth></l>]]>'])(
  'a name that stands only in escaped text is pointed out: %s',
  (text) => {
    const help = expect.stringContaining('escaped text inside <result>');
    expect(run(`<r><result>${text}</result></r>`, '//berth')).toMatchObject({ whyEmpty: { help } });
  },
);
