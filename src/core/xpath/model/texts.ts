import { NodeText } from '../../content/node-text';
import { digitsValue, toNumber } from '../numbers';
import type { Names } from './names';
import { isNamespace, rowOf } from './nodes';
import type { Tree } from './tree';

/** The string-values of nodes. */
export class Texts extends NodeText {
  constructor(
    tree: Tree,
    private readonly names: Names,
  ) {
    super(tree);
  }

  override value(node: number, enough = Infinity): string {
    const { names } = this;
    if (isNamespace(node)) return names.uriAt(rowOf(node), names.name(node)) ?? '';
    return super.value(node, enough);
  }

  number(node: number): number {
    const { plain } = this;
    const whole = plain.load(node) ? digitsValue(plain.bytes, plain.from, plain.to) : -1;
    return whole >= 0 ? whole : toNumber(this.value(node));
  }
}
