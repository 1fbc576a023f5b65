import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { Failure } from './run.js';

/** `expected` is in the form of npm's lock file: the algorithm, a dash, and the digest in Base64. */
export async function requireChecksum(path, expected) {
  const [algorithm, digest] = expected.split('-');
  const hash = createHash(algorithm);
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  if (hash.digest('base64') !== digest)
    throw new Failure(`${basename(path)} does not have the expected checksum, so it was not used`);
}
