import { writeFileSync } from 'node:fs';
import { saxon, xmllint, xylem } from '../contenders.js';
import { input } from '../inputs.js';
import { cached, realParts } from '../real-files.js';
import { fasterThan, timeWithin } from '../targets.js';

const KANJIDIC = {
  label: 'kanjidic2.xml',
  path: () =>
    cached('kanjidic-once.xml', async (path) => {
      const { head, records, tail } = await realParts('kanjidic');
      writeFileSync(path, head + records.join('') + tail);
    }),
};

const QUERIES = [
  'count(//character)',
  '//reading[@r_type="ja_on"]',
  '//character[literal="水"]//meaning[not(@m_lang)]/text()',
  'count(//character[misc/grade <= 2 and misc/stroke_count > 10])',
  'sum(//stroke_count)',
  '//meaning[contains(., "water")]',
  '//character[last()]/literal',
  'count(//rmgroup/meaning[1]/following-sibling::meaning[1])',
  '//cp_value[@cp_type="ucs"][starts-with(., "4e")]/../../literal',
  'count(//@*)',
];

// Debian's Saxon has no inline functions, so it gets the XQuery for a sort with a key.
const LATER_QUERIES = {
  grouping: {
    xpath: `for $grade in sort(distinct-values(//grade))
      return $grade || ': ' || count(//character[misc/grade = $grade])`,
  },
  'grouping in a map': {
    xpath: `let $groups := map:merge(//character ! map { string(misc/stroke_count[1]): literal },
        map { 'duplicates': 'combine' })
      return sort(map:keys($groups)) ! (. || ': ' || count($groups(.)))`,
  },
  sorting: {
    xpath: `sort(//character[misc/freq], (), function($c) { number($c/misc/freq) }) ! string(literal)`,
    xquery: `for $c in //character[misc/freq] stable order by number($c/misc/freq)
      return string($c/literal)`,
  },
  'a regular expression': {
    xpath: `//meaning[matches(., '^(water|fire)\\s\\w+$')] ! replace(., '\\s+', '_')`,
  },
  'a join': {
    xpath: `for $variant in (//variant[@var_type = 'jis212'])[position() <= 100],
        $other in //character[codepoint/cp_value[@cp_type = 'jis212'] = $variant]
      return $variant/../../literal || ' ' || $other/literal`,
  },
};

const BY_ATTRIBUTE = { kanjidic: '//reading[@r_type="ja_on"]', gtk: '//parameter[@name="widget"]' };

export default (scale) => [
  ...QUERIES.map((query) => ({
    work: `query ${query}`,
    input: KANJIDIC,
    contenders: [xylem('query', query), xmllint('--xpath', query)],
    targets: [fasterThan(2, 'xmllint')],
  })),
  ...Object.entries(LATER_QUERIES).map(([name, { xpath, xquery = xpath }]) => ({
    work: `query in XPath 3.1, ${name}`,
    input: KANJIDIC,
    contenders: [xylem('query', xpath), saxon(xquery)],
    sameOutput: true,
    targets: [fasterThan(5, 'Saxon')],
  })),
  ...Object.entries(BY_ATTRIBUTE).map(([source, query]) => ({
    work: `query ${query}`,
    input: input(source, 1000 * scale),
    contenders: [xylem('query', query), { ...xylem('check'), name: 'check' }],
    targets: [timeWithin(3, 'check')],
  })),
];
