import { type Dtd, emptyDtd } from '../../scan/dtd/dtd';
import type { Limits } from '../../scan/options';
import type { ReadOptions, Source } from '../source/source';
import { readWhole } from '../source/whole';
import { build } from './build';
import { XmlDocument } from './document';
import { Origin } from './origin';
import { XmlFragment } from './parent';

/** Never throws for bad XML: the tree is what recovery made of it, and `findings` says why. */
export function parseDocument(source: Source, options: ReadOptions = {}): XmlDocument {
  const whole = readWhole(source, options);
  const document = new XmlDocument();
  const findings = build(document, new Origin(whole.bytes, emptyDtd()), whole.parseOptions);
  document.stored = whole.encoding && { ...whole, label: document.declaration?.encoding };
  return Object.assign(document, { findings });
}

export interface FragmentOptions {
  /** The entities and default attributes of the document that it belongs to. */
  readonly dtd?: Dtd;
  /** The prefixes that are bound around it, with '' for the default namespace. */
  readonly namespaces?: Readonly<Record<string, string>>;
  readonly limits?: Partial<Limits>;
}

/** Reads what may stand inside an element. Bytes are UTF-8, and a prefix need not be bound. */
export function parseFragment(source: Source, options: FragmentOptions = {}): XmlFragment {
  const { dtd = emptyDtd(), namespaces = {}, limits } = options;
  const { bytes } = readWhole(source, { encoding: 'UTF-8' });
  const fragment = new XmlFragment();
  const findings = build(fragment, new Origin(bytes, dtd), { fragmentOf: dtd, limits });
  return Object.assign(fragment, { findings, namespaces });
}
