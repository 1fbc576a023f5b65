import { NameTable } from '../collections/name-table';
import type { Fault } from '../diagnostics/fault';
import { type Dtd, emptyDtd } from './dtd/dtd';
import { type ContentScanner, EntityChecker } from './dtd/entity-checker';
import { ExternalReader } from './dtd/external';
import { NEEDS_HISTORY } from './input';
import { adoptBindings } from './kernel/bindings';
import { Kernel } from './kernel/kernel';
import {
  ENTRY_SIZE,
  INDENT,
  LEVEL_SIZE,
  MAX_CACHED_NAMES,
  MAX_NOTED_NAMES,
  NO_INDENT,
  RECORD_SIZE,
  SPACE_BEFORE,
  WATCH_ALIGNMENT,
} from './kernel/layout';
import { NameCache } from './name-cache';
import { NamespaceScope } from './namespace-scope';
import { frameAt, OpenElements } from './open-elements';
import { DEFAULT_LIMITS, type Limits, type ParseOptions } from './options';
import { CauseFinder } from './recovery/causes/cause-finder';
import { OutsideRoot } from './recovery/outside-root';
import type { Cut } from './recovery/truncation';
import { LOOKBEHIND_BYTES, ScanWindow, WINDOW_PADDING } from './scan-window';
import type { OuterLevels } from './segments/outer-levels';
import { BATCH_TOKENS, Tape } from './tape';
import { END_TAG, KIND_MASK, START_TAG, TEXT } from './token-kinds';

export interface ScanOptions extends ParseOptions {
  /** Stop at the first error, and deliver no token from the construct that has it. */
  readonly strict?: boolean;
  /**
   * Read a piece of content rather than a document, with these declarations. It needs no root,
   * and its prefixes may be bound outside it.
   */
  readonly fragmentOf?: Dtd;
  /** The fragment is a stretch of a document, and is to be read as it would be there. */
  readonly isSegment?: boolean;
  /** Names that keep the numbers that they have in this list. */
  readonly names?: readonly string[];
  /** The checker of the document that a fragment belongs to. */
  readonly entities?: EntityChecker;
  /** Leave everything to the careful path, which must give the same results. */
  readonly withoutKernel?: boolean;
  /** Receives where each unclosed element was meant to end, by the offset of its start. */
  readonly meantEnds?: Map<number, MeantEnd>;
  /** Receives each element that recovery ends. */
  readonly unclosed?: Unclosed[];
}

export interface Unclosed {
  /** The offset of its start tag. */
  readonly start: number;
  /** The place in the present batch of the END_TAG that recovery supplied. */
  readonly token: number;
}

export interface MeantEnd {
  readonly offset: number;
  /** Whether text that stands just before that place is the element's, and not its parent's. */
  readonly holdsText: boolean;
}

/** The stack's room is set aside up front, which costs address space but no memory. */
const DEEPEST_POSSIBLE = 4_000_000;

function limitsOf({ limits = {} }: ParseOptions): Limits {
  return {
    maxDepth: Math.min(limits.maxDepth ?? DEFAULT_LIMITS.maxDepth, DEEPEST_POSSIBLE),
    maxNameLength: limits.maxNameLength ?? DEFAULT_LIMITS.maxNameLength,
    maxEntityExpansion: limits.maxEntityExpansion ?? DEFAULT_LIMITS.maxEntityExpansion,
    maxDiagnostics: limits.maxDiagnostics ?? DEFAULT_LIMITS.maxDiagnostics,
  };
}

/**
 * What the careful path's readers share. Any read from `window` may throw NEED_MORE, so a reader
 * does all its reading before it changes anything but `faults` and the two counters below.
 */
export class ScanState {
  readonly limits: Limits;
  readonly kernel: Kernel;
  readonly window: ScanWindow;
  readonly tape: Tape;
  readonly levels: number;
  readonly names: NameTable;
  readonly cache: NameCache;
  readonly elements: OpenElements;
  readonly scope: NamespaceScope;
  readonly external: ExternalReader;
  /** Undefined in a fragment. */
  readonly outside: OutsideRoot | undefined;
  /** Undefined in a fragment. */
  readonly causes: CauseFinder | undefined;
  /** True for the text of an entity, and the like; not for a segment. */
  readonly isFragment: boolean;
  /** In a segment, what stands in for the elements around it. */
  outerLevels: OuterLevels | undefined;
  dtd: Dtd;
  entities: EntityChecker;

  /** Found in the construct being read. */
  readonly faults: Fault[] = [];
  expandedBytes = 0;
  searchedBytes = 0;

  /** Each is reported at its first use only, since one declaration mends them all. */
  readonly unboundPrefixes = new Set<string>();
  /** Offsets of end tags further on that an earlier fault has already explained. */
  readonly excusedEndTags = new Set<number>();
  /** Closing marks such as "]]>" that are known not to occur in the rest of the file. */
  readonly absentMarks = new Set<string>();
  /** The first few names that went without an end tag, which tell HTML from XML. */
  readonly unclosedNames = new Set<string>();
  misalignedEndTags = 0;
  lastStrayEnd = -1;
  /** The construct that the end of the file interrupted. */
  cut: Cut | undefined;

  constructor(
    readonly options: ScanOptions,
    private readonly scanEntity: (state: ScanState) => ContentScanner,
  ) {
    this.limits = limitsOf(options);
    this.names = new NameTable(options.names);
    this.isFragment = options.fragmentOf !== undefined && !options.isSegment;
    const { maxDepth } = this.limits;
    const tapeAddress = frameAt(maxDepth + 2);
    // One construct can end every open element, and each of those takes a token.
    this.levels = tapeAddress + (BATCH_TOKENS + maxDepth + 8) * RECORD_SIZE;
    const cacheAddress =
      Math.ceil((this.levels + (maxDepth + 2) * LEVEL_SIZE) / ENTRY_SIZE) * ENTRY_SIZE;
    // Entities nest, so many scanners of fragments can be alive at once.
    const cachedNames = this.isFragment ? MAX_CACHED_NAMES : MAX_NOTED_NAMES;
    const windowAddress = cacheAddress + NameCache.bytesFor(cachedNames) + WINDOW_PADDING;
    this.kernel = Kernel.take(windowAddress + WINDOW_PADDING);
    this.kernel.setInt(WATCH_ALIGNMENT, 1);
    this.window = new ScanWindow(this.kernel, windowAddress);
    this.tape = new Tape(this.kernel, tapeAddress);
    this.cache = new NameCache(this.kernel, this.window, cacheAddress, cachedNames);
    this.elements = new OpenElements(this.kernel, this.window, this.names, maxDepth);
    this.scope = new NamespaceScope((prefix, bound) =>
      this.cache.setBound(prefix, bound || this.unboundPrefixes.has(prefix)),
    );
    this.external = new ExternalReader(options.loadExternal, options.externalEntities);
    this.outside = options.fragmentOf ? undefined : new OutsideRoot(this);
    this.causes = this.outside && new CauseFinder(this, this.outside);
    this.dtd = options.fragmentOf ?? { ...emptyDtd(), isMicroXml: options.microxml ?? false };
    this.entities = options.entities ?? this.checkerFor(this.dtd);
  }

  checkerFor(dtd: Dtd): EntityChecker {
    const external = this.options.externalEntities ? this.external : undefined;
    return new EntityChecker(dtd, external, this.scanEntity(this));
  }

  /** Forgets the last segment, apart from its names. */
  startSegment(outerLevels: OuterLevels): void {
    const { kernel } = this;
    this.outerLevels = outerLevels;
    adoptBindings(this);
    this.scope.leave(0);
    this.forgetUnboundPrefixes();
    this.elements.clear();
    this.faults.length = this.expandedBytes = this.searchedBytes = 0;
    kernel.setInt(INDENT, NO_INDENT);
    kernel.setInt(SPACE_BEFORE, 0);
  }

  forgetUnboundPrefixes(): void {
    for (const prefix of this.unboundPrefixes) this.cache.setBound(prefix, false);
    this.unboundPrefixes.clear();
  }

  /** Called before a decision that rests on more of the document than a segment knows. */
  requireHistory(): void {
    if (this.outerLevels) throw NEEDS_HISTORY;
  }

  /** The rules for what stands outside the root, while that is where the scanner is. */
  get outsideNow(): OutsideRoot | undefined {
    return this.elements.depth === 0 ? this.outside : undefined;
  }

  /** The indentation of the construct being read, or NO_INDENT. */
  get indent(): number {
    return this.kernel.int(INDENT);
  }

  /** The start of the white space before the construct at `from`. */
  gapStart(from: number): number {
    return from - this.kernel.int(SPACE_BEFORE);
  }

  /** The earliest offset that recovery may read while at `from`. */
  floor(from: number): number {
    return Math.max(0, from - LOOKBEHIND_BYTES);
  }

  /** Appends a token, and returns its end. */
  emit(type: number, from: number, to: number, nameId = 0): number {
    const { kernel } = this;
    const { base } = this.window;
    this.tape.append(type, from - base, to - base, nameId);
    const kind = type & KIND_MASK;
    if (nameId > 0 && kind !== START_TAG && kind !== END_TAG) this.elements.noteOtherUse(nameId);
    if (kind === TEXT) kernel.call.noteSpaceAtEnd(from - base, to - base);
    else if (to > from) {
      kernel.setInt(INDENT, NO_INDENT);
      kernel.setInt(SPACE_BEFORE, 0);
    }
    return to;
  }
}
