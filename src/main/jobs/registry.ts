import { exportJob } from './export-job';
import { parseJob } from './parse-job';

/** Every kind of long work. A new one needs only a `JobDefinition` and a line here. */
export const JOBS = { parse: parseJob, export: exportJob };
