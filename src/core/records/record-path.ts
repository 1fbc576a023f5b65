import { isName } from '../text/characters';
import type { TextRole } from '../content/events';
import type { SplittableVisitor } from '../content/parts';
import type { AttributeSpan } from '../content/start-tag';
import type { Name } from '../content/names';
import type { Value } from '../content/text';

/** A path that can be followed while streaming. */
export interface RecordPath {
  /** Names as they are written, or `*`, or `*:name`. */
  readonly steps: readonly string[];
  /** Whether it starts at the root. If not, it may start at any depth. */
  readonly isAbsolute: boolean;
  /** Whether a step without a prefix also matches that name with one. */
  readonly ignoresPrefixes?: boolean;
}

/** Reads `item`, `channel/item`, `//item` or `/rss/channel/*`; anything else gives undefined. */
export function parseRecordPath(text: string): RecordPath | undefined {
  const path = text.trim();
  const steps = path.replace(/^\/\/?/, '').split('/');
  const isStep = (step: string): boolean =>
    step === '*' || (!step.includes('::') && isName(step.replace(/^\*:/, '')));
  if (!steps.every(isStep)) return undefined;
  const isAbsolute = /^\/(?!\/)/.test(path);
  // As in XPath, `*/item` starts at the root.
  return { steps, isAbsolute: isAbsolute || path.startsWith('*/') };
}

function matchesStep(step: string, name: string, ignoresPrefixes = false): boolean {
  if (step === name || step === '*') return true;
  const local = step.startsWith('*:') ? step.slice(2) : ignoresPrefixes ? step : undefined;
  return local !== undefined && local === name.slice(name.indexOf(':') + 1);
}

/** Takes a whole document's events, and passes on those of the outermost elements on a path. */
export class RecordFilter<Visitor extends SplittableVisitor> implements SplittableVisitor {
  /** The open elements outside any record, after the document itself. */
  private readonly names: string[] = [];
  private depthInRecord = 0;

  constructor(
    private readonly path: RecordPath,
    readonly visitor: Visitor,
  ) {}

  start(name: Name, ordinal: number, offset: number): void {
    if (this.depthInRecord > 0 || this.isRecord(name.text)) {
      this.depthInRecord++;
      this.visitor.start(name, ordinal, offset);
    } else this.names.push(name.text);
  }

  attribute(name: Name, value: Value, span: AttributeSpan): void {
    if (this.depthInRecord > 0) this.visitor.attribute(name, value, span);
  }

  text(value: Value, isBlank: boolean): void {
    if (this.depthInRecord > 0) this.visitor.text(value, isBlank);
  }

  end(role: TextRole, offset: number): void {
    if (this.depthInRecord === 0) this.names.pop();
    else {
      this.depthInRecord--;
      this.visitor.end(role, offset);
    }
  }

  startPart(): void {
    this.visitor.startPart();
  }

  endPart(): unknown {
    return this.visitor.endPart();
  }

  canSplit(): boolean {
    return this.visitor.canSplit();
  }

  canAppend(result: unknown): boolean {
    return this.visitor.canAppend?.(result) ?? true;
  }

  append(result: unknown, output: Uint8Array, ordinalShift: number): void {
    this.visitor.append(result, output, ordinalShift);
  }

  private isRecord(name: string): boolean {
    const { steps, isAbsolute, ignoresPrefixes } = this.path;
    const { names } = this;
    const spare = names.length - steps.length;
    if (spare < 0 || (isAbsolute && spare > 0)) return false;
    if (!matchesStep(steps[steps.length - 1], name, ignoresPrefixes)) return false;
    for (let step = steps.length - 2; step >= 0; step--)
      if (!matchesStep(steps[step], names[spare + step + 1], ignoresPrefixes)) return false;
    return true;
  }
}
