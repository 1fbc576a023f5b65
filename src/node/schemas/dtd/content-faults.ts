import { ChildOrder } from '../content/child-order';
import { Derivatives, isBlank } from '../content/derivatives';
import { EMPTY, type ContentPattern } from '../content/patterns';
import type { Pointer } from '../libxml/memory';
import type { Report } from '../report';
import type { ElementDeclaration, Particle } from './declarations';

/** libxml2 says only that an element's content is wrong. This finds the child that is to blame. */
export class ContentFaults {
  private readonly derive = new Derivatives();
  private readonly models = new Map<ElementDeclaration, ContentPattern>();

  constructor(private readonly report: Report) {}

  explain(element: Pointer, declaration: ElementDeclaration): void {
    const { derive, report } = this;
    const { tree } = report;
    const { kind, content } = declaration;
    const children = tree.elements(element);
    const hasText = !isBlank(tree.text(element));
    if (kind === 'empty' && (hasText || children.length === 0))
      report.unexpectedText(element, true);
    if (kind === 'elements' && hasText) report.unexpectedText(element);

    const model = this.models.get(declaration) ?? (content ? this.pattern(content) : EMPTY);
    this.models.set(declaration, model);
    const order = new ChildOrder(derive, report);
    let state = derive.make.pair('after', model, EMPTY);
    for (const child of children) {
      const name = { local: tree.name(child).written };
      state = order.step(state, child, name, (inside) => derive.endTag(inside, true));
    }
    order.leave(state, element);
  }

  private pattern(particle: Particle): ContentPattern {
    const { make } = this.derive;
    const once = this.once(particle);
    if (particle.occurs === '?') return make.optional(once);
    if (particle.occurs === '*') return make.zeroOrMore(once);
    return particle.occurs === '+' ? make.oneOrMore(once) : once;
  }

  private once({ type, name, parts }: Particle): ContentPattern {
    const { make } = this.derive;
    const patterns = parts.map((part) => this.pattern(part));
    if (type === 'choice') return make.choice(patterns);
    if (type !== 'element') return make.all('group', patterns);
    return make.leaf({
      kind: 'element',
      name: { names: [{ local: name }], has: ({ local }) => local === name },
      content: () => EMPTY,
    });
  }
}
