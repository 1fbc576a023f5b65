export { memorySource, type ByteSource } from './collections/byte-source';
export type { Diagnostic, Findings } from './diagnostics/diagnostic';
export { finish, type Job, type Progress } from './job';
export { check } from './parse/check';
export type { ParseOptions } from './parse/options';
