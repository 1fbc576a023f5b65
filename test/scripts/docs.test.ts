import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');
const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const FOLDERS_OF_SRC = readdirSync(join(ROOT, 'src'));
const TOP_FOLDERS = ['src', 'test', 'scripts', 'bench', 'docs', 'samples', 'build', '.ci'];

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const exists = (path: string) => existsSync(join(ROOT, path));
const prose = (page: string) => read(page).replace(/^```[^]*?^```/gm, '');
const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, one]) => one);

/** Headings, as GitHub turns them into anchors. */
const anchorsOf = (page: string) =>
  found(prose(page), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the source files and folders that %s names exist', (page) => {
  const missing = found(prose(page), /`([\w.-]+(?:\/[\w.-]+)+)\/?`/g).filter((path) => {
    const [first] = path.split('/');
    if (TOP_FOLDERS.includes(first)) return !exists(path);
    const isSource = FOLDERS_OF_SRC.includes(first) || /\.(ts|svelte)$/.test(path);
    return isSource && !exists(`src/${path}`);
  });
  expect(missing).toEqual([]);
});

test.each(PAGES)('the links of %s lead to a page and a heading', (page) => {
  const broken = found(prose(page).replace(/`[^`\n]*`/g, ''), /\]\(([^):\s]+)\)/g).filter(
    (link) => {
      const [file, anchor] = link.split('#');
      const target = file ? join(dirname(page), file) : page;
      return !exists(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken).toEqual([]);
});

test.each(PAGES)('the npm scripts that %s names exist', (page) => {
  const { scripts } = JSON.parse(read('package.json'));
  expect(found(read(page), /npm run ([\w:-]+)/g).filter((name) => !(name in scripts))).toEqual([]);
});
