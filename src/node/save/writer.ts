/** Writes documents. Saving, repair, format and export all come through here. */
import { ChangeSet } from '../../core/change/change-set';
import { Mapping } from '../../core/change/mapping';
import { mappingFromOriginal } from '../../core/change/piece-table';
import type { Splice } from '../../core/diagnostics/diagnostic';
import { relabel } from '../../core/encoding/declaration';
import { Encoder, UnencodableError } from '../../core/encoding/encoder';
import { encodingNamed, type Encoding } from '../../core/encoding/encodings';
import { labelFor } from '../../core/encoding/encoding-faults';
import {
  adaptTo,
  chooseForm,
  encodeText,
  layoutMapping,
  oddCharactersOf,
  type StoredText,
  type TextForm,
} from '../../core/format/encode';
import type { RetargetOptions } from '../../core/format/retarget';
import { stage, type Job } from '../../core/job';
import { readBytes, type ByteSink, type ByteSource } from '../../core/text/byte-source';
import { startsWithByteOrderMark } from '../../core/text/position';
import { describeCharacter } from '../../core/text/unicode/describe';
import { FileError } from '../file-error';
import { declarationOf } from '../resources/edited-faults';
import { stampOf } from '../resources/file-stamp';
import type { Input } from '../resources/input';
import type { ResourceFile } from '../resources/resource';
import { Spool } from '../resources/spool';
import { Output, type OutputTarget } from './output';

const MARK_BYTES = 3;

export interface WriterOptions {
  /** By default, the document's own. */
  readonly encoding?: Encoding | undefined;
  /** Whether to start with a byte order mark, where the encoding has one. */
  readonly bom?: boolean | undefined;
  /** A save under another name takes the compression and the permissions along. */
  readonly isSave?: boolean;
}

/** Gives a sink the input's text with nothing changed but white space. */
export type LayOut<Result> = (sink: ByteSink) => Job<Result>;

/**
 * Writes an input as it now reads, with its compression and permissions, and in its own encoding
 * unless another is named. `saveConcern` says beforehand what could not be kept.
 */
export function* saveEdited(input: Input, path: string, encodingName?: string): Job<ResourceFile> {
  yield* input.load();
  const isOwn =
    encodingName === undefined || encodingNamed(encodingName).name === input.form.encoding;
  const encoding = isOwn ? undefined : encodingNamed(encodingName);
  const bom = hasMark(input.source) || (isOwn ? false : undefined);
  const writer = new DocumentWriter(input, { path }, { encoding, bom, isSave: true });
  yield* writer.output.complete(writer.writeChanges(ChangeSet.of([])));
  return { path, stamp: stampOf(path), layers: writer.output.layers };
}

/** Writes an input with changes, in its own encoding. Every byte outside them stays as it was. */
export function* saveChanges(input: Input, changes: ChangeSet, target: OutputTarget): Job<void> {
  yield* input.load();
  const writer = new DocumentWriter(input, target, { bom: hasMark(changes.applyTo(input.source)) });
  yield* writer.output.complete(writer.writeChanges(changes));
}

/** Encodes a new version of an input, which must be complete, into an `Output`. */
export class DocumentWriter {
  readonly output: Output;
  readonly form: TextForm;
  readonly #stored: StoredText;
  /** Whether the caller asked for an encoding or a mark, which the declaration must then match. */
  readonly #isFormChosen: boolean;

  constructor(
    private readonly input: Input,
    target: OutputTarget,
    { encoding, bom, isSave }: WriterOptions = {},
  ) {
    const own = { encoding: encodingNamed(input.form.encoding), bom: input.form.bom };
    this.form = chooseForm(own, encoding, bom);
    this.#isFormChosen = encoding !== undefined || bom !== undefined;
    const hasOddBytes = input.isIrregular && this.form.encoding === own.encoding;
    const chunks = hasOddBytes ? (): Iterable<Uint8Array> => input.undecodedChunks() : undefined;
    this.#stored = { encoding: own.encoding, chunks };
    this.output = new Output(input, target, { isSave });
  }

  /** Writes the input with `changes`. The declaration is the caller's to keep true. */
  *writeChanges(changes: ChangeSet): Job<void> {
    const text = changes.applyTo(this.input.source);
    yield* this.#encode(text, () => changes.mapping, this.#markSplices(text));
  }

  /** Writes the input in a new layout. `reading` is for a conversion, which reads the text again. */
  *writeLayout<Result>(layOut: LayOut<Result>, reading: Partial<RetargetOptions>): Job<Result> {
    if (!this.#stored.chunks && !this.#isFormChosen) {
      const encoder = new Encoder(this.form.encoding, this.output.write);
      try {
        const result = yield* layOut((bytes) => encoder.write(bytes));
        encoder.end();
        return result;
      } catch (error) {
        throw this.#explain(error);
      }
    }
    const text = new Spool();
    try {
      const result = yield* stage(
        layOut((bytes) => text.append(bytes)),
        0,
        2,
      );
      const writing = this.#stored.chunks ? this.#keepOddBytes(text) : this.#convert(text, reading);
      yield* stage(writing, 1, 2);
      return result;
    } finally {
      text.close();
    }
  }

  *#keepOddBytes(text: ByteSource): Job<void> {
    const odd = yield* stage(oddCharactersOf(this.#stored), 0, 3);
    const mapping = yield* stage(layoutMapping(this.input.source, text, odd), 1, 3);
    const head = this.#isFormChosen
      ? [...this.#markSplices(text), ...this.#labelSplices(text)]
      : [];
    yield* stage(
      this.#encode(text, () => mapping, head),
      2,
      3,
    );
  }

  /** Holds the result back until it is whole, so that a missing character leaves no half output. */
  *#convert(text: Spool, reading: Partial<RetargetOptions>): Job<void> {
    const { input, form } = this;
    const adapted = new Spool();
    try {
      const adapting = adaptTo(form, text, (bytes) => adapted.append(bytes), reading);
      const missing = yield* stage(adapting, 0, 2);
      text.close();
      if (!missing) {
        yield* stage(encodeText(adapted, form.encoding, this.output.write), 1, 2);
        return;
      }
      // The place to report is the one in the input, which formatting has moved.
      const { codePoint, line, column, where } =
        (yield* stage(
          adaptTo(form, input.source, () => undefined, reading),
          1,
          2,
        )) ?? missing;
      throw new FileError(
        'encoding',
        `Cannot write ${input.name} as ${form.encoding.name}, which has no ` +
          `${describeCharacter(codePoint)}. It stands in ${where} at line ${line}, ` +
          `column ${column}, where a character reference cannot take its place.`,
      );
    } catch (error) {
      throw this.#explain(error);
    } finally {
      adapted.close();
    }
  }

  /** `findMapping` leads from the input's present text to `text`. `head` is applied to that. */
  *#encode(text: ByteSource, findMapping: () => Mapping, head: readonly Splice[]): Job<void> {
    const last = ChangeSet.of(head);
    const table = this.input.descriptor.edits?.table;
    const fromStored = (): Mapping =>
      (table ? mappingFromOriginal(table) : Mapping.identity)
        .andThen(findMapping())
        .andThen(last.mapping);
    const stored = { ...this.#stored, findMapping: fromStored };
    try {
      yield* encodeText(last.applyTo(text), this.form.encoding, this.output.write, stored);
    } catch (error) {
      throw this.#explain(error);
    }
  }

  #markSplices(text: ByteSource): Splice[] {
    if (hasMark(text) === this.form.bom) return [];
    return [
      this.form.bom
        ? { from: 0, to: 0, insert: '\ufeff' }
        : { from: 0, to: MARK_BYTES, insert: '' },
    ];
  }

  #labelSplices(text: ByteSource): readonly Splice[] {
    const { encoding, bom } = this.form;
    const [declaration, label] = [declarationOf(text), labelFor(encoding, bom)];
    return declaration.label === label ? [] : relabel(declaration, label, false).splices;
  }

  #explain(error: unknown): unknown {
    if (!(error instanceof UnencodableError)) return error;
    const cause = `${this.form.encoding.name} has no ${describeCharacter(error.codePoint)}`;
    return new FileError(
      'encoding',
      `Cannot write ${this.output.name}: ${cause}. Convert it to UTF-8.`,
    );
  }
}

function hasMark(text: ByteSource): boolean {
  return startsWithByteOrderMark(readBytes(text, 0, MARK_BYTES));
}
