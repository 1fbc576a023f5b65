import { runProgram } from './program';
import { reportFailure } from './status';
import { flushOutput } from './terminal';

runProgram(process.argv.slice(2)).finally(flushOutput).catch(reportFailure);
