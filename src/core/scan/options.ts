import { CODES } from '../diagnostics/codes';
import type { Diagnostic } from '../diagnostics/diagnostic';
import type { InputFault } from '../encoding/encoding-faults';

/** Past any of these but the last, reading stops with a `limit-exceeded` error that names it. */
export interface Limits {
  /** Elements open at once. */
  readonly maxDepth: number;
  /** Bytes in one name. */
  readonly maxNameLength: number;
  /** Bytes that entities may add, beyond ten times the size of the document read so far. */
  readonly maxEntityExpansion: number;
  /** Diagnostics listed. The rest are still counted. */
  readonly maxDiagnostics: number;
}

export const DEFAULT_LIMITS: Limits = {
  maxDepth: 100_000,
  maxNameLength: 50_000,
  maxEntityExpansion: 50_000_000,
  maxDiagnostics: 10_000,
};

export interface ExternalRequest {
  readonly systemId: string;
  readonly publicId: string | undefined;
  /** The `location` of the file that holds the reference; undefined for the document itself. */
  readonly base: string | undefined;
}

export type ExternalResult =
  | {
      /** The decoded text, without a byte order mark. */
      readonly text: string;
      readonly location: string;
      /** Set where the bytes do not fit their encoding, or the encoding is unknown. */
      readonly encodingFault?: string;
    }
  | {
      /** Why not, to end the sentence "… was not read: ": `it is a remote address`. */
      readonly refused: string;
    };

/** Reads a DTD or an external entity. The core itself never touches a file or the network. */
export type ExternalLoader = (request: ExternalRequest) => ExternalResult;

export type { InputFault };

/** The first that makes the document ill-formed, which a warning does not. */
export function firstInputError(faults: readonly InputFault[]): InputFault | undefined {
  return faults.find(({ code }) => CODES[code].severity === 'error');
}

export interface ParseOptions {
  readonly limits?: Partial<Limits>;
  /** Without a loader, no external DTD is read. */
  readonly loadExternal?: ExternalLoader;
  /**
   * Let the text of other files into the document: external general entities, and external
   * parameter entities within a declaration. Off unless the user asks.
   */
  readonly externalEntities?: boolean;
  /** Hold the document to MicroXML's rules. */
  readonly microxml?: boolean;
  /**
   * The decoder's faults, in file order. It may append to this list as it goes, as long as each
   * fault is there before its bytes are written to the scanner.
   */
  readonly inputFaults?: readonly InputFault[];
  /** Names the encoding that the input was decoded from, once its first bytes have been written. */
  readonly inputEncoding?: () => string;
  /** Called with every diagnostic as it is found, those past `maxDiagnostics` too. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

/** The options for a second pass over a document, whose faults have been reported already. */
export function rereadingOptions<Options extends ParseOptions>(options: Options): Options {
  return { ...options, onDiagnostic: undefined, limits: { ...options.limits, maxDiagnostics: 0 } };
}
