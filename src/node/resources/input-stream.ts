import { closeSync, openSync } from 'node:fs';
import { readBytes, type ByteSource } from '../../core/text/byte-source';
import { DocumentDecoder, type RawChunks } from '../../core/encoding/document-decoder';
import { ENCODINGS } from '../../core/encoding/encodings';
import type { InputFault } from '../../core/scan/options';
import { attempt } from '../file-error';
import { gunzip, isGzip } from './gzip';
import {
  inputTooLarge,
  MAX_INPUT_BYTES,
  requireEncoding,
  type InputDescriptor,
} from './input-descriptor';
import { PHASE, type InputState } from './input-state';
import { codecs } from '../libraries';
import { drain, magicOf, readStream, seekableChunks, streamedChunks } from './raw-chunks';
import type { Spool } from './spool';

const STDIN = 0;

/** The one pass that expands and decodes an input, and that fills its spool and its state. */
export class InputStream {
  readonly #decoder: DocumentDecoder;

  constructor(
    private readonly descriptor: InputDescriptor,
    private readonly stored: ByteSource | undefined,
    private readonly spool: Spool,
    private readonly state: InputState,
  ) {
    const { encoding } = descriptor.options;
    const forced = encoding === undefined ? undefined : requireEncoding(encoding);
    this.#decoder = new DocumentDecoder(codecs, forced);
  }

  get faults(): readonly InputFault[] {
    return this.#decoder.faults;
  }

  *chunks(): Generator<Uint8Array> {
    const { state } = this;
    const { name, store } = this.descriptor;
    if (!state.replace('phase', PHASE.fresh, PHASE.reading)) {
      throw new Error('An input can be streamed only once');
    }
    let streamFd: number | undefined;
    try {
      const path = 'streamPath' in store ? store.streamPath : undefined;
      if (path !== undefined) streamFd = attempt(`read ${path}`, () => openSync(path, 'r'));
      let size = 0;
      for (const chunk of this.#decoder.decode(this.#expandedChunks(streamFd ?? STDIN))) {
        if ((size += chunk.length) > MAX_INPUT_BYTES) throw inputTooLarge(name);
        this.#keep(chunk, size);
        yield chunk;
      }
      this.#publishForm();
      state.set('phase', PHASE.complete);
    } finally {
      state.replace('phase', PHASE.reading, PHASE.abandoned);
      if (streamFd !== undefined) closeSync(streamFd);
    }
  }

  #expandedChunks(streamFd: number): RawChunks {
    const { stored, state } = this;
    const { name } = this.descriptor;
    const raw = stored ? seekableChunks(stored) : streamedChunks(readStream(streamFd, name));
    const counted: RawChunks = {
      ahead: () => raw.ahead(),
      next: () => {
        const chunk = raw.next();
        state.set('consumed', state.get('consumed') + (chunk?.length ?? 0));
        return chunk;
      },
    };
    if (!isGzip(stored ? readBytes(stored, 0, 2) : magicOf(raw))) return counted;
    state.set('gzip', true);
    return streamedChunks(this.#gunzip(counted));
  }

  *#gunzip(raw: RawChunks): Generator<Uint8Array> {
    this.#decoder.bytesAfterGzip = yield* gunzip(drain(raw), this.descriptor.name);
  }

  #keep(chunk: Uint8Array, size: number): void {
    const { stored, state } = this;
    const { verbatim, isPlainUtf8 } = this.#decoder;
    this.#publishForm();
    if (stored && verbatim && !state.get('gzip')) {
      state.set('inPlace', isPlainUtf8 ? stored.size : size);
      state.set('isPlainUtf8', isPlainUtf8);
    } else if (!this.descriptor.options.streamOnly) {
      this.spool.append(chunk);
    }
  }

  #publishForm(): void {
    const { state } = this;
    const { encoding, bom, lossy, firstInexactOffset } = this.#decoder;
    state.set('encoding', ENCODINGS.indexOf(encoding));
    state.set('bom', bom);
    state.set('lossy', lossy);
    state.set('firstInexact', (firstInexactOffset ?? -1) + 1);
  }
}
