import type { JobDefinition, JobRegistry } from '../../jobs/protocol';
import type { JobTraits } from '../../jobs/worker-job';

/** Every kind of long work in the window. A new one needs only a `JobDefinition` and a line here. */
export const JOBS = {
  parse: async () => (await import('./parse-job')).parseJob,
  export: async () => (await import('./export-job')).exportJob,
  convert: async () => (await import('./convert-job')).convertJob,
  preview: async () => (await import('./convert-job')).previewJob,
  find: async () => (await import('./find-job')).findJob,
  readResult: async () => (await import('./result-jobs')).readResultJob,
  copyResults: async () => (await import('./result-jobs')).copyResultsJob,
  exportResults: async () => (await import('./result-jobs')).exportResultsJob,
  language: async () => (await import('./result-jobs')).languageJob,
  layOut: async () => (await import('./record-jobs')).layOutJob,
  arrange: async () => (await import('./record-jobs')).arrangeJob,
  copyCells: async () => (await import('./record-jobs')).copyCellsJob,
  summarize: async () => (await import('./record-jobs')).summarizeJob,
  checksums: async () => (await import('./checksum-jobs')).checksumsJob,
  inputChecksums: async () => (await import('./checksum-jobs')).inputChecksumsJob,
  saveConcern: async () => (await import('./edit-jobs')).saveConcernJob,
  save: async () => (await import('./edit-jobs')).saveJob,
  keep: async () => (await import('./edit-jobs')).keepJob,
  planFixes: async () => (await import('./edit-jobs')).planFixesJob,
  reformat: async () => (await import('./edit-jobs')).reformatJob,
  sort: async () => (await import('./edit-jobs')).sortJob,
  textTool: async () => (await import('./edit-jobs')).textToolJob,
  exportSubtree: async () => (await import('./edit-jobs')).exportSubtreeJob,
  copyNode: async () => (await import('./edit-jobs')).copyNodeJob,
  validate: async () => (await import('./validate-job')).validateJob,
} satisfies JobRegistry;

export const TRAITS: Partial<Record<JobName, JobTraits>> = {
  find: { onlyReads: true },
  readResult: { onlyReads: true },
  copyResults: { onlyReads: true },
  layOut: { onlyReads: true },
  arrange: { onlyReads: true },
  copyCells: { onlyReads: true },
  summarize: { onlyReads: true },
  validate: { onlyReads: true, endsWorker: true },
};

export type JobName = keyof typeof JOBS;
type Definition<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type JobInput<Name extends JobName> = Parameters<Definition<Name>>[0];
export type JobReport<Name extends JobName> =
  Definition<Name> extends JobDefinition<never, infer Report, unknown> ? Report : never;
export type JobResult<Name extends JobName> =
  ReturnType<Definition<Name>> extends Generator<unknown, infer Result, never>
    ? Result
    : Awaited<ReturnType<Definition<Name>>>;
