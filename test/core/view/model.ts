import { memorySource } from '../../../src/core/text/byte-source';
import { finish } from '../../../src/core/job';
import { DocumentReader } from '../../../src/core/content/document-reader';
import { buildIndex } from '../../../src/core/index/index-builder';
import { Outline } from '../../../src/core/view/outline';
import { ProblemList } from '../../../src/core/view/problem-list';

export function modelOf(document: string | Uint8Array) {
  const bytes = typeof document === 'string' ? Buffer.from(document) : document;
  const source = memorySource(bytes);
  const { index, findings } = finish(buildIndex(source));
  const problems = new ProblemList();
  problems.update(findings);
  return {
    source,
    index,
    problems,
    reader: new DocumentReader(index, source),
    outline: new Outline(index),
  };
}
