import { localNameOf, prefixOf } from '../../../core/scan/namespace-scope';
import type { NameClass } from '../content/patterns';
import type { Element } from '../element-tree';
import { ANY } from '../wording';

export function singleName(written: string, at: Element, unprefixed: string): NameClass {
  const prefix = prefixOf(written);
  const namespace = prefix ? at.scope.get(prefix) : unprefixed;
  const local = localNameOf(written);
  return {
    names: [{ namespace, local }],
    has: (name) => name.local === local && name.namespace === namespace,
  };
}

export function nameClass(element: Element, outer: string): NameClass {
  const namespace = element.get('ns') ?? outer;
  if (element.local === 'name') return singleName(element.text.trim(), element, namespace);
  const parts = element.parts.map((part) => nameClass(part, namespace));
  const inParts: NameClass['has'] = (name) => parts.some((part) => part.has(name));
  if (element.local === 'anyName')
    return { names: [{ local: ANY }], has: (name) => !inParts(name) };
  if (element.local === 'nsName') {
    const has: NameClass['has'] = (name) => name.namespace === namespace && !inParts(name);
    return { names: [{ namespace, local: ANY }], has };
  }
  return { names: parts.flatMap(({ names }) => names), has: inParts };
}
