/** Tells whether a file still holds the same bytes, which its size and date cannot. */
import { closeSync, fstatSync, openSync } from 'node:fs';
import type { ByteSource } from '../../core/text/byte-source';
import type { Job } from '../../core/job';
import { changedError, descriptorSource } from './disk-file';
import { FileError } from '../file-error';

/** Recovery records store a digest of the checksums, so this must not change. */
const BLOCK_BYTES = 64 * 1024;

/** Loads zlib on first use, and not at every start of the command line. */
const crc32 = (bytes: Uint8Array): number => process.getBuiltinModule('node:zlib').crc32(bytes);

/** A CRC-32 for each block of a file, so that any part can be checked without reading the rest. */
export interface Checksums {
  readonly size: number;
  readonly blocks: Uint32Array;
}

/** Each block is valid until the next. */
function* blocksOf(source: ByteSource, size: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(BLOCK_BYTES);
  for (let from = 0; from < size; from += BLOCK_BYTES)
    yield buffer.subarray(0, source.read(buffer.subarray(0, size - from), from));
}

export function* checksumsOf(source: ByteSource): Job<Checksums> {
  const { size } = source;
  const blocks = new Uint32Array(Math.ceil(size / BLOCK_BYTES));
  let index = 0;
  for (const block of blocksOf(source, size)) {
    blocks[index++] = crc32(block);
    yield { done: Math.min(size, index * BLOCK_BYTES), total: size };
  }
  return { size, blocks };
}

/** The checksums of a file, or of its first `length` bytes. Undefined if it cannot be read. */
export function* checksumsOfFile(path: string, length?: number): Job<Checksums | undefined> {
  let fd: number | undefined;
  try {
    const opened = (fd = openSync(path, 'r'));
    return yield* checksumsOf(descriptorSource(() => opened, length ?? fstatSync(fd).size, path));
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/** Whether `source` starts with the bytes that the checksums were made from. */
export function* startsAsChecked(source: ByteSource, { size, blocks }: Checksums): Job<boolean> {
  let index = 0;
  try {
    for (const block of blocksOf(source, size)) {
      if (crc32(block) !== blocks[index++]) return false;
      yield { done: index, total: blocks.length };
    }
    return true;
  } catch (error) {
    if (error instanceof FileError) return false;
    throw error;
  }
}

/** Gives the bytes that the checksums were made from, or throws. It never gives others. */
export function checkedSource(
  source: ByteSource,
  { size, blocks }: Checksums,
  name: string,
): ByteSource {
  const buffer = new Uint8Array(BLOCK_BYTES);
  let held: { index: number; bytes: Uint8Array } | undefined;
  const blockAt = (index: number): Uint8Array => {
    if (held?.index === index) return held.bytes;
    held = undefined;
    const bytes = buffer.subarray(0, source.read(buffer, index * BLOCK_BYTES));
    if (crc32(bytes) !== blocks[index]) throw changedError(name);
    held = { index, bytes };
    return bytes;
  };
  return {
    size,
    read(target, offset) {
      const end = Math.min(size, offset + target.length);
      let at = offset;
      while (at < end) {
        const start = at % BLOCK_BYTES;
        const part = blockAt(Math.floor(at / BLOCK_BYTES)).subarray(start, start + end - at);
        target.set(part, at - offset);
        at += part.length;
      }
      return at - offset;
    },
  };
}
