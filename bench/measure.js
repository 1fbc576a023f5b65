import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { Failure } from '../scripts/lib/run.js';
import { OUTPUT } from './contenders.js';

// Extra certificates can triple the time Node takes to start, which would skew every ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** One whole process: wall-clock time, and peak resident memory as GNU time reports it. */
function runOnce(command, expectedStatus) {
  const start = performance.now();
  const { status, stderr } = spawnSync('time', ['--quiet', '--format=\n%M', ...command], {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;
  rmSync(OUTPUT, { force: true });
  const lines = stderr.trimEnd().split('\n');
  const bytes = Number(lines.pop()) * 1024;
  // A run that gave up early would look fast.
  if (status !== expectedStatus) {
    const said = lines.slice(0, 10).join('\n');
    throw new Failure(`"${command.join(' ')}" ended with status ${status}\n${said}`);
  }
  return { seconds, bytes };
}

/** A program that did other work than its peers cannot be compared with them. */
function requireSameOutput(entries) {
  const [first, ...others] = entries.map(({ command: [program, ...args] }) =>
    spawnSync(program, args, { env, encoding: 'utf8', maxBuffer: Infinity }).stdout?.trimEnd(),
  );
  if (!first || others.some((other) => other !== first))
    throw new Failure(`${entries.map(({ name }) => name).join(' and ')} give different answers`);
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Runs a row's contenders in turn, so that a slow spell of the machine falls on all alike.
 * Gives each one's median time and highest memory.
 */
export async function measure(row, runs) {
  const entries = [];
  for (const { name, command, input = row.input } of row.contenders) {
    entries.push({ name, command: await command(await input.path()), samples: [] });
  }
  if (row.sameOutput) requireSameOutput(entries);
  for (let round = 0; round < runs * (row.repeat ?? 1); round++) {
    for (const { command, samples } of entries) samples.push(runOnce(command, row.status ?? 0));
  }
  return entries.map(({ name, samples }) => ({
    name,
    seconds: median(samples.map((sample) => sample.seconds)),
    bytes: Math.max(...samples.map((sample) => sample.bytes)),
  }));
}
