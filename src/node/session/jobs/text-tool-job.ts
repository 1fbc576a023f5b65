import type { Edit } from '../../../core/edit/edit';
import { applyInPlace, type TextTool } from '../../../core/edit/text-tools';
import type { Job } from '../../../core/job';
import type { Range } from '../../../core/content/document-reader';
import { attachIndexed, type IndexedRequest } from './indexed';

export function textToolJob(request: IndexedRequest & Range & { tool: TextTool }): Job<Edit[]> {
  const { from, to, tool } = request;
  return applyInPlace(attachIndexed(request).reader, { from, to }, tool);
}
