import { fileURLToPath } from 'node:url';
import { xylemProgram } from '../contenders.js';
import { input } from '../inputs.js';
import { SOURCES } from '../real-files.js';
import { fasterThan } from '../targets.js';

function peer(name, program) {
  const path = fileURLToPath(new URL(`../programs/${program}.js`, import.meta.url));
  return { name, command: (file) => [process.execPath, path, file] };
}

const pull = [xylemProgram('pull-strings'), peer('saxes', 'saxes-strings')];
const fastXmlParser = peer('fast-xml-parser', 'fast-xml-parser-load');
const load = [xylemProgram('dom-load'), fastXmlParser];
const loadAndRead = [xylemProgram('dom-strings'), fastXmlParser];

// fast-xml-parser refuses Gtk-3.0.gir, which has elements called "constructor".
const kanjidic = 'kanjidic';

export default (scale) => [
  ...SOURCES.map((source) => ({
    work: 'library pull',
    input: input(source, 200 * scale),
    contenders: pull,
    targets: [fasterThan(1.5, 'saxes')],
  })),
  {
    work: 'library DOM load',
    input: input(kanjidic, 20 * scale),
    contenders: load,
    targets: [fasterThan(2, 'fast-xml-parser')],
  },
  {
    work: 'library DOM load and read',
    input: input(kanjidic, 20 * scale),
    contenders: loadAndRead,
  },
];
