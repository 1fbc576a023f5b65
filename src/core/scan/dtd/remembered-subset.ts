// Files that are read one after another tend to name the same DTD, which may be far longer than
// they are. Its files are loaded afresh for each, but parsed again only if they have changed.
import type { DtdCursor } from './cursor';
import type { Dtd } from './dtd';
import type { ExternalRead } from './external';

const MAX_REMEMBERED_LENGTH = 4_000_000;

interface Remembered {
  readonly circumstances: string;
  readonly reads: readonly ExternalRead[];
  readonly declared: Pick<Dtd, 'entities' | 'attributes' | 'notations'>;
}

let last: Remembered | undefined;

/** Calls `read` to read the external subset, unless it would declare what it did the last time. */
export function readOrRecall(cursor: DtdCursor, read: () => void): void {
  const { dtd, external, faults, limits } = cursor;
  const { doctype, isStandalone, isVersion11, isMicroXml } = dtd;
  const flags = [isStandalone, isVersion11, isMicroXml, external.allowsText];
  const circumstances = JSON.stringify([doctype?.systemId, doctype?.publicId, flags, limits]);
  const isUnchanged = ({ id, base, result }: ExternalRead): boolean => {
    const now = external.read(id, base, dtd);
    return (
      'text' in now &&
      'text' in result &&
      now.text === result.text &&
      now.location === result.location &&
      !now.flaw
    );
  };
  if (last?.circumstances === circumstances && last.reads.every(isUnchanged)) {
    copyDeclarations(last.declared, dtd);
    return;
  }
  read();
  const { reads } = external;
  const length = reads.reduce(
    (sum, { result }) => sum + ('text' in result ? result.text.length : Infinity),
    0,
  );
  if (faults.length > 0 || length > MAX_REMEMBERED_LENGTH) return;
  const declared = { entities: new Map(), attributes: new Map(), notations: new Map() };
  copyDeclarations(dtd, declared);
  last = { circumstances, reads, declared };
}

function copyDeclarations(from: Remembered['declared'], to: Remembered['declared']): void {
  // An external entity gains its text when a document uses it.
  for (const [name, entity] of from.entities) to.entities.set(name, { ...entity });
  for (const [name, definitions] of from.attributes) to.attributes.set(name, definitions);
  for (const [name, id] of from.notations) to.notations.set(name, id);
}
