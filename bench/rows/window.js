import { xylem } from '../contenders.js';
import { driveApp, milliseconds } from '../drive-app.js';
import { input, MB, TINY } from '../inputs.js';
import { measure, median } from '../measure.js';
import { timeWithin } from '../targets.js';

const STEPS = {
  expand: 'expand',
  scroll: 'scroll',
  goToLine: 'go to a line',
  goToProblem: 'go to a problem',
};
const PHASES = { whileParsing: 'while parsing', afterParsing: 'after parsing' };

/** The window's time is from Open to the whole index, and its memory what it took above idle. */
async function measureWindow(row, runs) {
  const samples = await driveApp('window.js', [await TINY.path(), await row.input.path()], runs);
  const seconds = median(samples.map((sample) => sample.wholeIndex));
  const bytes = Math.max(...samples.map((sample) => sample.bytes));
  const [check] = await measure(row, runs);
  return [
    { name: 'window', seconds, bytes, samples },
    { ...check, name: 'check' },
  ];
}

const firstRows = {
  goal: 'first rows ≤ 300 ms later than for a tiny file',
  judge([{ samples }]) {
    const delay = median(samples.map(({ firstRows, tiny }) => firstRows - tiny.firstRows));
    return { figure: milliseconds(delay), met: delay <= 0.3 };
  },
};

const memory = (megabytes) => ({
  goal: 'memory above idle ≤ 0.6× the file',
  judge([{ bytes }]) {
    const share = bytes / MB / megabytes;
    return { figure: `${share.toFixed(2)}×`, met: share <= 0.6 };
  },
});

const response = (step, phase) => ({
  goal: `${STEPS[step]} ${PHASES[phase]}: 95% ≤ 100 ms`,
  judge([{ samples }]) {
    const times = samples.flatMap((sample) => sample[phase][step] ?? []).sort((a, b) => a - b);
    if (times.length === 0) return { figure: 'not measured', met: false };
    const time = times[Math.ceil(0.95 * times.length) - 1];
    return { figure: `${milliseconds(time)}, of ${times.length}`, met: time <= 0.1 };
  },
});

const responses = (steps) =>
  steps.flatMap((step) => Object.keys(PHASES).map((phase) => response(step, phase)));

export default (scale) =>
  [
    { source: 'kanjidic', form: 'plain', steps: ['expand', 'scroll', 'goToLine'] },
    { source: 'gtk', form: 'faulty', steps: Object.keys(STEPS), status: 1 },
  ].map(({ source, form, steps, status }) => ({
    work: 'window',
    input: input(source, 1000 * scale, form),
    contenders: [xylem('check')],
    status,
    measure: measureWindow,
    targets: [firstRows, timeWithin(2, 'check'), memory(1000 * scale), ...responses(steps)],
  }));
