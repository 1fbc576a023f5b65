import { localNameOf } from '../namespace-scope';
import type { ScanState } from '../scan-state';
import { attributeValue } from '../values';
import * as layout from './layout';

/** Moves the prefixes that the kernel has bound into the scope, while their tags are at hand. */
export function adoptBindings({ kernel, window, elements, scope, dtd }: ScanState): void {
  const count = kernel.int(layout.BINDING_COUNT);
  for (let index = 0; index < count; index++) {
    const field = (offset: number): number =>
      kernel.int(layout.BINDINGS + index * layout.BINDING_SIZE + offset);
    const text = (from: number, to: number): string =>
      window.text(window.base + field(from), window.base + field(to));
    const depth = (field(layout.BINDING_FRAME) - layout.FRAMES) / layout.FRAME_SIZE;
    const name = text(layout.BINDING_NAME, layout.BINDING_NAME_END);
    const value = text(layout.BINDING_VALUE, layout.BINDING_VALUE_END);
    scope.bind(localNameOf(name), attributeValue(value, dtd, elements.nameAt(depth), name), depth);
  }
  kernel.setInt(layout.BINDING_COUNT, 0);
}
