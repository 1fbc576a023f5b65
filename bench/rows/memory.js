import { xylem } from '../contenders.js';
import { input } from '../inputs.js';
import { memoryWithin } from '../targets.js';

// The forms that tempt a parser to hold on to its input, or to its faults.
export default (scale) =>
  ['one-line', 'utf-16', 'faulty'].map((form) => ({
    work: 'check memory',
    input: input('kanjidic', 1000 * scale, form),
    contenders: [xylem('check')],
    status: form === 'faulty' ? 1 : 0,
    targets: [memoryWithin(150)],
  }));
