import type { Job } from '../../../core/job';
import { exportDocument, type ExportOptions } from '../../save/export';
import { FileError } from '../../file-error';
import { attachInput } from '../../resources/input';
import { parseOptionsOf, type ParseRequest } from './parse-job';

const NOTES_SHOWN = 3;

export interface ExportRequest extends ParseRequest {
  readonly path: string;
  readonly options: Omit<ExportOptions, 'parse'>;
}

/** Writes a formatted copy, and returns what the user should know about it. */
export function* exportJob(request: ExportRequest): Job<string[]> {
  const { descriptor, path, options, settings } = request;
  const input = attachInput(descriptor);
  const parse = parseOptionsOf(input, settings);
  const result = yield* exportDocument(input, { path }, { ...options, parse });
  const { findings, notes, written } = result;
  if (!written) {
    const reason = `${input.name} cannot be read to its end. Problems says why.`;
    throw new FileError('content', `Nothing was exported: ${reason}`);
  }
  const lines = notes.slice(0, NOTES_SHOWN).map(({ line, message }) => `Line ${line}: ${message}`);
  if (notes.length > NOTES_SHOWN) lines.push(`${notes.length - NOTES_SHOWN} more like these.`);
  if (findings.errorCount > 0) lines.unshift('The copy has the same errors as the document.');
  return lines;
}
