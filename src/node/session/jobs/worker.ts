/** The window's worker script. */
import { constants, setPriority } from 'node:os';
import { ifPossible } from '../../file-error';
import { serve } from '../../jobs/serve';
import { JOBS } from './registry';

// So that the window answers first. Only on Linux does a priority belong to one thread.
if (process.platform === 'linux')
  ifPossible(() => setPriority(constants.priority.PRIORITY_BELOW_NORMAL));

serve(JOBS);
