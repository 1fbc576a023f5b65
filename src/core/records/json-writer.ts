import type { AppendableSource } from '../text/byte-buffer';
import type { ByteSink } from '../text/byte-source';
import { LEFT_BRACKET, LF, QUOTE } from '../text/ascii';
import type { SplittableVisitor } from '../content/parts';
import { holdsText, type Shape, unlistedShape } from './shape';
import type { Survey } from './survey';
import type { Name } from '../content/names';
import type { Value } from '../content/text';
import { JsonBuffer } from './json-buffer';
import { JsonObjects, OpenObject } from './json-objects';

export interface JsonOptions {
  /** What the outermost elements become: lines of their own, or the items of one array. */
  readonly layout: 'lines' | 'array';
  readonly indents: boolean;
}

/** Sibling elements of one name in a part. Their values lie side by side in its output. */
interface Run {
  readonly name: string;
  readonly from: number;
  count: number;
}

const UNLISTED = unlistedShape();

class Frame extends OpenObject {
  shape = UNLISTED;
  isObject = false;
  keepsText = false;
  /** Where a string is open, if one is. */
  textOut: JsonBuffer | undefined = undefined;
}

/**
 * Writes the content that a survey has read. Since the survey knows which paths repeat, and which
 * have more than text, an element takes the same form in every record.
 */
export class JsonWriter implements SplittableVisitor<readonly Run[]> {
  private readonly out: JsonBuffer;
  private readonly objects: JsonObjects;
  private readonly frames: Frame[] = [];
  private depth = 0;
  private written = 0;
  /** While a part is written: the depth and the position at which it started. */
  private partDepth = -1;
  private partFrom = 0;
  private readonly runs: Run[] = [];

  /** `shape` is that of the outermost elements that will be visited. */
  constructor(
    private readonly survey: Pick<Survey, 'withText' | 'scattered'>,
    private readonly shape: Shape,
    sink: ByteSink,
    scratch: AppendableSource,
    private readonly options: JsonOptions,
  ) {
    this.out = new JsonBuffer(scratch, sink);
    this.objects = new JsonObjects(scratch, options.indents);
  }

  start({ text: name }: Name, ordinal: number): void {
    const { objects, survey, depth } = this;
    let { shape, out } = this;
    let level: number;
    if (depth === 0) level = this.startOutermost();
    else {
      const parent = this.frames[depth - 1];
      closeString(parent);
      shape = parent.shape.members?.get(name) ?? UNLISTED;
      if (depth === this.partDepth) this.startInRun(name, parent.level);
      else out = objects.member(parent, name, shape.repeats);
      level = parent.level + (shape.repeats ? 2 : 1);
    }
    const frame = (this.frames[this.depth++] ??= new Frame(out));
    frame.shape = shape;
    frame.keepsText = holdsText(shape) && survey.withText.has(ordinal);
    frame.isObject = depth === 0 || shape.hasChildren || shape.hasAttributes;
    if (frame.isObject) objects.open(frame, out, level, survey.scattered.has(ordinal));
    else (frame.textOut = frame.out = out).byte(QUOTE);
    if (depth === 0 && shape.hasManyNames)
      objects.field(frame, '#name').append(objects.quoted(name));
  }

  attribute({ attributeStep: key }: Name, value: Value): void {
    const out = this.objects.field(this.frames[this.depth - 1], key);
    value.decode();
    out.byte(QUOTE);
    out.characters(value.bytes, value.from, value.to);
    out.byte(QUOTE);
  }

  text(value: Value): void {
    const frame = this.frames[this.depth - 1];
    if (!frame.keepsText) return;
    if (!frame.textOut) {
      frame.textOut = this.objects.member(frame, '#text', frame.shape.hasSplitText);
      frame.textOut.byte(QUOTE);
    }
    value.decode();
    frame.textOut.characters(value.bytes, value.from, value.to);
  }

  end(): void {
    const frame = this.frames[--this.depth];
    closeString(frame);
    if (frame.isObject) this.objects.close(frame);
    if (this.depth === 0 && this.options.layout === 'lines') this.out.byte(LF);
    frame.out.settle();
  }

  finish(): void {
    const { out } = this;
    if (this.options.layout === 'array') {
      if (this.written === 0) out.text('[');
      else this.objects.newLine(out, 0);
      out.text(']\n');
    }
    out.flush();
  }

  startPart(): void {
    this.out.flush();
    this.partDepth = this.depth;
    this.partFrom = this.out.position;
    // Every item of the array then follows a comma. `append` corrects that for the first.
    this.written = 1;
    // The open frames have made-up ordinals, so `keepsText` may be wrong. `canSplit` ensures that
    // it is false.
    for (const frame of this.frames) frame.keepsText = false;
  }

  endPart(): readonly Run[] {
    this.out.flush();
    return this.runs;
  }

  canSplit(): boolean {
    return this.depth === 0 || !this.frames[this.depth - 1].keepsText;
  }

  append(runs: readonly Run[], output: Uint8Array): void {
    if (this.depth > 0) {
      const parent = this.frames[this.depth - 1];
      for (const [at, { name, from, count }] of runs.entries()) {
        const { repeats } = parent.shape.members?.get(name) ?? UNLISTED;
        const values = output.subarray(from, runs.at(at + 1)?.from);
        this.objects.member(parent, name, repeats, count).json(values);
      }
    } else if (output.length > 0) {
      if (this.options.layout === 'array' && this.written++ === 0) output[0] = LEFT_BRACKET;
      this.out.json(output);
    }
  }

  /** Starts a child of the element around a part. Its key is left to the writer that appends it. */
  private startInRun(name: string, parentLevel: number): void {
    const run = this.runs.at(-1);
    if (run?.name === name) {
      run.count++;
      this.objects.nextItem(this.out, parentLevel);
    } else this.runs.push({ name, from: this.out.position - this.partFrom, count: 1 });
  }

  /** Returns the level to indent it by. */
  private startOutermost(): number {
    if (this.options.layout === 'lines') return 0;
    this.out.text(this.written++ === 0 ? '[' : ',');
    this.objects.newLine(this.out, 1);
    return 1;
  }
}

function closeString(frame: Frame): void {
  frame.textOut?.byte(QUOTE);
  frame.textOut = undefined;
}
