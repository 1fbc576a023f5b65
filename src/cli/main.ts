#!/usr/bin/env node
import { runProgram } from './program';
import { reportFailure } from './status';
import { flushOutput, OutputClosed } from './terminal';

try {
  try {
    await runProgram(process.argv.slice(2));
  } finally {
    flushOutput();
  }
} catch (error) {
  if (!(error instanceof OutputClosed)) reportFailure(error);
}
