// A node is one number: four times a row, plus a part. Attributes and namespace nodes have their
// place in the tag as a fraction. Numbers rise in document order, except for the text at the end
// of an element, which stands after that element's descendants.

import type { TreeNode } from '../index/child-list';

export const TEXT_BEFORE = 0;
/** The row itself or, with a fraction, one of its namespace nodes. */
const SELF = 1;
export const ATTRIBUTE = 2;
export const TEXT_AT_END = 3;
/** Rows take 29 bits and parts 2, which leaves 22 of a double's 53. */
const SLOTS = 1 << 22;

export const ROOT = SELF;
export const NO_NODE = -1;

export const nodeOf = (row: number): number => row * 4 + SELF;
export const textBefore = (row: number): number => row * 4 + TEXT_BEFORE;
export const textAtEnd = (row: number): number => row * 4 + TEXT_AT_END;
export const attributeOf = (row: number, slot: number): number =>
  row * 4 + ATTRIBUTE + slot / SLOTS;
/** Its slots count from 1. */
export const namespaceOf = (row: number, slot: number): number => nodeOf(row) + slot / SLOTS;

export const rowOf = (node: number): number => node >>> 2;
export const partOf = (node: number): number => node & 3;
export const slotOf = (node: number): number => (node - (node >>> 0)) * SLOTS;
export const isRow = (node: number): boolean => node === nodeOf(rowOf(node));
export const isNamespace = (node: number): boolean => partOf(node) === SELF && !isRow(node);
export const isText = (node: number): boolean =>
  partOf(node) === TEXT_BEFORE || partOf(node) === TEXT_AT_END;

export function nodeNumberOf({ row, part }: TreeNode): number {
  return part === 'node' ? nodeOf(row) : part === 'textBefore' ? textBefore(row) : textAtEnd(row);
}

/** For an attribute or a namespace node, its element. */
export function treeNodeOf(node: number): TreeNode {
  const part = !isText(node) ? 'node' : partOf(node) === TEXT_BEFORE ? 'textBefore' : 'textAtEnd';
  return { row: rowOf(node), part };
}
