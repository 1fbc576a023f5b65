import { emptyDtd } from '../parse/dtd/dtd';
import { expandText } from '../parse/values';
import { encodeUtf8 } from '../unicode/utf8';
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

  constructor(name: string);
  /** @internal */
  constructor(name: string, isParsed: true);
  constructor(name: string, isParsed = false) {
    super();
    this.name = isParsed ? name : vetPlainName(name, 'an entity');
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
    if (!origin) return output.write(`&${name};`);
    const isLost = !output.openEntities.has(name) && output.losesEntity(origin, this.from, this.to);
    const content = isLost ? this.content() : undefined;
    if (!content) return super.writeStart(output);
    output.openEntities.add(name);
    writeTree(content, output);
    output.openEntities.delete(name);
  }
}
