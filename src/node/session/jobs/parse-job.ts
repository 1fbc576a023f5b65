import { dirname } from 'node:path';
import { MappingChain, type PackedMapping } from '../../../core/change/mapping';
import type { Diagnostic, Findings } from '../../../core/diagnostics/diagnostic';
import { finish, type Job } from '../../../core/job';
import type { InputFault, ParseOptions } from '../../../core/scan/options';
import { IndexBuilder } from '../../../core/index/index-builder';
import type { IndexUpdate } from '../../../core/index/node-index';
import { checksumsOf, type Checksums } from '../../resources/checksums';
import { addDependency, type FileDependencies } from '../../resources/dependencies';
import { IN_MEMORY_BYTES } from '../../resources/file-resource';
import { attachInput, type Input } from '../../resources/input';
import { parseOptionsFor } from '../../resources/parse-options';
import { rangeThreads } from '../../jobs/range-threads';
import { Resolver } from '../../schemas/catalog-loader';
import { removeLeftovers } from '../../save/temporary-names';

/** Main answers nothing while it takes a report in, so reports are small and frequent. */
const PAUSE_MS = 40;
const QUIET_AFTER_EDIT_MS = 200;
/** Each report costs a pass over the problems so far, so with many there are fewer. */
const PROBLEMS_PER_MS = 250;

/** The parse options that can cross threads. */
export interface ParseSettings extends Pick<
  ParseOptions,
  'limits' | 'microxml' | 'externalEntities'
> {
  readonly catalogs: readonly string[];
}

export function parseOptionsOf(
  input: Input,
  { catalogs, ...options }: ParseSettings,
  resolver = new Resolver({ catalogs }),
): ParseOptions {
  return parseOptionsFor(input, {
    ...options,
    loadExternal: resolver.loaderFor(input.path),
  });
}

export interface ParseRequest {
  readonly descriptor: Input['descriptor'];
  readonly settings: ParseSettings;
}

/** The index of an earlier version, read with the same settings, and the way from that to this one. */
export interface PreviousIndex {
  readonly index: IndexUpdate;
  readonly steps: readonly PackedMapping[];
}

export interface ParseReport {
  readonly update: ReturnType<IndexBuilder['takeUpdate']>;
  readonly findings: Omit<Findings, 'diagnostics'>;
  /**
   * Those that follow the first `keptDiagnostics` of the ones already reported. They are JSON, which
   * crosses threads about twice as fast as thousands of objects.
   */
  readonly newDiagnostics: string;
  readonly keptDiagnostics: number;
}

export interface ParseResult {
  /** What the decoder found. */
  readonly faults: readonly InputFault[];
  /** Given for a small file that is not edited. A large file's checksums are taken by a later job. */
  readonly checksums: Checksums | undefined;
  readonly dependencies: FileDependencies;
}

/** Builds a document's index, and publishes it as it grows. */
export function* parseJob(
  request: ParseRequest & { readonly previous?: PreviousIndex },
  report: (news: ParseReport) => void,
): Job<ParseResult> {
  const input = attachInput(request.descriptor);
  const resolver = new Resolver(request.settings);
  const { dependencies } = resolver;
  for (const path of request.settings.catalogs) addDependency(dependencies, path);
  const { previous } = request;
  const builder = new IndexBuilder(
    input.growingText(),
    parseOptionsOf(input, request.settings, resolver),
    {
      threads: rangeThreads('index', input),
      isReusable: true,
      previous: previous && { index: previous.index, mapping: new MappingChain(previous.steps) },
    },
  );
  const file = request.descriptor.edits ? undefined : input.exposed?.stored;
  const checksums = file && file.size <= IN_MEMORY_BYTES ? finish(checksumsOf(file)) : undefined;
  let reported: readonly Diagnostic[] = [];
  // The window shows the index of an edited text only once it is whole, which is mostly soon.
  let reportDueAt = previous ? performance.now() + QUIET_AFTER_EDIT_MS : 0;
  let final: Findings | undefined;

  const publish = (): void => {
    const { diagnostics: all, ...findings } = final ?? builder.findings();
    let kept = 0;
    while (kept < reported.length && reported[kept] === all[kept]) kept++;
    reported = [...all];
    report({
      update: builder.takeUpdate(),
      findings,
      newDiagnostics: JSON.stringify(all.slice(kept)),
      keptDiagnostics: kept,
    });
    reportDueAt = performance.now() + PAUSE_MS + all.length / PROBLEMS_PER_MS;
  };

  const indexing: Job<Findings | undefined> = input.withProgress(builder.run());
  try {
    let step = indexing.next();
    for (; !step.done; step = indexing.next()) {
      if (performance.now() >= reportDueAt) publish();
      yield step.value;
    }
    final = step.value;
    // After a kill in mid-save, the user opens the file again, but may never save it.
    if (file && input.path !== undefined) removeLeftovers(dirname(input.path));
    return { faults: input.faults, checksums, dependencies };
  } finally {
    indexing.return(undefined);
    // After a cancel or a read error too, so that all that was read can be browsed.
    publish();
  }
}
