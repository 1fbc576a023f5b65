import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { unpackDebianPackages } from '../scripts/lib/debian.js';
import { cacheFolder } from '../scripts/lib/paths.js';
import { say } from '../scripts/lib/run.js';

export const BENCH_CACHE = join(cacheFolder(), 'bench');

/** `bodyStart` ends where the repeated records start, and `recordEnd` matches the end of each. */
const REAL_FILES = {
  kanjidic: {
    debianPackage: 'kanjidic-xml',
    path: 'usr/share/edict/kanjidic2.xml.gz',
    bodyStart: /^<\/header>\n/m,
    recordEnd: /^<\/character>\n/gm,
  },
  gtk: {
    debianPackage: 'libgtk-3-dev',
    path: 'usr/share/gir-1.0/Gtk-3.0.gir',
    bodyStart: /^ {2}<namespace [^>]*>\n/m,
    recordEnd: /^ {4}<\/[\w:-]+>\n/gm,
  },
};

export const SOURCES = Object.keys(REAL_FILES);

/** The cached file `name`, which `make(path)` writes if need be. Half a file is never kept. */
export async function cached(name, make) {
  const path = join(BENCH_CACHE, name);
  if (fs.existsSync(path)) return path;
  say(`making ${path}`);
  fs.mkdirSync(BENCH_CACHE, { recursive: true });
  const scratch = fs.mkdtempSync(join(BENCH_CACHE, 'partial-'));
  try {
    await make(join(scratch, name), scratch);
    fs.renameSync(join(scratch, name), path);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  return path;
}

function fetchFile({ debianPackage, path }) {
  return cached(basename(path, '.gz'), async (target, cwd) => {
    await unpackDebianPackages([debianPackage], join(cwd, 'files'));
    const bytes = fs.readFileSync(join(cwd, 'files', path));
    fs.writeFileSync(target, path.endsWith('.gz') ? gunzipSync(bytes) : bytes);
  });
}

/** A real file, cut into its records and what stands before and after them. */
export async function realParts(source) {
  const { bodyStart, recordEnd } = REAL_FILES[source];
  const text = fs.readFileSync(await fetchFile(REAL_FILES[source]), 'utf8');
  const endOf = (match) => match.index + match[0].length;
  const start = endOf(bodyStart.exec(text));
  const ends = [...text.matchAll(recordEnd)].map(endOf).filter((end) => end > start);
  return {
    head: text.slice(0, start),
    records: ends.map((end, index) => text.slice(ends[index - 1] ?? start, end)),
    tail: text.slice(ends.at(-1)),
  };
}
