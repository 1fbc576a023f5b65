import { OUTPUT, xylem, xylemProgram } from '../contenders.js';
import { input } from '../inputs.js';
import { timeWithin } from '../targets.js';

const TENTH = 'xylem on a tenth';

const WORK = {
  check: xylem('check'),
  format: xylem('format', '-o', OUTPUT),
  index: xylemProgram('build-index'),
};

export default (scale) =>
  Object.entries(WORK).map(([work, contender]) => ({
    work: `${work} scaling`,
    input: input('kanjidic', 1000 * scale),
    contenders: [contender, { ...contender, name: TENTH, input: input('kanjidic', 100 * scale) }],
    targets: [timeWithin(11, TENTH)],
  }));
