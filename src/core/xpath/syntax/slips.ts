// Remedies for the mistakes that people bring to XPath from other languages and from the web.

import { XPathError } from '../error';

/** What stands where the parser stopped, the remedy, and what must stand before that place. */
type Slip = readonly [at: RegExp, help: string, before?: RegExp];

const ANYTHING = /^/;
const NO_CONSTRUCTORS =
  'only XQuery and XSLT build elements; make one from text, as in parse-xml("<a>" || @id || "</a>")';
const CONDITIONAL = 'a condition is written as in if (@a) then 1 else 2';

/** The first that fits is taken. */
const slips = (): readonly Slip[] => [
  [/^==/, 'write = to compare'],
  [/^(<>|≠)/, 'write != for "not equal"'],
  [/^=/, 'write != for "not equal"', /!=$/],
  [/^(<|≤)/, 'write <= for "at most"', /=$/],
  [/^≤/, 'write <= for "at most"'],
  [/^≥/, 'write >= for "at least"'],
  [/^[\d'"@.-]/, 'write >= for "at least"', /=>\s*$/],
  [/^&lt;/, 'write <, which needs no escaping here'],
  [/^&gt;/, 'write >, which needs no escaping here'],
  [/^&(quot|apos);/, 'write the quote itself, which needs no escaping here'],
  [/^&/, 'write "and"'],
  [/^[=<>!]/, '|| joins strings; write "or" for a choice', /[=<>].*\|\|[^|]*$/],
  [/^(AND|And)\b/, 'write "and" in lower case'],
  [/^(OR|Or)\b/, 'write "or" in lower case'],
  [/^%/, 'write "mod"'],
  [/^[\d(]/, 'to divide, write "div"', /\/\s*$/],
  [/^[–—−]/, 'write a plain hyphen, -'],
  [/^[“”‘’„`´]/, `write a straight quote, " or '`],
  [/^[\p{Zs}\p{Cf}]/u, 'type a plain space in its place'],
  [
    ANYTHING,
    `a backslash escapes nothing; use the other kind of quote, as in "it's"`,
    /\\['"]\s*$/,
  ],
  [/^\\['"]/, 'leave out the backslash'],
  [/^\\/, 'steps are parted by /'],
  [/^\w/, `use the other kind of quote around this string, as in "it's"`, /\w'$/],
  [/^;\s*$/, 'leave out the ;'],
  [/^\//, 'write / for a child, or // for any depth', /\/$/],
  [/^\]/, 'put a condition or a position between the brackets', /\[\s*$/],
  [/^@/, 'put a / before the @', /[\w\])*]$/],
  [/^\{[^{}]*[:/][^{}]*\}\w/, 'put a Q before the namespace, as in //Q{urn:example}name'],
  [/^\{/, 'leave out the braces', /^\s*\$?$/],
  [/^\{/, 'a map starts with its keyword, as in map { "a": 1 }', /[(,=]\s*$|return\s*$/],
  [/^:\s*\d/, 'a range of positions is written as in //a[position() = 1 to 3]', /\[\s*\d+\s*$/],
  [/^\.[\p{L}@]/u, 'steps are parted by /', /[\])]$/],
  [ANYTHING, 'a comment stands between (: and :)', /(^|\s)\/\*\s+$/],
  [/^\?\s.*:/, CONDITIONAL],
  [/^:/, 'an axis ends with two colons, and a name has at most one', /\w$/],

  // CSS and SQL
  [/^#/, `an ID is matched as in //*[@id = 'main']`],
  [/^\^=/, `write a function, as in starts-with(@a, 'text')`],
  [/^\$=/, `write a function, as in ends-with(@a, 'text')`],
  [/^=/, `write a function, as in contains(@a, 'text')`, /\*$/],
  [/^~=/, `write a function, as in contains-token(@class, 'word')`],
  [/^~/, `write a function, as in matches(@a, 'pattern')`],
  [/^(like|contains)\b/i, `write a function, as in contains(@a, 'text')`],
  [/^(matches|starts-with|ends-with)\s+['"]/, `it is a function, as in matches(@a, 'text')`],
  [
    /^in\b/i,
    'a variable starts with $, as in for $a in //a return $a',
    /\b(for|some|every)\s+\w+\s+$/,
  ],
  [/^in\s*[([]/i, `= takes a list, as in @a = ('x', 'y')`],
  [/^not\s+in\b/i, `= takes a list, as in not(@a = ('x', 'y'))`],
  [/^between\b/i, 'write two comparisons, as in @a >= 1 and @a <= 9'],
  [/^[\w@$]/, 'it is a function, as in not(@a)', /\b(not|NOT)\s+$/],
  [/^\w/, 'a variable starts with $, as in for $a in //a return $a', /\b(for|let|some|every)\s+$/],

  // XQuery
  [/^where\b/, '"where" is XQuery; use a predicate, as in for $a in //a[@b > 1] return $a'],
  [
    /^(stable\s+)?order\s+by\b/,
    '"order by" is XQuery; sort the input, as in sort(//a, (), function($a) { $a/@b })',
  ],
  [
    /^group\s+by\b/,
    '"group by" is XQuery; loop over the keys, as in for $k in distinct-values(//a/@k) return count(//a[@k = $k])',
  ],
  [/^at\s+\$/, '"at" is XQuery; use position(), as in //a ! (position() || ": " || .)'],
  [/^as\b/, 'only XQuery gives a type to such a variable; leave it out', /\$[\w-]+\s+$/],
  [/^<[\p{L}_]/u, NO_CONSTRUCTORS],
  [/^([\w:-]+\s*)?\{/, NO_CONSTRUCTORS, /\b(element|attribute|text)\s*$/],
  [
    /^\w/,
    'only XQuery has declarations; bind a value as in let $a := 1 return $a',
    /^\s*(declare|xquery|import)\s+$/,
  ],
  [/^=/, 'write := to give a variable its value', /\$[\w-]+\s*$/],
  [/^(else-?if|elif|elsif)\b/, 'write "else if"'],
  [/^[\w@$/'"]/, CONDITIONAL, /\bif\s+$/],
  [/^[?:]|^['"]/, CONDITIONAL, /\s\?\s[^?]*$|\s\?\s*$/],
];

/** Slips that show only when the expression runs. */
const laterSlips = (): readonly (readonly [code: string, ...slip: Slip])[] => [
  [
    'FORG0006',
    /^\d+\s*(to\s|,)/,
    'for several positions, write //a[position() = (1, 3 to 5)]',
    /\[\s*\(?\s*$/,
  ],
  ['FORG0006', /=.*,\s*['"\d]/, `a list needs brackets, as in @a = ('x', 'y')`, /\[\s*$/],
  [
    'XPTY0004',
    /^['"].*['"]\s*\|(?!\|)/,
    `| joins nodes; for a choice of values write @a = ('x', 'y')`,
    /=\s*\(?$/,
  ],
  ['XPTY0004', /^[^\]]*\|\|[^\]]*[<>=]/, '|| joins strings; write "or" for a choice', /\[\s*$/],
  [
    'FORG0001',
    /^(min|max)\(/,
    'it reads text as numbers; to compare text or dates, write max(//a/string())',
  ],
];

/** The error, with a remedy if it is a known slip. */
export function withRemedy(error: XPathError, text: string): XPathError {
  const [before, rest] = [
    text.slice(Math.max(0, error.from - 200), error.from),
    text.slice(error.from, error.from + 200),
  ];
  const known =
    error.code === 'XPST0003'
      ? slips()
      : laterSlips().flatMap(([code, ...slip]) => (code === error.code ? [slip] : []));
  const slip = known.find(([at, , earlier]) => at.test(rest) && (earlier?.test(before) ?? true));
  return slip ? new XPathError(error.message, error, slip[1], error.code) : error;
}

/** For functions that XPath does not have, or has under another name. */
export function remedyForFunction(name: string): string | undefined {
  const remedies: readonly (readonly [names: string, help: string])[] = [
    ['current', 'name the item first, as in for $item in //a return //b[@ref = $item/@id]'],
    ['document', `write doc('other.xml')`],
    ['key', `use a predicate, as in //a[@id = 'x']`],
    [
      'current-group current-grouping-key',
      'loop over the keys, as in for $k in distinct-values(//a/@k) return count(//a[@k = $k])',
    ],
    ['regex-group', `refer to a group as in replace(., '(a)b', '$1')`],
    ['node-set', 'leave it out: a variable holds nodes as they are'],
    ['length len size strlen', 'for a text write string-length(.); for a list write count(*)'],
    ['lower tolower tolowercase lcase', 'did you mean lower-case()?'],
    ['upper toupper touppercase ucase', 'did you mean upper-case()?'],
    ['trim strip', 'did you mean normalize-space()?'],
    ['split', 'did you mean tokenize()?'],
    ['join', 'did you mean string-join()?'],
    ['substr mid left', 'did you mean substring()?'],
    ['includes like', 'did you mean contains()?'],
    ['regex regexp test', 'did you mean matches()?'],
    ['distinct unique', 'did you mean distinct-values()?'],
    ['average mean', 'did you mean avg()?'],
    ['ceil', 'did you mean ceiling()?'],
    ['now', 'did you mean current-dateTime()?'],
    ['today', 'did you mean current-date()?'],
    ['year', 'did you mean year-from-date()?'],
    ['month', 'did you mean month-from-date()?'],
    ['day', 'did you mean day-from-date()?'],
    ['first', 'take the first as in (//a)[1]'],
    ['parent', 'write .. for the parent'],
    ['value str tostring', 'did you mean string()?'],
  ];
  return remedies.find(([names]) => names.split(' ').includes(name.toLowerCase()))?.[1];
}
