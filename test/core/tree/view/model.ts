import { memorySource } from '../../../../src/core/collections/byte-source';
import { DocumentReader } from '../../../../src/core/tree/document-reader';
import { IndexBuilder } from '../../../../src/core/tree/index-builder';
import { NodeIndex } from '../../../../src/core/tree/node-index';
import { Outline } from '../../../../src/core/tree/view/outline';
import { ProblemList } from '../../../../src/core/tree/view/problem-list';

export function modelOf(document: string | Uint8Array) {
  const bytes = typeof document === 'string' ? Buffer.from(document) : document;
  const builder = new IndexBuilder();
  builder.write(bytes);
  const problems = new ProblemList();
  problems.update(builder.end());
  const index = new NodeIndex();
  index.apply(builder.takeUpdate());
  const source = memorySource(bytes);
  return {
    source,
    index,
    problems,
    reader: new DocumentReader(index, source),
    outline: new Outline(index),
  };
}
