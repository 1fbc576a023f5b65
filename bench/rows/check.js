import { saxes, xmllint, xmlwf, xylem } from '../contenders.js';
import { input, manyNames } from '../inputs.js';
import { SOURCES } from '../real-files.js';
import { fasterThan, memoryWithin } from '../targets.js';

const check = xylem('check');
const cParsers = [xmlwf, xmllint('--stream', '--noout')];

export default (scale) =>
  SOURCES.flatMap((source) => [
    {
      input: input(source, 200 * scale),
      contenders: [check, ...cParsers, saxes],
      targets: [fasterThan(5, 'xmlwf', 'xmllint'), fasterThan(5, 'saxes')],
    },
    ...['one-line', 'utf-16'].map((form) => ({
      input: input(source, 200 * scale, form),
      contenders: [check, ...cParsers],
    })),
    // The peers stop at the first fault, so there is nothing to compare.
    { input: input(source, 200 * scale, 'faulty'), contenders: [check], status: 1 },
    { input: input(source, 1000 * scale), contenders: [check], targets: [memoryWithin(150)] },
  ])
    .concat({
      input: manyNames(200 * scale),
      contenders: [check, ...cParsers],
      targets: [fasterThan(2, 'xmlwf', 'xmllint')],
    })
    .map((row) => ({ work: 'check', ...row }));
