import { describe, expect, test } from 'vitest';
import { XPathError } from '../../../src/core/xpath/error';
import { prepareXPath, type XPathOptions } from '../../../src/core/xpath/evaluate';
import { run, textOf } from './support';

const XML = `<shop xmlns:dc="urn:dc">
  <item id="1" state="Open" on="2026-03-01" to="2026-04-01" low="9" high="10" price="0.1" mass="1e3">
    <title> Green  tea </title><dc:creator/><tag>hot</tag><tag>leaf</tag><cost>1,20</cost><size>2</size>
    <step>Add <b>stock</b> and simmer</step>
  </item>
  <item id="2" state="sold out" on="2026-07-01" to="2026-06-01" low="2" high="30" price="0.2" mass="5">
    <title>Honey</title><tag>sweet</tag><size/>
  </item>
</shop>`;

function faultOf(expression: string, options?: XPathOptions) {
  try {
    run(XML, expression, options);
  } catch (error) {
    if (error instanceof XPathError) return error;
    throw error;
  }
  throw new Error('It was accepted');
}

/** The expressions that a help text suggests. Each follows "write" or "as in", and ends its clause. */
function suggestionsIn(help = '') {
  return Array.from(
    help.matchAll(/\b(?:write|as in) (?!as in|a function|two )([^;]*)/g),
    ([, text]) => text,
  )
    .filter((text) => /[([$]/.test(text) && !/^["[\\]/.test(text))
    .map((text) => text.replaceAll('…', '.'));
}

function expectRemark(
  expression: string,
  remark: { from: number; to: number; message: string; help?: string } | undefined,
  marked: string,
  words: string,
) {
  expect(`${remark?.message} | ${remark?.help}`).toContain(words);
  expect(expression.slice(remark?.from, remark?.to)).toBe(marked);
  for (const suggestion of suggestionsIn(remark?.help))
    expect(
      () => prepareXPath(suggestion, { variables: { map: 1, doc: 1 } }),
      suggestion,
    ).not.toThrow();
}

describe('an error has its place, its code and a remedy that compiles', () => {
  test.each([
    ['//item[@id="1"', '[', 'never closed'],
    ['//item[@id="1]', '"1]', 'never closed'],
    ['//item[contains(., "a"]', ']', 'close the "("'],
    ['//item[1]]', ']', 'closes nothing'],
    ['//item/', '', 'take out the last /'],
    ['///item', '/', '// for any depth'],
    ['//item[]', ']', 'between the brackets'],
    ['//item@id', '@', 'put a / before'],
    ['\\shop\\item', '\\', 'parted by /'],
    ['//item;', ';', 'leave out the ;'],
    ['//item[@id == 1]', '==', 'write ='],
    ['//item[@id === 1]', '==', 'write ='],
    ['//item[@id !== 1]', '=', 'write !='],
    ['//item[@id <> 1]', '<>', 'write !='],
    ['//item[@id =< 1]', '<', 'write <='],
    ['//item[@id => 1]', '1', 'write >='],
    ['//item[@id ≥ 1]', '≥', 'write >='],
    ['//item[@id &lt; 1]', '&', 'write <'],
    ['//item[@a && @b]', '&&', 'write "and"'],
    ['//item[@a AND @b]', 'AND', 'lower case'],
    ['//item[@id = 1 || @id = 2]', '=', 'write "or"'],
    ['//item[!@id]', '!', 'not('],
    ['//item[not @id]', '@', 'not(@a)'],
    ['//item[@id % 2]', '%', '"mod"'],
    ['2 – 1', '–', 'plain hyphen'],
    ['//item[@id=“1”]', '“', 'straight quote'],
    ['//item[@id\u00a0= 1]', '\u00a0', 'NO-BREAK SPACE'],
    ['//item[@id=\\"1\\"]', '\\', 'leave out the backslash'],
    [`//item[. = 'it\\'s']`, 's', 'escapes nothing'],
    [`//item[. = 'it's']`, 's', 'other kind of quote'],
    ['//item[@id = 1a]', '1a', 'in quotes'],
    ['//{urn:dc}creator', '{', 'Q{'],
    ['//item/folowing::a', 'folowing', 'following::'],
    ['#main', '#', '@id'],
    ['//item[@id^="1"]', '^', 'starts-with'],
    ['//item[@id*="1"]', '=', 'contains'],
    ['//item[title like "a%"]', 'like', 'contains(@a'],
    ['//item[title contains "a"]', 'contains', 'contains(@a'],
    ['//item[@id in (1, 2)]', 'in', '= takes a list'],
    ['//item[@id between 1 and 2]', 'between', 'two comparisons'],
    ['1 < 2 < 3 eq true()', '<', '"and"'],
    ['for $i in //item where $i/@id return $i', 'where', 'XQuery'],
    ['for $i in //item order by $i/@id return $i', 'order', 'sort('],
    ['for $i in //item group by $i/@id return $i', 'group', 'distinct-values'],
    ['for $i at $n in //item return $n', 'at', 'position()'],
    ['for $i in //item let $n := 1 return $n', 'let', '"return" before'],
    ['for $i in //item', '', '"return"'],
    ['for i in //item return i', 'i', 'starts with $'],
    ['let $a = 1 return $a', '=', 'write :='],
    ['let $a as xs:integer := 1 return $a', 'as', 'leave it out'],
    ['some $i in //item return $i', 'return', 'satisfies'],
    ['for $i in //item return <a>{$i}</a>', '<', 'build elements'],
    ['element a { 1 }', 'a', 'build elements'],
    ['declare variable $a := 1; $a', 'variable', 'declarations'],
    ['if (//item) then 1', '', 'else ()'],
    ['if (//item) 1 else 2', '1', 'then'],
    ['if (1) then 1 elseif (2) then 2 else 3', 'elseif', 'else if'],
    ['if @id then 1 else 2', '@', 'if (@a)'],
    ['//item[1:3]', ':', 'position() = 1 to 3'],
    ['//item[1].title', '.', 'parted by /'],
    ['/* all */ //item', 'all', '(: and :)'],
    ['//item[@id ? 1 : 2]', '?', 'if (@a)'],
    ['{//item}', '{', 'leave out the braces'],
  ])('%s', (expression, marked, words) => {
    const fault = faultOf(expression);
    expectRemark(expression, fault, marked, words);
    expect(fault.code).toBe('XPST0003');
  });

  test.each([
    ['//item[contians(., "a")]', 'contians', 'XPST0017', 'contains()'],
    ['//item[startsWith(., "a")]', 'startsWith', 'XPST0017', 'starts-with()'],
    ['COUNT(//item)', 'COUNT', 'XPST0017', 'count()'],
    ['trim(.)', 'trim', 'XPST0017', 'normalize-space()'],
    ['length(.)', 'length', 'XPST0017', 'string-length'],
    ['date("2026-06-01")', 'date', 'XPST0017', 'xs:date()'],
    ['sqrt(2)', 'sqrt', 'XPST0017', 'math:sqrt()'],
    ['//item[@id = current()/@id]', 'current', 'XPST0017', 'for $item'],
    ['document("a.xml")', 'document', 'XPST0017', 'doc('],
    ['key("k", 1)', 'key', 'XPST0017', 'predicate'],
    ['str:tokenize(., " ")', 'str:tokenize', 'XPST0081', 'did you mean tokenize()'],
    ['substring("a")', 'substring("a")', 'XPST0017', '2 or 3 arguments'],
    ['max(1, 2, 3)', 'max(1, 2, 3)', 'XPST0017', 'max((1, 2))'],
    ['//none[cd:creator]', 'cd', 'XPST0081', 'does not declare'],
    ['//none[matches(., "(")]', '"("', 'FORX0002', 'regular expression'],
    ['$a', '$a', 'XPST0008', 'no value'],
    ['let $a := 2 return $a-1', '$a-1', 'XPST0008', 'minus sign'],
    ['1 cast as integer', 'integer', 'XQST0052', 'xs:integer'],
    ['tokenize(//tag, " ")', '//tag', 'XPTY0004', '3 items'],
    ['//item[tag eq "hot"]', 'tag', 'XPTY0004', '2 items'],
    ['//item[@id eq 1]', '@id eq 1', 'XPTY0004', 'number('],
    ['//title/xs:date(.)', 'xs:date(.)', 'FORG0001', '2026-06-01'],
    ['//item/(size * 2)', 'size * 2', 'FORG0001', '""'],
    ['("a", "b")[1] + 1', '("a", "b")[1] + 1', 'XPTY0004', '||'],
    ['//item[1 to 2]', '1 to 2', 'FORG0006', 'position() ='],
    ['//item[@id = "1", "2"]', '@id = "1", "2"', 'FORG0006', 'needs brackets'],
    ['//item[@id = "1" | "2"]', '"1"', 'XPTY0004', 'choice of values'],
    ['max(//@on) || ""', 'max(//@on)', 'FORG0001', 'string()'],
    ['//title/parent:item', 'parent', 'XPST0081', 'parent::item'],
    ['1 idiv 0', '1 idiv 0', 'FOAR0001', 'zero'],
    ['distinct-values(//tag) ! //item', '//', 'XPTY0020', 'let $doc'],
    ['('.repeat(5000), '(', 'XPDY0130', 'nest'],
  ])('%s', (expression, marked, code, words) => {
    const fault = faultOf(expression);
    expectRemark(expression, fault, marked, words);
    expect(fault.code).toBe(code);
  });
});

test.each([
  ['for $i in //item return $i', '1.0', '3.1'],
  ['//item/string()', '1.0', '3.1'],
  ['tokenize(., " ")', '1.0', '3.1'],
  ['name(//item/*)', '3.1', '1.0'],
  ['"a" + 1', '3.1', '1.0'],
  ['//item[size > 1]', '3.1', '1.0'],
  ['1 = 2 = 3', '3.1', '1.0'],
  ['//item[', '1.0', undefined],
  ['//cd:creator', '3.1', undefined],
  ['xs:date("a")', '3.1', undefined],
] as const)('%s fails under %s, and offers %s', (expression, xpath, offers) => {
  expect(faultOf(expression, { xpath }).offers).toBe(offers);
});

function reasonFor(expression: string, options?: XPathOptions) {
  const result = run(XML, expression, options);
  return result.type === 'nodes' ? result.whyEmpty : undefined;
}

describe('an empty result names the part that failed', () => {
  test.each([
    ['/shop/itme/title', 'itme', 'did you mean item?'],
    ['//Title', 'Title', 'did you mean title?'],
    ['//item/creator', 'creator', 'did you mean dc:creator?'],
    ['/shop/title', 'title', '//title'],
    ['/shop/creator', 'creator', '//dc:creator'],
    ['//item[count(tags) > 1]', 'tags', 'did you mean tag?'],
    ['//item[title = "A &amp; B"]', 'title = "A &amp; B"', 'type &'],
    ['//item/id', 'id', 'write @id'],
    ['//item/weight', 'weight', 'title, dc:creator'],
    ['//title/text', 'text', 'write text()'],
    ['//item[last]', 'last', 'write last()'],
    ['//item/@id/text()', 'text()', 'leave out /text()'],
    ['//item[@ID = 1]/title', '@ID', 'did you mean @id?'],
    ['//item[@id = 3]/title', '@id = 3', 'any of the 2 nodes'],
    ['//item[@id = 1 and @state = "open"]', '@state = "open"', `did you mean 'Open'?`],
    ['//item[@state = Open]', 'Open', `write 'Open'`],
    ['//item[@state = "sold"]', '@state = "sold"', `write contains(@state, 'sold')`],
    ['//item[@state = "new"]', '@state = "new"', '"Open", "sold out"'],
    ['//item[@price = "0.10"]', '@price = "0.10"', 'write @price = 0.10'],
    ['//item[title = "Green tea"]', 'title = "Green tea"', 'normalize-space(.)'],
    ['//item[contains(title, "honey")]', 'contains(title, "honey")', 'lower-case(.)'],
    ['//step[text() = "Add stock and simmer"]', 'text() = "Add stock and simmer"', 'write . ='],
    ['(//item)[0]', '0', 'count from 1'],
    ['//tag[3]', '3', 'write (//tag)[3]'],
    ['//none | //nothing', 'none', 'matched nothing'],
  ])('%s', (expression, marked, words) => {
    for (const xpath of ['1.0', '3.1'] as const)
      expectRemark(expression, reasonFor(expression, { xpath }), marked, words);
  });

  test.each([
    ['//item[cost > 1]', 'cost > 1', 'not numbers'],
    ['id("a")', 'id("a")', 'xml:id'],
    ['//itme/string(@id)', 'itme', 'did you mean item?'],
    ['//item ! titel ! string()', 'titel', 'did you mean title?'],
    ['//item/(titel, tags)', 'titel', 'did you mean title?'],
    ['for $i in //item return $i/titel', 'titel', 'did you mean title?'],
    ['for $i in //itme return $i/title', 'itme', 'did you mean item?'],
    ['let $all := //itme return $all/title', 'itme', 'did you mean item?'],
    [
      'for $i in //item return if ($i/@state eq "open") then $i else ()',
      '$i/@state eq "open"',
      `'Open'`,
    ],
    ['for $i in //item return if ($i/@id = 2) then $i/step else ()', 'step', 'matched nothing'],
    ['//item[@stat = ("a", "b")]', '@stat', 'did you mean @state?'],
    ['//item[@state = ("a", "b")]', '@state = ("a", "b")', 'any of the 2 nodes'],
    ['//item[xs:date(@no) lt current-date()]', '@no', 'matched nothing'],
    ['reverse(sort(//item/titel))', 'titel', 'did you mean title?'],
    ['//item/(@prize * 2)', '@prize', 'did you mean @price?'],
    ['(1 to 5)[. > 5]', '. > 5', 'any of the 5 items'],
    ['map { "a": 1, "b": 2 }?c', 'map { "a": 1, "b": 2 }?c', 'keys a, b'],
    ['//item except //item', '//item except //item', 'gives nothing'],
  ])('%s', (expression, marked, words) => {
    expectRemark(expression, reasonFor(expression), marked, words);
  });

  test('a strict miss names the namespace', () => {
    const result = run('<a xmlns="urn:a"/>', '/a', { strict: true });
    expect(result).toMatchObject({ whyEmpty: { help: expect.stringContaining('urn:a') } });
  });

  test.each([
    '&lt;l xmlns:p="urn:p">&lt;p:berth>1&lt;/p:berth>&lt;/l>',
    '<![CDATA[\n<l><berth>1</berth></l>]]>',
  ])('a name that stands only in escaped text is pointed out: %s', (text) => {
    const xml = `<r><result>${text}</result></r>`;
    const result = run(xml, '//berth');
    const help = result.type === 'nodes' ? result.whyEmpty?.help : undefined;
    expect(help).toContain('escaped text inside <result>');
    expect(textOf(xml, `string(${suggestionsIn(help)[0]})`)).toBe('1');
  });
});

describe('a hint', () => {
  test('is found among the first nodes of a long document', () => {
    const xml = `<r>${'<a><b>x</b><b>y</b></a>'.repeat(3000)}</r>`;
    expect(run(xml, 'count(//a[b][contains(b, "y")])').hint?.message).toContain('first');
    expect(run(xml, 'count(//a[b][contains(b, "x")])').hint).toBeUndefined();
  });

  test.each([
    ['count(//item[@on > "2026-06-01"])', '@on > "2026-06-01"', '1.0', '3.1', '1'],
    ['//item[@id = 1 or @on > "2026-06-01"]/@id', '@on > "2026-06-01"', '1.0', '3.1', '1|2'],
    ['//item[@on < @to]/@id', '@on < @to', '1.0', '3.1', '1'],
    ['0.1 + 0.2', '0.1 + 0.2', '1.0', '3.1', '0.3'],
    ['sum(//@mass)', '//@mass', '1.0', '3.1', '1005'],
    ['//item[@high > "9"]/@id', '@high > "9"', '3.1', '1.0', '1|2'],
    ['//item[@low < @high]/@id', '@low < @high', '3.1', '1.0', '1|2'],
  ] as const)('offers the version that suits %s', (expression, marked, xpath, offers, value) => {
    const { hint } = run(XML, expression, { xpath });
    expectRemark(expression, hint, marked, `XPath ${offers}`);
    expect(hint?.offers).toBe(offers);
    expect(textOf(XML, expression, { xpath: offers })).toBe(value);
  });

  test.each([
    ['sum(//@price)', 'sum(//@price/xs:decimal(.))', '0.3'],
    ['sum(//item/(@price * 1))', 'sum(//item/(xs:decimal(@price) * 1))', '0.3'],
    ['sum(//size)', 'sum(//size[number() = number()])', '2'],
    ['max(//@on)', 'max(//@on/string())', '2026-07-01'],
    ['string(//tag)', '//tag ! string(.)', 'hot|leaf|sweet'],
    ['name(//step/.. /*)', '//step/.. /* ! name(.)', 'title|dc:creator|tag|tag|cost|size|step'],
  ])('rewrites %s', (expression, suggestion, value) => {
    const { hint } = run(XML, expression);
    expect(suggestionsIn(hint?.help)[0]).toBe(suggestion);
    expect(hint?.offers).toBeUndefined();
    expect(textOf(XML, suggestion)).toBe(value);
  });

  test.each([
    ['//step[contains(text(), "simmer")]', 'text()', 'write contains(., "simmer")'],
    ['//item[starts-with(tag, "le")]', 'tag', 'write tag[starts-with(., "le")]'],
    ['//step[normalize-space(text()) = "and simmer"]', 'text()', 'text()[normalize-space(.) ='],
    ['for $i in //item return $i[$i/@low < $i/@high]', '$i/@low < $i/@high', 'as text'],
    ['//item[@on > 2026-06-01]', '2026-06-01', 'subtraction'],
    ['//item[@state = "a" or "b"]', '"b"', '@state = ("a", "b")'],
    ['//item[//tag = "hot"]', '//tag', 'write .//tag'],
    ['//item/count(//tag)', '//tag', 'write .//tag'],
    ['sort(//item, @id)', '@id', 'function($item) { $item/@id }'],
    ['format-date(current-date(), "yyyy")', '"yyyy"', '[Y]'],
    ['reverse(//item)/@id', '/', 'undoes reverse()'],
    ['count("//item")', '"//item"', 'without quotes'],
    ['//item/[@id = 1]', '[@id = 1]', 'leave out the /'],
  ])('points at the trap in %s', (expression, marked, words) => {
    const { hint } = run(XML, expression);
    expect(`${hint?.message} | ${hint?.help}`).toContain(words);
    expect(expression.slice(hint?.from, hint?.to)).toBe(marked);
  });

  test.each([
    '//item[@price > 0.15]',
    '//item[@high > "9"]',
    '//item[@low < @high]',
    '//item[contains(title, "Honey")]',
    '//item[contains(tag, "hot")]',
    '//item[contains(tag, "none")]',
    '//title[contains(text(), "tea")]',
    'string((//tag)[1])',
    'name(/shop/*)',
    'string-join(//tag, ",")',
    'sum(//@high) div 3',
    '1 div 3',
    'sort(//item)[1]/@id',
    'sort(//item)/string(@id)',
    'sum(sort(//item)[position() < 3]/@id)',
    '//item[@id = //size]',
    '//title[//tag]',
    'for $n in 1 to 2 return count(//tag)',
    'count(//item) * 0.5',
    '0.1e0 + 0.2e0',
    '//item[@on > "2026-06-01"]/string(@id)',
    '//item[number(@low) lt number(@high)]',
    '//item/[@id, @on]',
  ])('is not given for %s', (expression) => {
    expect(run(XML, expression).hint).toBeUndefined();
  });
});
