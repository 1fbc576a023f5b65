import { OUTPUT, xmllint, xylem } from '../contenders.js';
import { input } from '../inputs.js';
import { SOURCES } from '../real-files.js';
import { fasterThan, memoryWithin } from '../targets.js';

export default (scale) =>
  SOURCES.flatMap((source) =>
    ['plain', 'one-line'].map((form) => ({
      work: 'format',
      input: input(source, 200 * scale, form),
      contenders: [xylem('format', '-o', OUTPUT), xmllint('--format', '--output', OUTPUT)],
      targets: [fasterThan(2, 'xmllint'), memoryWithin(300)],
    })),
  );
