import { declaredPrefix, type Name } from '../content/names';
import { textStart } from '../text/unicode/shorten';
import type { TextRole } from '../content/events';
import type { Shape } from './shape';
import { Survey, type SurveyPart } from './survey';
import type { Value } from '../content/text';

export interface NamespaceSummary {
  /** '' for the default namespace. */
  readonly prefix: string;
  readonly uri: string;
  /** How often it is declared. */
  count: number;
}

const MAX_NAMESPACES = 1000;
const MAX_SAMPLES = 3;
const MAX_SAMPLE_LENGTH = 80;
/** More is read than shown, since white space may take up much of it. */
const SAMPLED_LENGTH = 16 * MAX_SAMPLE_LENGTH;
/** A path whose values hardly vary is not searched for ever. */
const MAX_SAMPLED_COUNT = 500;

function sampleOf(text: string): string {
  const start = textStart(text.trimStart(), SAMPLED_LENGTH);
  const characters = Array.from(start.replace(/[ \t\r\n]+/g, ' ').trimEnd());
  if (characters.length <= MAX_SAMPLE_LENGTH) return characters.join('');
  return `${characters.slice(0, MAX_SAMPLE_LENGTH - 1).join('')}…`;
}

export const isDeclaration = (key: string): boolean =>
  key === '@xmlns' || key.startsWith('@xmlns:');

/** The first few different values on one path. */
interface Samples {
  /** How many values were looked at. */
  tried: number;
  /** Each sample value, with what `tried` was when it was found. */
  readonly found: Map<string, number>;
}

const noSamples = (): Samples => ({ tried: 0, found: new Map() });

const isEnough = ({ tried, found }: Samples): boolean =>
  found.size === MAX_SAMPLES || tried >= MAX_SAMPLED_COUNT;

function addSample(samples: Samples, text: string): void {
  const sample = sampleOf(text);
  if (sample !== '' && !samples.found.has(sample)) samples.found.set(sample, samples.tried);
}

/** Takes what it would have found in the values that `later` has tried. */
function addLaterSamples(samples: Samples, later: Samples): void {
  for (const [sample, tried] of later.found) {
    const place = samples.tried + tried;
    const isWanted = samples.found.size < MAX_SAMPLES && place <= MAX_SAMPLED_COUNT;
    if (isWanted && !samples.found.has(sample)) samples.found.set(sample, place);
  }
  samples.tried += later.tried;
}

/**
 * The samples that one thread's earlier parts had, by path. Sampling is slow, so a part skips the
 * paths that have enough here. The main census checks that it has enough of them too.
 */
export type EarlierSamples = Map<string, Samples>;

const MAX_EARLIER_PATHS = 20_000;

interface CensusPart extends SurveyPart {
  readonly elements: number;
  readonly attributes: number;
  readonly namespaces: readonly NamespaceSummary[];
  readonly samples: readonly (Samples | undefined)[];
  /** The paths that were not sampled. */
  readonly skipped: readonly string[];
}

/** A survey that also counts, and takes samples. */
export class Census extends Survey {
  /** The document itself is visited first, and is no element. */
  elements = -1;
  attributes = 0;
  unlistedNamespaces = 0;
  readonly namespaces = new Map<string, NamespaceSummary>();
  /** By the shape's id. */
  private readonly samples: (Samples | undefined)[] = [];
  /** By the shape's id. */
  private readonly paths = ['', ''];
  private readonly skipped: string[] = [];
  private isInRun = false;
  /** The start of the present run of text, which may come in pieces, and the samples that want it. */
  private run = '';
  private runSamples: Samples | undefined;

  /** `earlier` is for the census of a part. */
  constructor(private readonly earlier?: EarlierSamples) {
    super({ measuresContent: true });
  }

  samplesOf({ id }: Shape): string[] {
    return [...(this.samples[id]?.found.keys() ?? [])];
  }

  override start(name: Name, ordinal: number, offset: number): void {
    this.endRun();
    this.elements++;
    super.start(name, ordinal, offset);
  }

  override end(role: TextRole, endOffset: number): void {
    this.endRun();
    super.end(role, endOffset);
  }

  override startPart(): void {
    super.startPart();
    this.elements = 0;
  }

  override endPart(): CensusPart | undefined {
    const { elements, attributes, samples, skipped, earlier, paths } = this;
    const part = super.endPart();
    if (!part || this.unlistedNamespaces > 0) return undefined;
    samples.forEach((own, id) => {
      if (!own || !earlier || earlier.size >= MAX_EARLIER_PATHS) return;
      if (!earlier.has(paths[id])) earlier.set(paths[id], noSamples());
      addLaterSamples(earlier.get(paths[id]) ?? noSamples(), own);
    });
    const namespaces = [...this.namespaces.values()];
    return { ...part, elements, attributes, namespaces, samples, skipped };
  }

  override canAppend(part: CensusPart): boolean {
    const hasEnough = (path: string): boolean => {
      let shape: Shape | undefined = this.root;
      for (const key of path.split('/').slice(1)) shape = shape?.members?.get(key);
      return shape !== undefined && isEnough(this.samples[shape.id] ?? noSamples());
    };
    return super.canAppend(part) && part.skipped.every(hasEnough);
  }

  override append(part: CensusPart, output: Uint8Array, ordinalShift: number): void {
    super.append(part, output, ordinalShift);
    this.elements += part.elements;
    this.attributes += part.attributes;
    for (const { prefix, uri, count } of part.namespaces) this.declare(prefix, uri, count);
  }

  protected override onMerge(shape: Shape, other: Shape, part: CensusPart): void {
    const later = part.samples[other.id];
    if (later) addLaterSamples((this.samples[shape.id] ??= noSamples()), later);
  }

  protected override onNewShape({ id, key }: Shape, parent: Shape): void {
    if (!this.earlier) return;
    const path = (this.paths[id] = `${this.paths[parent.id]}/${key}`);
    const samples = this.earlier.get(path);
    if (!samples || !isEnough(samples)) return;
    this.samples[id] = { tried: MAX_SAMPLED_COUNT, found: new Map() };
    this.skipped.push(path);
  }

  protected override onAttribute(shape: Shape, key: string, value: Value): void {
    if (isDeclaration(key)) this.declare(declaredPrefix(key.slice(1)) ?? '', value.toString(), 1);
    else {
      this.attributes++;
      const samples = this.wantingSamples(shape);
      if (samples) addSample(samples, value.toString());
    }
  }

  protected override onText(shape: Shape, value: Value, isBlank: boolean): void {
    if (!this.isInRun) {
      if (isBlank) return;
      this.isInRun = true;
      this.runSamples = this.wantingSamples(shape);
    }
    if (this.runSamples && this.run.length < SAMPLED_LENGTH) this.run += value.toString();
  }

  private endRun(): void {
    this.isInRun = false;
    if (!this.runSamples) return;
    addSample(this.runSamples, this.run);
    this.runSamples = undefined;
    this.run = '';
  }

  /** A path's samples, if it is to be tried once more. */
  private wantingSamples(shape: Shape): Samples | undefined {
    if (shape === this.unlisted) return undefined;
    const samples = (this.samples[shape.id] ??= noSamples());
    if (isEnough(samples)) return undefined;
    samples.tried++;
    return samples;
  }

  private declare(prefix: string, uri: string, count: number): void {
    if (uri === '') return;
    const known = this.namespaces.get(`${prefix} ${uri}`);
    if (known) known.count += count;
    else if (this.namespaces.size === MAX_NAMESPACES) this.unlistedNamespaces += count;
    else this.namespaces.set(`${prefix} ${uri}`, { prefix, uri, count });
  }
}
