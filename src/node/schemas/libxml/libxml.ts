import type { LibXml2 } from 'libxml2-wasm/lib/libxml2raw.mjs';
import { VirtualFiles } from '../virtual-files';
import { Memory, outOfMemory, type Pointer } from './memory';
import { LibxmlTree } from './tree';

// The package's own wrapper drops an error's code and node, and works out a path for each error in
// quadratic time. So this calls its WebAssembly module, which has no files and no network.

export interface LibxmlError {
  readonly code: number;
  readonly isFatal: boolean;
  readonly message: string;
  /** The key of a virtual file. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The names and values that the message quotes. */
  readonly details: readonly string[];
  readonly node: Pointer;
}

export interface CallOutcome {
  /** What the call returned: a pointer or a status. */
  readonly result: number;
  readonly errors: readonly LibxmlError[];
}

/** Past this many from one call, errors are dropped. */
export const MAX_ERRORS = 100_000;

const ERROR = {
  domain: 0,
  code: 4,
  message: 8,
  level: 12,
  file: 16,
  line: 20,
  column: 40,
  node: 48,
} as const;
const ERROR_DETAILS = [24, 28, 32];
const LEVEL = { error: 2, fatal: 3 } as const;
const NO_MEMORY = 2;
/** Our own parser has judged namespaces. libxml2 also objects to a name that is not a proper URI. */
const NAMESPACE_DOMAIN = 3;
/** `nbErrors` in the parser's context. The parser falls silent when it reaches 100. */
const PARSER_ERROR_COUNT = 476;

export const PARSE = {
  /**
   * NOENT, COMPACT, HUGE, IGNORE_ENC and BIG_LINES. Our own parser has applied the limits. NONET would
   * refuse a remote address before asking for a virtual file, which may be a catalog's copy of it.
   */
  schema: 0x2 | 0x10000 | 0x80000 | 0x200000 | 0x400000,
  /** DTDLOAD and DTDATTR */
  withDtd: 0x4 | 0x8,
  validateDtd: 0x10,
} as const;

const CALLS = {
  XSD: {
    newParser: '_xmlSchemaNewDocParserCtxt',
    onParserError: '_xmlSchemaSetParserStructuredErrors',
    parse: '_xmlSchemaParse',
    freeParser: '_xmlSchemaFreeParserCtxt',
    newValidator: '_xmlSchemaNewValidCtxt',
    onError: '_xmlSchemaSetValidStructuredErrors',
    validate: '_xmlSchemaValidateDoc',
    freeValidator: '_xmlSchemaFreeValidCtxt',
  },
  'RELAX NG': {
    newParser: '_xmlRelaxNGNewDocParserCtxt',
    onParserError: '_xmlRelaxNGSetParserStructuredErrors',
    parse: '_xmlRelaxNGParse',
    freeParser: '_xmlRelaxNGFreeParserCtxt',
    newValidator: '_xmlRelaxNGNewValidCtxt',
    onError: '_xmlRelaxNGSetValidStructuredErrors',
    validate: '_xmlRelaxNGValidateDoc',
    freeValidator: '_xmlRelaxNGFreeValidCtxt',
  },
} as const;

export type CompiledLanguage = keyof typeof CALLS;

let lastStart: Promise<unknown> = Promise.resolve();

/**
 * A few messages bypass the error handler, for the console that the module binds as it starts.
 * They quote the document, and must not reach a terminal. Starts take turns, or one would put back
 * the other's stand-in.
 */
function withoutConsole(start: () => Promise<LibXml2>): Promise<LibXml2> {
  const started = lastStart.then(() => {
    const { error } = console;
    console.error = () => undefined;
    return start().finally(() => (console.error = error));
  });
  lastStart = started.catch(() => undefined);
  return started;
}

/** One instance of libxml2. Compiled schemas live as long as it does. */
export class Libxml {
  readonly memory: Memory;
  readonly tree: LibxmlTree;
  private readonly onError: Pointer;
  private errors: LibxmlError[] = [];
  private virtualFiles = new VirtualFiles();

  private constructor(readonly api: LibXml2) {
    this.memory = new Memory(api);
    this.tree = new LibxmlTree(this.memory);
    api._xmlInitParser();
    this.onError = api.addFunction(this.keepError.bind(this), 'vii');
    this.serveVirtualFiles();
  }

  static async load(): Promise<Libxml> {
    const { default: instantiate } = await import('libxml2-wasm/lib/libxml2raw.mjs');
    return new Libxml(await withoutConsole(instantiate));
  }

  /** The result is a document, for `tree.free`; 0 if it is not well-formed. */
  parse(virtualFiles: VirtualFiles, key: string, options: number): CallOutcome {
    const { api, memory } = this;
    const bytes = virtualFiles.open(key);
    const copies = [bytes, key, 'UTF-8'].map((content) => memory.copy(content));
    const [buffer, url, encoding] = copies;
    const context = api._xmlNewParserCtxt();
    api._xmlCtxtSetErrorHandler(context, this.onError, context);
    const outcome = this.collect(virtualFiles, () =>
      api._xmlCtxtReadMemory(context, buffer, bytes.length, url, encoding, options),
    );
    api._xmlFreeParserCtxt(context);
    for (const copy of copies) api._free(copy);
    return outcome;
  }

  /** The result is a schema; 0 if it has errors. */
  compile(language: CompiledLanguage, virtualFiles: VirtualFiles, key: string): CallOutcome {
    const { api } = this;
    const calls = CALLS[language];
    const parsed = this.parse(virtualFiles, key, PARSE.schema);
    if (parsed.result === 0) return parsed;
    const context = api[calls.newParser](parsed.result);
    api[calls.onParserError](context, this.onError, 0);
    const outcome = this.collect(virtualFiles, () => api[calls.parse](context));
    api[calls.freeParser](context);
    if (outcome.result === 0) this.tree.free(parsed.result);
    return outcome;
  }

  /** The result is 0 for valid, above 0 for invalid, and below 0 where libxml2 gave up. */
  validate(language: CompiledLanguage, schema: Pointer, document: Pointer): CallOutcome {
    const { api } = this;
    const calls = CALLS[language];
    const context = api[calls.newValidator](schema);
    api[calls.onError](context, this.onError, 0);
    const outcome = this.collect(new VirtualFiles(), () => api[calls.validate](context, document));
    api[calls.freeValidator](context);
    return outcome;
  }

  private collect(virtualFiles: VirtualFiles, call: () => number): CallOutcome {
    this.virtualFiles = virtualFiles;
    const errors: LibxmlError[] = (this.errors = []);
    const result = call();
    if (errors.some(({ code }) => code === NO_MEMORY)) throw outOfMemory();
    return { result, errors };
  }

  private keepError(parser: Pointer, error: Pointer): void {
    const { memory } = this;
    const level = memory.word(error, ERROR.level);
    const isFull = this.errors.length >= MAX_ERRORS;
    if (level < LEVEL.error || (isFull && level < LEVEL.fatal)) return;
    if (parser !== 0 && !isFull && memory.short(parser, PARSER_ERROR_COUNT) === 1) {
      memory.setShort(parser, PARSER_ERROR_COUNT, 0);
    }
    if (memory.word(error, ERROR.domain) === NAMESPACE_DOMAIN) return;
    this.errors.push({
      code: memory.word(error, ERROR.code),
      isFatal: level === LEVEL.fatal,
      message: memory.string(error, ERROR.message).trim(),
      file: memory.string(error, ERROR.file),
      line: memory.word(error, ERROR.line),
      column: memory.word(error, ERROR.column),
      details: ERROR_DETAILS.map((offset) => memory.string(error, offset)),
      node: memory.word(error, ERROR.node),
    });
  }

  private serveVirtualFiles(): void {
    const { api } = this;
    const unread = new Map<number, Buffer>();
    let lastHandle = 0;
    const open = (name: Pointer): number => {
      unread.set(++lastHandle, this.virtualFiles.open(api.UTF8ToString(name)));
      return lastHandle;
    };
    const read = (handle: number, target: Pointer, size: number): number => {
      const rest = unread.get(handle) ?? Buffer.alloc(0);
      unread.set(handle, rest.subarray(size));
      return rest.copy(api.HEAPU8, target, 0, size);
    };
    api._xmlRegisterInputCallbacks(
      api.addFunction(() => 1, 'ii'),
      api.addFunction(open, 'ii'),
      api.addFunction(read, 'iiii'),
      api.addFunction((handle: number) => (unread.delete(handle) ? 0 : -1), 'ii'),
    );
  }
}
