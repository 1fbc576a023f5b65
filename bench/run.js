// Each file in rows/ exports a function from the scale to a list of rows. A row has:
//   work, input   what is done, and to which file of inputs.js
//   contenders    Xylem first, then its peers; one may bring an `input` of its own
//   targets       from targets.js (optional)
//   status        the exit status to expect, if not 0
//   sameOutput    true if all contenders must print the same text
//   repeat        a multiple of the usual number of runs, for short and noisy work
//   measure       in place of measure.js, for work that is not one whole process
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { ensureDebianPackages } from '../scripts/lib/debian.js';
import { ensureDependencies } from '../scripts/lib/dependencies.js';
import { Failure, isOnPath, say, script } from '../scripts/lib/run.js';

const USAGE = `usage: npm run bench -- [WORD...] [--scale FACTOR] [--runs COUNT] [--list]

Runs the rows whose titles hold every WORD, as in: npm run bench -- check gtk --scale 0.1`;

function parseOptions() {
  const options = {
    scale: { type: 'string', default: '1' },
    runs: { type: 'string', default: '3' },
    list: { type: 'boolean' },
  };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const scale = Number(values.scale);
    const runs = Number(values.runs);
    if (Number.isFinite(scale) && scale > 0 && Number.isInteger(runs) && runs > 0) {
      return { scale, runs, list: values.list, words: positionals };
    }
  } catch {
    // An unknown option gets the same answer as a bad value.
  }
  throw new Failure(USAGE, 2);
}

async function chooseRows({ scale, words }) {
  const folder = new URL('rows/', import.meta.url);
  const groups = await Promise.all(readdirSync(folder).map((name) => import(folder + name)));
  const rows = groups
    .flatMap((group) => group.default(scale))
    .map((row) => ({ ...row, title: `${row.work}, ${row.input.label}` }))
    .filter(({ title }) => words.every((word) => title.toLowerCase().includes(word.toLowerCase())));
  if (rows.length === 0) throw new Failure(`no row matches "${words.join(' ')}"; try --list`, 2);
  return rows;
}

await script(async () => {
  const options = parseOptions();
  await ensureDependencies();
  const rows = await chooseRows(options);
  if (options.list) return console.log(rows.map((row) => row.title).join('\n'));

  if (!isOnPath('apt-get')) throw new Failure('the benchmark needs Debian or a relative of it');
  await ensureDebianPackages(['time']);
  const { measure } = await import('./measure.js');
  const { report } = await import('./report.js');
  const measured = [];
  for (const row of rows) {
    say(row.title);
    try {
      measured.push({ ...row, results: await (row.measure ?? measure)(row, options.runs) });
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      say(`left out: ${error.message}`);
    }
  }
  console.log(report(measured, options));
  return measured.length === rows.length ? 0 : 1;
});
