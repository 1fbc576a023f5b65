import { OUTPUT, xmllint, xmlwf, xylem } from '../contenders.js';
import { input } from '../inputs.js';
import { SOURCES } from '../real-files.js';
import { memoryWithin, timeWithin } from '../targets.js';

const WORK = {
  'convert csv': xylem('convert', '--to', 'csv', '-o', OUTPUT),
  'convert ndjson': xylem('convert', '--to', 'ndjson', '-o', OUTPUT),
  'convert json': xylem('convert', '--to', 'json', '-o', OUTPUT),
  stats: xylem('stats'),
};

export default (scale) => [
  {
    work: 'convert csv',
    input: input('kanjidic', 200 * scale),
    contenders: [WORK['convert csv'], xmlwf, xmllint('--stream', '--noout')],
    targets: [timeWithin(1.5, 'xmlwf', 'xmllint')],
  },
  ...SOURCES.flatMap((source) =>
    Object.entries(WORK).map(([work, contender]) => ({
      work,
      input: input(source, 1000 * scale),
      contenders: [contender],
      targets: [memoryWithin(150)],
    })),
  ),
];
