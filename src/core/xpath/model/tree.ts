import type { DocumentReader } from '../../content/document-reader';
import { NodeReader } from '../../content/node-reader';
import { QueryCancelled } from '../error';
import { Order } from './order';

export { PULSE_WORK } from '../../content/node-reader';

/** A document's nodes, with their order. */
export class Tree extends NodeReader {
  readonly order: Order;

  constructor({ index, source }: DocumentReader, isCancelled?: () => boolean) {
    super(index, source, { poll: () => throwIfCancelled(isCancelled) });
    this.order = new Order(index);
  }
}

export function throwIfCancelled(isCancelled: (() => boolean) | undefined): void {
  if (isCancelled?.()) throw new QueryCancelled();
}
