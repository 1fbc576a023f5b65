import { lastAtMost } from '../../../collections/search';
import type { NodeList } from '../model/nodes';
import type { Of } from '../syntax/expression';
import type { Compiler, Evaluator } from './evaluator';
import { isRelativePath, relativePath, simplified } from './rewrite';
import type { Slice } from './slice';
import { StepRunner } from './step';

/** Up to this many nodes are compared directly, which is quicker than indexing their list. */
const FEW = 8;

/** Whether any of these rising list indexes is in the slice. */
function meets(indexes: readonly number[], slice: Slice): boolean {
  const first = slice.listIndex(0);
  let at = lastAtMost(indexes.length, (one) => indexes[one], slice.listIndex(slice.length - 1));
  while (at >= 0 && indexes[at] >= first && slice.isHole(indexes[at])) at--;
  return at >= 0 && indexes[at] >= first;
}

/**
 * `preceding::a/@k = @k` is how XPath 1.0 finds repeats. The axis is a slice of one list for every
 * context node, so that list is indexed by value once.
 */
export function axisJoin(
  compiler: Compiler,
  { left, right, operator }: Of<'comparison'>,
): Evaluator<boolean> | undefined {
  if (operator !== '=' || right.type === 'number' || !isRelativePath(left)) return undefined;
  const [first, ...rest] = simplified(left.steps);
  if (!first || !/^(preceding|following)/.test(first.axis)) return undefined;
  const runner = new StepRunner(compiler, first);
  const valuesAt = compiler.strings(relativePath(rest));
  const others = compiler.strings(right);
  const indexes = new WeakMap<NodeList, Map<string, number[]>>();

  const indexOf = (list: NodeList): Map<string, number[]> => {
    const byValue = new Map<string, number[]>();
    for (let at = 0; at < list.length; at++) {
      const values = valuesAt(list.at(at), 0, 0);
      for (let one = 0; one < values.length; one++) {
        const value = values.at(one);
        if (!byValue.get(value)?.push(at)) byValue.set(value, [at]);
      }
    }
    indexes.set(list, byValue);
    return byValue;
  };

  return (node, position, size) => {
    const slice = runner.from(node);
    if (slice.length === 0) return false;
    const strings = others(node, position, size);
    const wanted = Array.from({ length: strings.length }, (_, at) => strings.at(at));
    if (slice.length > FEW && slice.list.isKept) {
      const byValue = indexes.get(slice.list) ?? indexOf(slice.list);
      return wanted.some((value) => meets(byValue.get(value) ?? [], slice));
    }
    const sought = new Set(wanted);
    for (let at = 0; at < slice.length; at++) {
      const values = valuesAt(slice.at(at), 0, 0);
      for (let one = 0; one < values.length; one++) if (sought.has(values.at(one))) return true;
    }
    return false;
  };
}
