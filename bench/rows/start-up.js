import { bareNode, xylem } from '../contenders.js';
import { TINY } from '../inputs.js';
import { timeWithin } from '../targets.js';

export default () => [
  {
    work: 'check start-up',
    input: TINY,
    contenders: [xylem('check'), bareNode],
    targets: [timeWithin(2.5, 'node')],
    repeat: 7,
  },
];
