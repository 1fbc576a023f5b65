// What an XPath query may use on Node: regular local files, for doc() and its like, and the heap's size.

import { readdirSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FileAccess } from '../../core/api/source/source';
import { DocumentReader } from '../../core/content/document-reader';
import { drain } from '../../core/encoding/stored-chunks';
import type { Job } from '../../core/job';
import type { ParseOptions } from '../../core/scan/options';
import { type ByteSource, memorySource, readBytes } from '../../core/text/byte-source';
import { escapeRegex } from '../../core/text/regex';
import type { QueryEnvironment, Resources } from '../../core/xpath/context';
import { causeOf, FileError, ifPossible } from '../file-error';
import { indexInput } from '../jobs/index-input';
import { changedError, descriptorSource } from './disk-file';
import { localLoader, localPaths } from './external-loader';
import { IN_MEMORY_BYTES } from './file-resource';
import { isSameStamp, stampOf } from './file-stamp';
import { type Input, openInput } from './input';
import { streamResource } from './open-resource';

const MEGABYTE = 1024 * 1024;
/** A string of JavaScript holds little more. */
const MAX_TEXT_MEGABYTES = 500;
/** The most that V8 sets aside for new objects, which counts toward its limit but holds no results. */
const YOUNG_HEAP_BYTES = 192 * MEGABYTE;
/** The rest of the heap is for what is made between two checks, such as a long list that grows. */
const USABLE_SHARE = 0.75;

type ReadingOptions = Pick<ParseOptions, 'limits' | 'externalEntities'>;

/**
 * For queries on the file at `path`, whose relative addresses start from it; with no file, from the
 * working folder. Close it once the results have been read.
 */
export function queryEnvironment(
  path: string | undefined,
  options: ReadingOptions = {},
): QueryEnvironment {
  return environmentOf(path, new LocalResources(path, options, detachedSource));
}

/**
 * Lets a query read local files with `doc()`, `collection()`, `unparsed-text()` and `json-doc()`. Give
 * it as the option `files`, and only for expressions that you trust.
 */
export const localFiles: FileAccess = {
  kind: 'local',
  // The library's results can be read at any later time, so its documents are held in memory.
  open: (path, options) => environmentOf(path, new LocalResources(path, options, copyOf)),
};

function environmentOf(path: string | undefined, resources: LocalResources): QueryEnvironment {
  // The working folder may have been deleted.
  const uri = ifPossible(() => pathToFileURL(path ?? `.${sep}`).href);
  return { uri, resources, isShortOfMemory, close: () => resources.close() };
}

export function isShortOfMemory(): boolean {
  const heap = process.getBuiltinModule('node:v8').getHeapStatistics();
  const limit = Math.max(heap.heap_size_limit - YOUNG_HEAP_BYTES, heap.heap_size_limit / 3);
  return heap.used_heap_size > USABLE_SHARE * limit;
}

class LocalResources implements Resources {
  readonly parseOptions: ParseOptions;
  private readonly options: ReadingOptions;
  readonly #openInputs = new Set<Input>();

  /** `detach` gives a document's text in a form that lets its file be closed, if it can. */
  constructor(
    path: string | undefined,
    { limits, externalEntities }: ReadingOptions,
    private readonly detach: (input: Input, path: string) => ByteSource | undefined,
  ) {
    this.options = { limits, externalEntities };
    this.parseOptions = { ...this.options, loadExternal: localLoader(path) };
  }

  canonical(uri: string): string {
    const [address, query] = splitQuery(uri);
    const path = localPaths(address)?.[0];
    return path === undefined ? uri : pathToFileURL(path).href + query;
  }

  document(uri: string, finish: <Result>(job: Job<Result>) => Result): DocumentReader {
    return withReason(() => {
      const path = regularFileAt(uri);
      const input = openInput({ path });
      try {
        const { reader, findings } = finish(indexInput(input, this.options, 1));
        const error = findings.diagnostics.find(({ severity }) => severity === 'error');
        if (error) throw new Error(`${path}:${error.line}:${error.column}: ${error.message}`);
        if (findings.errorCount > 0) throw new Error(`${path} is not well-formed`);
        const source = this.detach(input, path);
        if (source) return new DocumentReader(reader.index, source);
        this.#openInputs.add(input);
        return reader;
      } finally {
        if (!this.#openInputs.has(input)) input.close();
      }
    });
  }

  bytes(uri: string): { bytes: Uint8Array } {
    return withReason(() => {
      const path = regularFileAt(uri);
      const resource = streamResource(path, path);
      try {
        const parts: Buffer[] = [];
        let size = 0;
        for (const chunk of drain(resource.open())) {
          if ((size += chunk.length) > MAX_TEXT_MEGABYTES * MEGABYTE)
            throw new Error(`it is larger than ${MAX_TEXT_MEGABYTES} MB, the limit for a text`);
          parts.push(Buffer.from(chunk));
        }
        return { bytes: Buffer.concat(parts) };
      } finally {
        resource.close();
      }
    });
  }

  /** The XML files in a folder. `folder?select=*.svg;recurse=yes` chooses others, as in Saxon. */
  collection(uri: string | undefined): string[] {
    if (uri === undefined) throw new Error('there is none; name a folder, as in collection(".")');
    return withReason(() => {
      const [address, query] = splitQuery(uri);
      const { names, isRecursive } = selectionOf(query);
      const top = pathAt(address);
      const stats = statSync(top, { throwIfNoEntry: false });
      if (!stats) throw new Error(`there is no folder ${top}`);
      if (!stats.isDirectory()) throw new Error('it is not a folder; read one file with doc()');
      const paths: string[] = [];
      const folders = [top];
      // Links to folders are not followed, since they may form a loop.
      for (const folder of folders) {
        for (const entry of readdirSync(folder, { withFileTypes: true })) {
          const path = join(folder, entry.name);
          if (entry.name.startsWith('.')) continue;
          if (entry.isDirectory() && isRecursive) folders.push(path);
          else if (names.test(entry.name) && ifPossible(() => statSync(path))?.isFile())
            paths.push(path);
        }
      }
      return paths.sort().map((path) => pathToFileURL(path).href);
    });
  }

  close(): void {
    for (const input of this.#openInputs) input.close();
    this.#openInputs.clear();
  }
}

/** Reduces the error of a file to the reason, which ends a sentence that names the file already. */
function withReason<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FileError) && !(error instanceof Error && 'syscall' in error))
      throw error;
    const [, reason] = causeOf(error.cause ?? error);
    throw new Error(reason.replace(/^Cannot read .*?: |\.$/g, ''), { cause: error });
  }
}

function splitQuery(uri: string): [address: string, query: string] {
  const at = uri.indexOf('?');
  return at < 0 ? [uri, ''] : [uri.slice(0, at), uri.slice(at)];
}

function pathAt(uri: string): string {
  const path = localPaths(uri)?.[0];
  if (path !== undefined) return resolve(path);
  throw new Error('it is not the address of a local file, and nothing is ever fetched');
}

/** Opening a pipe or a device could wait for ever. */
function regularFileAt(uri: string): string {
  if (uri.includes('?') && localPaths(uri)) throw new Error('write a "?" in a name as %3F');
  const path = pathAt(uri);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error(`there is no file ${path}`);
  if (stats.isDirectory()) throw new Error('it is a folder, which collection() reads');
  // This name stands for standard input even where that is redirected from a file.
  if (!stats.isFile() || path === '/dev/stdin')
    throw new Error('it is a device or a pipe, not a regular file');
  return path;
}

function selectionOf(query: string): { names: RegExp; isRecursive: boolean } {
  let names = /\.xml(?:\.gz)?$/i;
  let isRecursive = false;
  for (const parameter of query.slice(1).match(/[^;&]+/g) ?? []) {
    if (parameter.startsWith('select=')) {
      const wildcard = escapeRegex(decodeURIComponent(parameter.slice('select='.length)));
      const pattern = wildcard.replace(/(?:\\\*)+/g, '.*').replaceAll('\\?', '.');
      names = new RegExp(`^${pattern}$`, 'su');
    } else if (/^recurse=(?:yes|no)$/.test(parameter)) isRecursive = parameter.endsWith('yes');
    else throw new Error(`"${parameter}" is not known; write ?select=*.xml;recurse=yes`);
  }
  return { names, isRecursive };
}

function copyOf({ source }: Input): ByteSource {
  return memorySource(readBytes(source, 0, source.size));
}

/**
 * The input's text, without a file that stays open: a collection may have more files than a process
 * can open. Undefined for a large text that had to be unpacked or decoded.
 */
function detachedSource(input: Input, path: string): ByteSource | undefined {
  const { source, resource } = input;
  if (!resource.isDirect || input.form.encoding !== 'UTF-8')
    return source.size > IN_MEMORY_BYTES ? undefined : copyOf(input);
  const stamp = resource.file?.stamp;
  const file = descriptorSource(() => undefined, source.size, path);
  return {
    size: file.size,
    read(target, offset) {
      if (!isSameStamp(stamp, stampOf(path))) throw changedError(path);
      return file.read(target, offset);
    },
  };
}
