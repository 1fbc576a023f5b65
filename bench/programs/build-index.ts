// Builds a file's index and hands it to a reader, as the app's worker and main process do.
import { fstatSync, openSync, readSync } from 'node:fs';
import { chunksOf, type ByteSource } from '../../src/core/collections/byte-source';
import { IndexBuilder } from '../../src/core/tree/index-builder';
import { NodeIndex } from '../../src/core/tree/node-index';

const file = openSync(process.argv[2], 'r');
const source: ByteSource = {
  size: fstatSync(file).size,
  read: (target, offset) => readSync(file, target, 0, target.length, offset),
};

const builder = new IndexBuilder();
for (const chunk of chunksOf(source)) builder.write(chunk);
const { errorCount } = builder.end();

const index = new NodeIndex();
index.apply(builder.takeUpdate());
process.exitCode = errorCount === 0 && index.complete && index.elementCount > 0 ? 0 : 1;
