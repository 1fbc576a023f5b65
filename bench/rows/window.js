import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { electronRuntime } from '../../scripts/electron-runtime.js';
import { buildApp } from '../../scripts/lib/bundles.js';
import {
  ELECTRON_PACKAGES,
  ensureDebianPackages,
  XVFB_PACKAGES,
} from '../../scripts/lib/debian.js';
import { electronEnv, hasDisplay, onDisplay } from '../../scripts/lib/display.js';
import { ROOT } from '../../scripts/lib/paths.js';
import { Failure } from '../../scripts/lib/run.js';
import { xylem } from '../contenders.js';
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

const milliseconds = (seconds) => `${Math.round(seconds * 1000)} ms`;

function driveWindow(...paths) {
  const [program, ...args] = onDisplay([process.execPath, join(ROOT, 'bench/window.js'), ...paths]);
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: 'utf8',
    env: electronEnv(),
  });
  if (status !== 0) throw new Failure(`the window could not be driven\n${stdout}${stderr}`);
  return JSON.parse(stdout);
}

/** The window's time is from Open to the whole index, and its memory what it took above idle. */
async function measureWindow(row, runs) {
  await ensureDebianPackages([...ELECTRON_PACKAGES, ...(hasDisplay() ? [] : XVFB_PACKAGES)]);
  const [{ executablePath }] = await Promise.all([electronRuntime(), buildApp()]);
  const paths = [executablePath, await TINY.path(), await row.input.path()];
  const samples = Array.from({ length: runs }, () => driveWindow(...paths));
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
