// One version of a document is a stack of piece lists, each over the text of the one below. A key
// changes only the top list, which is kept short. A bulk edit is a layer that a worker has built in
// shared memory. So no edit, undo or comparison costs more because the document has many edits.

import { type ByteSource, memorySource, NearbyReader } from '../text/byte-source';
import { sharedBuffer } from '../text/bytes';
import type { ChangeSet } from './change-set';
import { Mapping, MappingChain, type PackedMapping } from './mapping';
import type { ByteRange } from '../text/position';
import {
  ADDED,
  comparePieces,
  forEachPiece,
  isSamePieces,
  lengthOf,
  type Pieces,
  splicePieces,
  wholePiece,
} from './pieces';

/** A top list with more pieces becomes a layer. Every key copies it, and every undo step holds it. */
const MAX_TOP_PIECES = 512;

/** A list of pieces that is no longer changed. */
export interface PieceLayer {
  readonly pieces: Pieces;
  /** From the text below to this layer's. */
  readonly mapping: PackedMapping;
  /** The added bytes that its pieces refer to, where those are not the document's. */
  readonly text?: Uint8Array;
}

/** One version of a text. It is immutable plain data, and so is cheap to post to another thread. */
export interface PieceTable {
  /** The lowest is over the original. Versions share the layers that they have in common. */
  readonly layers: readonly PieceLayer[];
  readonly top: Pieces;
  readonly originalSize: number;
}

export function originalTable(size: number): PieceTable {
  return { layers: [], top: wholePiece(size), originalSize: size };
}

export function sizeOf({ top }: PieceTable): number {
  return lengthOf(top);
}

/** A change set over a text of `size` bytes, as a layer. */
export function layerOf({ mapping, text }: ChangeSet, size: number): PieceLayer {
  const shared = new Uint8Array(sharedBuffer(text.length));
  shared.set(text);
  const pieces = splicePieces(wholePiece(size), mapping, 0, true);
  return { pieces, mapping: mapping.shared(), text: shared };
}

/**
 * A layer in which `range` is read from `replacement` in the document's added bytes. `mapping` says
 * what really differs, so that positions in the range can be followed.
 */
export function rewrittenLayer(
  size: number,
  range: ByteRange,
  replacement: ByteRange,
  mapping: Mapping,
): PieceLayer {
  const whole = Mapping.of([{ ...range, length: replacement.to - replacement.from }]);
  const pieces = splicePieces(wholePiece(size), whole, replacement.from);
  return { pieces, mapping: mapping.shared() };
}

export function isEmptyLayer({ mapping }: PieceLayer): boolean {
  return mapping.kept.length === 0;
}

export function withLayer(table: PieceTable, layer: PieceLayer): PieceTable {
  if (isEmptyLayer(layer)) return table;
  return push(freeze(table), layer);
}

/** The new bytes of the splices follow one another from `addedAt` in the document's added bytes. */
export function withSplices(table: PieceTable, mapping: Mapping, addedAt: number): PieceTable {
  const { layers, top } = table.top.addresses.length > MAX_TOP_PIECES ? freeze(table) : table;
  return { ...table, layers, top: splicePieces(top, mapping, addedAt) };
}

function freeze(table: PieceTable): PieceTable {
  return push(table, { pieces: table.top, mapping: mappingOfTop(table) });
}

function push(table: PieceTable, layer: PieceLayer): PieceTable {
  return { ...table, layers: [...table.layers, layer], top: wholePiece(lengthOf(layer.pieces)) };
}

function mappingOfTop({ layers, top, originalSize }: PieceTable): Mapping {
  const below = layers.at(-1);
  return comparePieces(wholePiece(below ? lengthOf(below.pieces) : originalSize), top);
}

/** Whether two versions are made of the same pieces, as after an edit and its undo. */
export function isSameTable(one: PieceTable, other: PieceTable): boolean {
  const sameLayers =
    one.layers.length === other.layers.length && one.layers.at(-1) === other.layers.at(-1);
  return sameLayers && isSamePieces(one.top, other.top);
}

/** The way from one version to another. Both must have been made on this thread. */
export function mappingBetween(before: PieceTable, after: PieceTable): MappingChain {
  let fork = 0;
  while (fork < before.layers.length && before.layers[fork] === after.layers[fork]) fork++;
  // The first lists that two versions do not share are, or once were, top lists, so both are short.
  const atFork = ({ layers, top }: PieceTable): Pieces => layers.at(fork)?.pieces ?? top;
  const aboveFork = (table: PieceTable): PackedMapping[] =>
    fork < table.layers.length
      ? [...table.layers.slice(fork + 1).map(({ mapping }) => mapping), mappingOfTop(table)]
      : [];
  return new MappingChain([
    ...new MappingChain(aboveFork(before)).inverse.steps,
    comparePieces(atFork(before), atFork(after)),
    ...aboveFork(after),
  ]);
}

/**
 * The mapping from the original text to this version. It takes time for each edit: call it on a
 * worker.
 */
export function mappingFromOriginal(table: PieceTable): Mapping {
  return mappingBetween(originalTable(table.originalSize), table).flatten();
}

export function tableSource(
  { layers, top }: PieceTable,
  original: ByteSource,
  added: ByteSource,
): ByteSource {
  const nearAdded = new NearbyReader(added);
  let source = original;
  for (const { pieces, text } of [...layers, { pieces: top, text: undefined }]) {
    // Reading ahead pays over a file, and for many short pieces. Elsewhere it would add up by layer.
    const readsAhead = source === original || pieces.addresses.length > 2 * MAX_TOP_PIECES;
    const below = readsAhead ? new NearbyReader(source) : directReader(source);
    source = piecesSource(pieces, below, text ? new NearbyReader(memorySource(text)) : nearAdded);
  }
  return source;
}

type Copier = Pick<NearbyReader, 'copy'>;

function directReader(source: ByteSource): Copier {
  return {
    copy: (offset, length, target, at) => source.read(target.subarray(at, at + length), offset),
  };
}

function piecesSource(pieces: Pieces, below: Copier, added: Copier): ByteSource {
  return {
    size: lengthOf(pieces),
    read(target, offset) {
      let filled = 0;
      forEachPiece(pieces, offset, offset + target.length, (address, length, at) => {
        filled +=
          address < ADDED
            ? below.copy(address, length, target, at - offset)
            : added.copy(address - ADDED, length, target, at - offset);
      });
      return filled;
    },
  };
}
