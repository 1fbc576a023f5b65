import { emptyDtd } from '../../scan/dtd/dtd';
import { expandText } from '../../scan/values';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { build } from './build';
import { BaseNode } from './node';
import { Origin } from './origin';
import type { Output } from './output';
import { XmlFragment } from './parent';
import { writeTree } from './serialize';
import { vetPlainName } from './syntax';

/** A reference to an entity that holds markup, or that was not read. Others are part of a text. */
export class XmlEntityReference extends BaseNode {
  readonly type = 'entityReference';
  readonly name: string;

  constructor(name: string) {
    super();
    this.name = vetPlainName(name, 'an entity');
  }

  /** A name that the scanner has read is kept, even if it is broken. @internal */
  static parsed(name: string): XmlEntityReference {
    return Object.assign(new XmlEntityReference('_'), { name });
  }

  /** The text within the entity; or the reference itself, where that is not known. */
  get text(): string {
    return expandText(`&${this.name};`, this.origin?.dtd ?? emptyDtd());
  }

  /** A new copy of what the entity holds, if that is known. */
  content(): XmlFragment | undefined {
    const dtd = this.origin?.dtd;
    const text = dtd?.entities.get(this.name)?.text;
    if (!dtd || text === undefined) return undefined;
    const fragment = new XmlFragment();
    build(fragment, new Origin(encodeUtf8(text), dtd, true), { fragmentOf: dtd });
    return fragment;
  }

  /** @internal */
  override writeStart(output: Output): void {
    const { origin, name } = this;
    const isLost =
      origin && !output.openEntities.has(name) && output.losesEntity(origin, this.from, this.to);
    const content = isLost ? this.content() : undefined;
    if (content) {
      output.openEntities.add(name);
      writeTree(content, output);
      output.openEntities.delete(name);
    } else if (origin) super.writeStart(output);
    else output.write(`&${name};`);
  }
}
