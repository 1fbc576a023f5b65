export { FileError, type FileErrorKind } from './file-error';
