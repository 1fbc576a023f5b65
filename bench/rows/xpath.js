import { writeFileSync } from 'node:fs';
import { xmllint, xylem } from '../contenders.js';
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

const BY_ATTRIBUTE = { kanjidic: '//reading[@r_type="ja_on"]', gtk: '//parameter[@name="widget"]' };

export default (scale) => [
  ...QUERIES.map((query) => ({
    work: `query ${query}`,
    input: KANJIDIC,
    contenders: [xylem('query', query), xmllint('--xpath', query)],
    targets: [fasterThan(2, 'xmllint')],
  })),
  ...Object.entries(BY_ATTRIBUTE).map(([source, query]) => ({
    work: `query ${query}`,
    input: input(source, 1000 * scale),
    contenders: [xylem('query', query), { ...xylem('check'), name: 'check' }],
    targets: [timeWithin(3, 'check')],
  })),
];
