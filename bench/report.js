import { availableParallelism, cpus, totalmem } from 'node:os';
import { MB } from './inputs.js';

/** A Markdown table that also reads well in a terminal. */
function table(header, rows) {
  const widths = header.map((_, at) => Math.max(...[header, ...rows].map((row) => row[at].length)));
  const line = (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

function measurements({ title, results }) {
  return results.map(({ name, seconds, bytes }, index) => [
    index === 0 ? title : '',
    name,
    `${seconds.toFixed(3)} s`,
    index === 0 ? '' : `${(seconds / results[0].seconds).toFixed(2)}×`,
    `${Math.ceil(bytes / MB)} MB`,
  ]);
}

function verdicts({ title, targets = [], results }) {
  return targets.map(({ goal, judge }) => {
    const { figure, met } = judge(results);
    return [title, goal, figure, met ? 'met' : 'MISSED'];
  });
}

export function report(rows, { scale, runs }) {
  const hardware = `${availableParallelism()} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  return [
    `${hardware}; Node ${process.versions.node}. Whole processes, median of ${runs}.`,
    ...(scale === 1 ? [] : [`Inputs are at ${scale}× their size; the targets are for full size.`]),
    table(['work', 'program', 'time', "÷ Xylem's", 'peak memory'], rows.flatMap(measurements)),
    table(['work', 'target', 'measured', 'verdict'], rows.flatMap(verdicts)),
  ].join('\n\n');
}
