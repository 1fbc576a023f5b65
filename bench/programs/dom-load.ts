import { fromFile, parseDocument } from '../../src/node';

const { root, findings } = parseDocument(fromFile(process.argv[2]));
process.exitCode = root?.first && findings.errorCount === 0 ? 0 : 1;
