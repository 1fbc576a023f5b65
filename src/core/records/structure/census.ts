import { declaredPrefix, type Name } from '../../content/names';
import { textStart } from '../../text/unicode/shorten';
import type { TextRole } from '../../content/events';
import type { Shape } from './shape';
import { Survey } from './survey';
import type { Value } from '../../content/text';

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

interface Samples {
  tried: number;
  readonly values: string[];
}

function addSample({ values }: Samples, text: string): void {
  const sample = sampleOf(text);
  if (sample !== '' && !values.includes(sample)) values.push(sample);
}

/** A survey that also counts, and takes samples. */
export class Census extends Survey {
  /** The document itself is visited first, and is no element. */
  elements = -1;
  attributes = 0;
  deepest = 0;
  unlistedNamespaces = 0;
  readonly namespaces = new Map<string, NamespaceSummary>();
  /** By the shape's id. */
  readonly samples: (Samples | undefined)[] = [];
  private isInRun = false;
  /** The start of the present run of text, which may come in pieces, and the samples that want it. */
  private run = '';
  private runSamples: Samples | undefined;

  constructor() {
    super({ measuresContent: true });
  }

  override start(name: Name, ordinal: number, offset: number): void {
    this.endRun();
    this.elements++;
    if (this.depth > this.deepest) this.deepest = this.depth;
    super.start(name, ordinal, offset);
  }

  override end(role: TextRole, endOffset: number): void {
    this.endRun();
    super.end(role, endOffset);
  }

  protected override onAttribute(shape: Shape, key: string, value: Value): void {
    if (isDeclaration(key)) this.declare(declaredPrefix(key.slice(1)) ?? '', value.toString());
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
    const samples = (this.samples[shape.id] ??= { tried: 0, values: [] });
    const hasEnough = samples.values.length === MAX_SAMPLES || samples.tried++ >= MAX_SAMPLED_COUNT;
    return hasEnough ? undefined : samples;
  }

  private declare(prefix: string, uri: string): void {
    if (uri === '') return;
    const known = this.namespaces.get(`${prefix} ${uri}`);
    if (known) known.count++;
    else if (this.namespaces.size === MAX_NAMESPACES) this.unlistedNamespaces++;
    else this.namespaces.set(`${prefix} ${uri}`, { prefix, uri, count: 1 });
  }
}
