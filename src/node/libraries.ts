import { isAscii } from 'node:buffer';
import type * as ChildProcess from 'node:child_process';
import { createRequire } from 'node:module';
import type * as Xattr from '@napi-rs/xattr';
import type * as Chardet from 'chardet';
import type * as EditorConfig from 'editorconfig';
import type * as Minizlib from 'minizlib';
import type { Codecs } from '../core/encoding/codecs';

// Most files are plain UTF-8 and need none of these, which take longer to load than such a file
// takes to check. Jobs are synchronous, so `import()` cannot serve.
function lazy(name: string): () => unknown {
  let library: unknown;
  return () => (library ??= createRequire(import.meta.url)(name) as unknown);
}

const chardet = lazy('chardet') as () => typeof Chardet;
export const editorconfig = lazy('editorconfig') as () => typeof EditorConfig;
export const minizlib = lazy('minizlib') as () => typeof Minizlib;
export const xattr = lazy('@napi-rs/xattr') as () => typeof Xattr;
export const childProcess = lazy('node:child_process') as () => typeof ChildProcess;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export const codecs: Codecs = {
  rank: (sample) => chardet().analyse(sample),
  isAscii,
};
