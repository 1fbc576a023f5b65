import { memorySource } from '../../text/byte-source';
import { concatenate, collect } from '../../text/bytes';
import { finish } from '../../job';
import { isLineBreak } from '../../text/characters';
import { emptyDtd } from '../../scan/dtd/dtd';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { formatBytes, type LayoutOptions } from '../../format/format-bytes';
import { LayoutPlan } from '../../format/layout-plan';
import { withLineEnds } from '../../format/line-ends';
import type { BaseNode } from './node';
import { Output } from './output';

export function writeTree(top: BaseNode, output: Output): void {
  let node = top;
  for (;;) {
    node.writeStart(output);
    let following: BaseNode | undefined = node.firstWritten;
    while (!following) {
      node.writeEnd(output);
      if (node === top || !node.parent) return;
      following = node.next;
      node = node.parent;
    }
    node = following;
  }
}

/** The UTF-8 of a node. With any option of layout, it is passed through the formatter. */
export function serialize(node: BaseNode, options: LayoutOptions): Uint8Array {
  let top = node;
  while (top.parent) top = top.parent;
  const { surroundings } = top;
  const output = new Output(surroundings);
  writeTree(node, output);
  const bytes = output.finish();
  const { indent, minify, eol, preserve } = options;
  if (indent === undefined && !minify)
    return eol ? collect((sink) => withLineEnds(sink, eol)(bytes)) : bytes;
  const layout = { indent, minify, eol, preserve };
  if (node.type === 'document') return formatBytes(bytes, layout).bytes;

  const context = { fragmentOf: surroundings.dtd ?? emptyDtd(), preserve };
  if (node.type !== 'element') {
    if (node.type !== 'fragment') return bytes;
    // The formatter judges white space by the element around it, so a fragment is lent one.
    const plan = new LayoutPlan();
    const wrapped = concatenate([encodeUtf8('<_>'), bytes, encodeUtf8('</_>')]);
    finish(plan.make(memorySource(wrapped), context));
    if (plan.isWhole(0)) return bytes;
  }
  const formatted = formatBytes(bytes, { ...context, ...layout }).bytes;
  return formatted.subarray(0, formatted.findLastIndex((byte) => !isLineBreak(byte)) + 1);
}
