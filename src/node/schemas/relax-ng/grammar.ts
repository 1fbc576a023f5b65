import { Derivatives } from '../content/derivatives';
import { EMPTY, NOT_ALLOWED, TEXT, type Datum, type ContentPattern } from '../content/patterns';
import type { Element } from '../element-tree';
import type { Libxml } from '../libxml/libxml';
import { dataDatum, valueDatum, wordsOf } from './datatypes';
import { nameClass, singleName } from './name-classes';

/** The name under which a grammar's `start` is kept. */
const START = '';

/** One `grammar` element's definitions. */
interface Scope {
  readonly outer: Scope | undefined;
  readonly definitions: Map<string, [Element, Context][]>;
  readonly built: Map<string, ContentPattern>;
}

/** What a pattern inherits. */
interface Context {
  readonly ns: string;
  readonly library: string;
  readonly scope: Scope | undefined;
}

function within(element: Element, { ns, library, scope }: Context): Context {
  return { ns: element.get('ns') ?? ns, library: element.get('datatypeLibrary') ?? library, scope };
}

/** A RELAX NG schema as patterns. libxml2 has accepted it, so nothing is checked here. */
export class Grammar {
  readonly derive = new Derivatives();
  readonly start: ContentPattern;

  /** `links` leads from each `include` and `externalRef` to the root of its file. */
  constructor(
    private readonly libxml: Libxml,
    root: Element,
    private readonly links: ReadonlyMap<Element, Element>,
  ) {
    this.start = this.pattern(root, { ns: '', library: '', scope: undefined });
  }

  private pattern(element: Element, outer: Context): ContentPattern {
    const { make } = this.derive;
    const context = within(element, outer);
    const parts = (): ContentPattern[] => element.parts.map((part) => this.pattern(part, context));
    const content = (): ContentPattern => make.all('group', parts());
    switch (element.local) {
      case 'element':
      case 'attribute':
        return this.named(element, context);
      case 'choice':
      case 'except':
        return make.choice(parts());
      case 'interleave':
        return make.all('interleave', parts());
      case 'mixed':
        return make.pair('interleave', content(), TEXT);
      case 'optional':
      case 'zeroOrMore':
      case 'oneOrMore':
        return make[element.local](content());
      case 'ref':
        return this.definition(element.get('name') ?? '', context.scope);
      case 'parentRef':
        return this.definition(element.get('name') ?? '', context.scope?.outer);
      case 'externalRef': {
        const root = this.links.get(element);
        return root ? this.pattern(root, { ...context, library: '' }) : NOT_ALLOWED;
      }
      case 'grammar': {
        const scope: Scope = { outer: context.scope, definitions: new Map(), built: new Map() };
        for (const [name, ...definition] of this.definitionsIn(element, { ...context, scope })) {
          scope.definitions.set(name, [...(scope.definitions.get(name) ?? []), definition]);
        }
        return this.definition(START, scope);
      }
      case 'value':
        return make.leaf({
          kind: 'datum',
          datum: valueDatum(this.libxml, element, context.library),
        });
      case 'data':
        return make.leaf({ kind: 'datum', datum: this.data(element, context) });
      case 'list':
        return make.leaf({ kind: 'datum', datum: this.list(content()) });
      case 'text':
        return TEXT;
      case 'empty':
        return EMPTY;
      case 'notAllowed':
        return NOT_ALLOWED;
      default:
        return content();
    }
  }

  private named(element: Element, context: Context): ContentPattern {
    const { make } = this.derive;
    const written = element.get('name');
    const isAttribute = element.local === 'attribute';
    const name = written
      ? singleName(written, element, isAttribute ? (element.get('ns') ?? '') : context.ns)
      : nameClass(element.parts[0], context.ns);
    const parts = element.parts.slice(written ? 0 : 1);
    const build = (): ContentPattern =>
      make.all(
        'group',
        parts.map((part) => this.pattern(part, context)),
      );
    if (isAttribute)
      return make.leaf({ kind: 'attribute', name, value: parts[0] ? build() : TEXT });
    let content: ContentPattern | undefined;
    return make.leaf({ kind: 'element', name, content: () => (content ??= build()) });
  }

  private data(element: Element, context: Context): Datum {
    const datum = dataDatum(this.libxml, element, context.library);
    const except = element.parts.find(({ local }) => local === 'except');
    if (!except) return datum;
    const excluded = this.pattern(except, context);
    return {
      ...datum,
      kinds: datum.kinds.map((kind) => `${kind}, with some exceptions`),
      allows: (text) => datum.allows(text) && !this.derive.text(excluded, text).nullable,
    };
  }

  private list(items: ContentPattern): Datum {
    const allows = (text: string): boolean =>
      wordsOf(text).reduce((rest, word) => this.derive.text(rest, word), items).nullable;
    return { values: [], kinds: ['a list of the items that the schema gives'], allows };
  }

  private definitionsIn(holder: Element, context: Context): [string, Element, Context][] {
    return holder.parts.flatMap((part): [string, Element, Context][] => {
      if (part.local === 'start' || part.local === 'define') {
        return [[part.get('name') ?? START, part, context]];
      }
      const inner = within(part, context);
      const own = this.definitionsIn(part, inner);
      const root = this.links.get(part);
      const included = root
        ? this.definitionsIn(root, within(root, { ...inner, library: '' }))
        : [];
      const overridden = new Set(own.map(([name]) => name));
      return [...included.filter(([name]) => !overridden.has(name)), ...own];
    });
  }

  private definition(name: string, scope: Scope | undefined): ContentPattern {
    const { make } = this.derive;
    const built = scope?.built.get(name);
    if (built || !scope) return built ?? NOT_ALLOWED;
    const definitions = scope.definitions.get(name) ?? [];
    const patterns = definitions.map((definition) => this.pattern(...definition));
    const isInterleaved = definitions.some(([part]) => part.get('combine') === 'interleave');
    const pattern = isInterleaved ? make.all('interleave', patterns) : make.choice(patterns);
    scope.built.set(name, pattern);
    return pattern;
  }
}
