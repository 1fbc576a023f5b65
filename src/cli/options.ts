import { InvalidArgumentError, Option, type Command } from 'commander';
import { nearestName } from '../core/diagnostics/nearest-name';
import { ENCODINGS, findEncoding } from '../core/encoding/encodings';
import { DEFAULT_LIMITS, type Limits, type ParseOptions } from '../core/scan/options';
import type { Input } from '../node/resources/input';
import type { Resolver } from '../node/schemas/catalog-loader';

/** The flags of every command that reads XML. */
export interface ReadingFlags extends Limits {
  readonly inputEncoding?: string;
  readonly externalEntities?: boolean;
  readonly catalog?: readonly string[];
  readonly useFilesBeside?: boolean;
  readonly threads?: number;
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function examples(...lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function encodingName(label: string): string {
  const encoding = findEncoding(label);
  if (encoding) return encoding.name;
  const near = nearestName(
    label,
    ENCODINGS.map(({ name }) => name),
  );
  const hint = near ? `Did you mean ${near}?` : 'Try UTF-8, UTF-16, windows-1252 or Shift_JIS.';
  throw new InvalidArgumentError(`That encoding is not known. ${hint}`);
}

const atLeast =
  (least: number) =>
  (text: string): number => {
    const value = /^\d[\d_,]*$/.test(text) ? Number(text.replace(/\D/g, '')) : NaN;
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
  };

function limit(flags: string, description: string, standard: number, least: number): Option {
  return new Option(flags, description).default(standard).argParser(atLeast(least));
}

export function inputEncodingOption(): Option {
  const description = 'read the bytes in this encoding, whatever they declare';
  return new Option('--input-encoding <NAME>', description).argParser(encodingName);
}

export function xpathOption(): Option {
  const description = 'the version of XPath (default: 1.0 if the expression is, and otherwise 3.1)';
  return new Option('--xpath <VERSION>', description).choices(['1.0', '3.1']);
}

export function addReadingOptions(command: Command): Command {
  const { maxDepth, maxNameLength, maxEntityExpansion, maxDiagnostics } = DEFAULT_LIMITS;
  const options = [
    inputEncodingOption(),
    new Option('--external-entities', 'also read external entities, from local files'),
    new Option('--catalog <FILE>', 'look addresses up in this OASIS catalog').argParser(repeated),
    new Option(
      '--use-files-beside',
      'for an address that is not read, take a nearby file of its name',
    ),
    new Option(
      '--threads <N>',
      'use this many threads at most (default: one for each core)',
    ).argParser(atLeast(1)),
    limit('--max-depth <N>', 'elements open at once', maxDepth, 1),
    limit('--max-name-length <N>', 'bytes in one name', maxNameLength, 1),
    limit('--max-entity-expansion <N>', 'bytes that entities may add', maxEntityExpansion, 0),
    limit('--max-diagnostics <N>', 'problems listed; all are counted', maxDiagnostics, 0),
  ];
  for (const option of options) command.addOption(option.helpGroup('Reading:'));
  return command;
}

export function parseOptionsFrom(flags: ReadingFlags): ParseOptions {
  const { maxDepth, maxNameLength, maxEntityExpansion, maxDiagnostics, externalEntities } = flags;
  return {
    externalEntities,
    limits: { maxDepth, maxNameLength, maxEntityExpansion, maxDiagnostics },
  };
}

export function resolvesAddresses({ catalog, useFilesBeside }: ReadingFlags): boolean {
  return Boolean(catalog ?? useFilesBeside ?? process.env.XML_CATALOG_FILES);
}

/** The files of one command share its catalogs, which are then read once. */
const resolvers = new WeakMap<ReadingFlags, Resolver>();

/** The code for catalogs is loaded only where there are some. */
export async function readingOptions(input: Input, flags: ReadingFlags): Promise<ParseOptions> {
  const options = parseOptionsFrom(flags);
  if (!resolvesAddresses(flags)) return options;
  const { Resolver } = await import('../node/schemas/catalog-loader');
  const { catalog: catalogs, useFilesBeside } = flags;
  const resolver = resolvers.get(flags) ?? new Resolver({ catalogs, useFilesBeside });
  resolvers.set(flags, resolver);
  return { ...options, loadExternal: resolver.loaderFor(input.path) };
}
