import { closeSync, openSync, writeFileSync } from 'node:fs';
import { cached, realParts } from './real-files.js';

export const MB = 1_000_000;
const LINES_PER_FAULT = 1000;

const utf8 = (text) => Buffer.from(text);

/** Puts a bare "&" before the first line to start with a tag, once every thousand lines. */
function faultyEncoder() {
  let lines = 0;
  return (text) =>
    utf8(
      text.replace(/\n( *<[a-zA-Z/])?/g, (match, tag) => {
        if (++lines < LINES_PER_FAULT || !tag) return match;
        lines -= LINES_PER_FAULT;
        return `\n& ${tag}`;
      }),
    );
}

/** Each form gives the function that turns the parts after the head into bytes, and the head's. */
const FORMS = {
  plain: () => ({ head: utf8, body: utf8 }),
  'one-line': () => {
    const minify = (text) =>
      utf8(
        text
          .trim()
          .replace(/>\s+</g, '><')
          .replace(/\s*\n\s*/g, ' '),
      );
    return { head: minify, body: minify };
  },
  'utf-16': () => {
    const utf16 = (text) => Buffer.from(text, 'utf16le');
    return { head: (text) => utf16(`\uFEFF${text.replace('"UTF-8"', '"UTF-16"')}`), body: utf16 };
  },
  faulty: () => ({ head: utf8, body: faultyEncoder() }),
};

/** Writes a document of about `bytes`, by repeating the records. */
export function writeRepeated(path, { head, records, tail }, bytes, form) {
  const encode = FORMS[form]();
  const file = openSync(path, 'w');
  let written = 0;
  const write = (block) => {
    writeFileSync(file, block);
    written += block.length;
  };
  write(encode.head(head));
  for (let index = 0; written < bytes; index++) write(encode.body(records[index % records.length]));
  write(encode.body(tail));
  closeSync(file);
}

/** An input's label, and a function that gives its path, making the file on first use. */
export function input(source, megabytes, form = 'plain') {
  const bytes = Math.round(megabytes * MB);
  const size = megabytes >= 1000 ? `${bytes / MB / 1000} GB` : `${bytes / MB} MB`;
  return {
    label: `${source} ${size}${form === 'plain' ? '' : ` ${form}`}`,
    path: () =>
      cached(`${source}-${bytes}-${form}.xml`, async (path) => {
        writeRepeated(path, await realParts(source), bytes, form);
      }),
  };
}

const DISTINCT_NAMES = 50_000;

/** Records whose fields are drawn from very many names, as in an export with a name for each key. */
export function manyNames(megabytes) {
  const bytes = Math.round(megabytes * MB);
  const records = () => {
    let state = 1;
    const field = () => {
      state = (state * 48271) % 2147483647;
      const name = `field_${(state % DISTINCT_NAMES).toString(36)}`;
      return `    <${name}>value ${state % 1000}</${name}>\n`;
    };
    const record = () => `  <record>\n${Array.from({ length: 10 }, field).join('')}  </record>\n`;
    return Array.from({ length: DISTINCT_NAMES }, record);
  };
  return {
    label: `50,000 names ${bytes / MB} MB`,
    path: () =>
      cached(`names-${bytes}.xml`, (path) =>
        writeRepeated(
          path,
          { head: '<all>\n', records: records(), tail: '</all>\n' },
          bytes,
          'plain',
        ),
      ),
  };
}

export const TINY = {
  label: 'tiny file',
  path: () => cached('tiny.xml', (path) => writeFileSync(path, '<a b="c">d</a>\n')),
};

export const MILLION_FAULTS = {
  label: 'a million bare ampersands',
  path: () =>
    cached('million-faults.xml', (path) => {
      writeFileSync(path, `<r>\n${'<i>salt & pepper</i>\n'.repeat(1_000_000)}</r>\n`);
    }),
};
