import type { ReadOptions } from '../source/source';

export interface PullOptions extends ReadOptions {
  /** Go on after an error, instead of throwing it. Default false. */
  readonly recover?: boolean;
  /** Leave out text that is all white space. Default false. */
  readonly skipWhitespace?: boolean;
  /** Default true. */
  readonly skipComments?: boolean;
  /** Leave out all that stands before and after the root element. Default true. */
  readonly skipProlog?: boolean;
  /** Longer text and CDATA come in blocks. In UTF-16 units; 0 for no limit. Default 16,384. */
  readonly maxTextLength?: number;
  /** A longer reference in text is an error. 0 for no limit. Default 16,384. */
  readonly maxReferenceLength?: number;
  /** A longer comment is an error, unless it is skipped. 0 for no limit. Default 16,384. */
  readonly maxCommentLength?: number;
}

const DEFAULT_MAX_LENGTH = 16_384;

function orNoLimit(length = DEFAULT_MAX_LENGTH): number {
  if (length === Infinity || (Number.isInteger(length) && length >= 0)) return length || Infinity;
  throw new RangeError(`A maximum length cannot be ${length}`);
}

/** The options with their defaults filled in. */
export type PullSettings = Required<Omit<PullOptions, keyof ReadOptions>>;

export function settingsOf(options: PullOptions): PullSettings {
  return {
    recover: options.recover ?? false,
    skipWhitespace: options.skipWhitespace ?? false,
    skipComments: options.skipComments ?? true,
    skipProlog: options.skipProlog ?? true,
    maxTextLength: orNoLimit(options.maxTextLength),
    maxReferenceLength: orNoLimit(options.maxReferenceLength),
    maxCommentLength: orNoLimit(options.maxCommentLength),
  };
}
