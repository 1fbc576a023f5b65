import { localNameOf, prefixOf } from '../../../core/scan/namespace-scope';
import type { Element } from '../element-tree';
import { XSD_NAMESPACE } from '../language';

const VERSIONING = 'http://www.w3.org/2007/XMLSchema-versioning';

const NEW_ELEMENTS = [
  'assert',
  'assertion',
  'alternative',
  'openContent',
  'defaultOpenContent',
  'override',
  'explicitTimezone',
];
const NEW_ATTRIBUTES = [
  'defaultAttributes',
  'defaultAttributesApply',
  'xpathDefaultNamespace',
  'notNamespace',
  'notQName',
  'inheritable',
];
const NEW_TYPES = [
  'dateTimeStamp',
  'dayTimeDuration',
  'yearMonthDuration',
  'anyAtomicType',
  'error',
];

/** Whether the schema itself says that an XSD 1.0 validator is to leave this part out. */
export function isForLaterVersion(element: Element): boolean {
  return Number(element.get('minVersion', VERSIONING)) > 1;
}

/** What this element uses that XSD 1.0 lacks, if anything. */
export function newerFeature(element: Element): string | undefined {
  const { local, parent, scope } = element;
  if (NEW_ELEMENTS.includes(local)) return `xs:${local}`;
  for (const { name, value } of element.attributes) {
    if (NEW_ATTRIBUTES.includes(name) || (name === 'targetNamespace' && parent)) {
      return `${name} on xs:${local}`;
    }
    const isBuiltIn =
      ['type', 'base', 'itemType'].includes(name) && scope.get(prefixOf(value)) === XSD_NAMESPACE;
    if (isBuiltIn && NEW_TYPES.includes(localNameOf(value))) return `xs:${localNameOf(value)}`;
  }
  if (parent?.local !== 'all') return undefined;
  if (local !== 'element') return `xs:${local} within xs:all`;
  const most = element.get('maxOccurs') ?? '1';
  return most === 'unbounded' || Number(most) > 1 ? 'a repeated element within xs:all' : undefined;
}
