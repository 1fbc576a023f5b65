import { pugixml, xylemProgram } from '../contenders.js';
import { input } from '../inputs.js';
import { SOURCES } from '../real-files.js';
import { fasterThan, memoryUnder } from '../targets.js';

const buildIndex = xylemProgram('build-index');

export default (scale) =>
  SOURCES.map((source) => ({
    work: 'index',
    input: input(source, 200 * scale),
    contenders: [buildIndex, pugixml],
    targets: [fasterThan(2, 'pugixml'), memoryUnder(0.5, 'pugixml')],
  }));
