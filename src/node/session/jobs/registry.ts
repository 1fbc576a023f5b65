import { convertJob, previewJob } from './convert-job';
import {
  copyNodeJob,
  exportSubtreeJob,
  planFixesJob,
  reformatJob,
  saveConcernJob,
  saveJob,
  sortJob,
} from './edit-jobs';
import { exportJob } from './export-job';
import { findJob } from './find-job';
import { checksumsJob, parseJob } from './parse-job';
import { arrangeJob, copyCellsJob, layOutJob, summarizeJob } from './record-jobs';
import { textToolJob } from './text-tool-job';

/** Every kind of long work. A new one needs only a `JobDefinition` and a line here. */
export const JOBS = {
  parse: parseJob,
  export: exportJob,
  convert: convertJob,
  preview: previewJob,
  find: findJob,
  layOut: layOutJob,
  arrange: arrangeJob,
  copyCells: copyCellsJob,
  summarize: summarizeJob,
  checksums: checksumsJob,
  saveConcern: saveConcernJob,
  save: saveJob,
  planFixes: planFixesJob,
  reformat: reformatJob,
  sort: sortJob,
  textTool: textToolJob,
  exportSubtree: exportSubtreeJob,
  copyNode: copyNodeJob,
};
