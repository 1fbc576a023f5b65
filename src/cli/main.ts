import { runProgram } from './program';
import { reportFailure } from './status';
import { flushOutput, OutputClosed } from './terminal';

runProgram(process.argv.slice(2))
  .finally(flushOutput)
  .catch((error: unknown) => {
    if (!(error instanceof OutputClosed)) reportFailure(error);
  });
