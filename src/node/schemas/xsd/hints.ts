import type { Fault } from '../../../core/diagnostics/fault';
import { fileNameOf } from '../obstacle';
import type { Wanted } from '../plan';
import type { XmlSchemaFile } from '../schema-file';
import { namespaceLabel } from '../wording';
import { targetOf } from './schema-set';

/** The schema is applied all the same, but other validators find it only by its namespace. */
export function wrongHint(
  { namedBy, namespace, address = '', range }: Wanted,
  file: XmlSchemaFile,
): Fault | undefined {
  const target = targetOf(file);
  const namedFor = namedBy === 'xsi:noNamespaceSchemaLocation' ? '' : namespace;
  if (!namedBy?.startsWith('xsi:') || namedFor === target) return undefined;
  const hint =
    target === ''
      ? `xsi:noNamespaceSchemaLocation="${address}"`
      : `xsi:schemaLocation="${target} ${address}"`;
  return {
    code: 'wrong-schema-hint',
    ...range,
    message: `${fileNameOf(file.path)} is the schema for ${namespaceLabel(target)}, but is not named for it`,
    help: `write ${hint}, or other validators will not apply it`,
  };
}
