import type { Findings } from '../diagnostics/diagnostic';
import { Scanner } from '../scan/scanner';
import { drive, driveAsync, type SourceConsumer } from './source/drive';
import type { AsyncSource, NamedSource, ReadOptions, Source } from './source/source';
import { XmlError } from './xml-error';

export interface StrictOptions extends ReadOptions {
  /** Work on what recovery makes of a broken document, instead of throwing its first error. */
  readonly recover?: boolean;
}

const checking: SourceConsumer<Findings> = function* (feeder) {
  const scanner = new Scanner(feeder.parseOptions);
  for (;;) {
    while (scanner.scan());
    if (scanner.isDone) return scanner.findings();
    if (!feeder.feed(scanner)) yield;
  }
};

function onThreads(source: Source | AsyncSource, options: ReadOptions): Findings | undefined {
  return (Object(source) as Partial<NamedSource>).checkOnThreads?.(options);
}

/** Every fault in a document, found in constant memory. */
export function check(source: Source, options: ReadOptions = {}): Findings {
  return onThreads(source, options) ?? drive(source, options, checking);
}

export async function checkAsync(
  source: Source | AsyncSource,
  options: ReadOptions = {},
): Promise<Findings> {
  return onThreads(source, options) ?? driveAsync(source, options, checking);
}

export function throwFirstError(findings: Findings, name: string, options: StrictOptions): void {
  if (findings.errorCount === 0 || options.recover) return;
  const first = findings.diagnostics.find(({ severity }) => severity === 'error');
  throw first ? new XmlError(first, name) : new Error(`${name} is not well-formed`);
}
