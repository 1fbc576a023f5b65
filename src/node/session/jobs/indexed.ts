import { DocumentReader } from '../../../core/content/document-reader';
import { NodeIndex, type IndexUpdate } from '../../../core/index/node-index';
import { attachInput, type Input } from '../../resources/input';
import type { ParseRequest } from './parse-job';

/** A document that has been read. Its index is in shared memory, so it is not copied. */
export interface IndexedRequest extends ParseRequest {
  readonly snapshot: IndexUpdate;
}

export function attachIndexed(request: IndexedRequest): { input: Input; reader: DocumentReader } {
  const input = attachInput(request.descriptor);
  const index = new NodeIndex();
  index.apply(request.snapshot);
  return { input, reader: new DocumentReader(index, input.source) };
}
