// Builds a file's index, as the app's worker and the command line do.
import { finish } from '../../src/core/job';
import { indexInput } from '../../src/node/jobs/index-input';
import { openInput } from '../../src/node/resources/input';

const { reader, findings } = finish(indexInput(openInput({ path: process.argv[2] })));
const { complete, elementCount } = reader.index;
process.exitCode = findings.errorCount === 0 && complete && elementCount > 0 ? 0 : 1;
