// `import … from 'xylem/node'`: all of `xylem`, and what needs files.

export * from '../core';
export type {
  AppliedSchema,
  NamedSchema,
  SchemaLanguage,
  Validation,
  Verdict,
} from '../core/diagnostics/validation';
export { FileError, type FileErrorKind } from './file-error';
export { fromFile, type FileReference, type FileSource } from './resources/file-source';
export { localFiles } from './resources/query-environment';
export type { ValidateOptions } from './schemas/options';
export { validate } from './validate-source';
