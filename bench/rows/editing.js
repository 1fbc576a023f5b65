import { driveApp, milliseconds } from '../drive-app.js';
import { input, MILLION_FAULTS } from '../inputs.js';
import { median } from '../measure.js';

const PLACES = ['start', 'middle', 'end'];
const BULK_STEPS = { apply: 'applying and keeping', type: 'typing after', undo: 'undoing' };

/** The time in the table is the median of all the figures. */
const measureWork = (work) => async (row, runs) => {
  const path = await row.input.path();
  const samples = await driveApp('editing.js', [work, path], runs);
  const figures = samples.map((sample) => sample.figures);
  const seconds = median(figures.flatMap((one) => Object.values(one).flat()));
  return [
    { name: 'window', seconds, bytes: Math.max(...samples.map(({ bytes }) => bytes)), figures },
  ];
};

const current = (place) => ({
  goal: `key to tree and problems, near the ${place}: 95% ≤ 300 ms`,
  judge([{ figures }]) {
    const times = figures.flatMap((one) => one[place]).sort((a, b) => a - b);
    const time = times[Math.ceil(0.95 * times.length) - 1];
    return { figure: `${milliseconds(time)}, of ${times.length}`, met: time <= 0.3 };
  },
});

const unfelt = ([step, doing]) => ({
  goal: `longest block of the main thread, ${doing} a million fixes: ≤ 33 ms`,
  judge([{ figures }]) {
    const time = median(figures.map((one) => one[step]));
    return { figure: milliseconds(time), met: time <= 0.033 };
  },
});

export default (scale) => [
  ...[input('kanjidic', 1000 * scale), input('gtk', 1000 * scale, 'faulty')].map((file) => ({
    work: 'window, typing',
    input: file,
    measure: measureWork('type'),
    targets: PLACES.map(current),
  })),
  {
    work: 'window, fix all',
    input: MILLION_FAULTS,
    measure: measureWork('fix'),
    targets: Object.entries(BULK_STEPS).map(unfelt),
  },
];
