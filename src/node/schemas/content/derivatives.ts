import type { ExpandedName } from '../libxml/tree';
import { EMPTY, NOT_ALLOWED, Patterns, type ContentPattern } from './patterns';

export const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/**
 * What is left of a pattern after each piece of a document, by James Clark's derivative method.
 * Each step has a lenient form, with which checking goes on after a fault.
 */
export class Derivatives {
  readonly make = new Patterns();
  private readonly known = new Map<string, ContentPattern>();

  /** Leniently, it passes over required elements. */
  startTag(pattern: ContentPattern, name: ExpandedName, isLenient = false): ContentPattern {
    const { make } = this;
    const step = (at: ContentPattern): ContentPattern => {
      switch (at.kind) {
        case 'element':
          return at.name.has(name) ? make.pair('after', at.content(), EMPTY) : NOT_ALLOWED;
        case 'choice':
          return make.choice(at.options.map(step));
        case 'oneOrMore':
          return this.then(step(at.item), (rest) => make.pair('group', rest, make.optional(at)));
        case 'after':
          return this.then(step(at.first), (rest) => make.pair('after', rest, at.second));
        case 'group':
          return make.choice([
            this.then(step(at.first), (rest) => make.pair('group', rest, at.second)),
            at.first.nullable || isLenient ? step(at.second) : NOT_ALLOWED,
          ]);
        case 'interleave':
          return make.choice([
            this.then(step(at.first), (rest) => make.pair('interleave', rest, at.second)),
            this.then(step(at.second), (rest) => make.pair('interleave', at.first, rest)),
          ]);
        default:
          return NOT_ALLOWED;
      }
    };
    const key = `start ${pattern.id} ${String(isLenient)} ${name.local} ${name.namespace ?? ''}`;
    return this.remembered(key, () => step(pattern));
  }

  /** Without a value, any value is taken to fit. */
  attribute(pattern: ContentPattern, name: ExpandedName, value?: string): ContentPattern {
    const fits = (content: ContentPattern): boolean =>
      value === undefined ||
      (content.nullable && isBlank(value)) ||
      this.text(content, value).nullable;
    return this.consume(pattern, false, (leaf) =>
      leaf.kind === 'attribute' && leaf.name.has(name) && fits(leaf.value) ? EMPTY : NOT_ALLOWED,
    );
  }

  /** Leniently, it forgives missing attributes. */
  startTagEnd(pattern: ContentPattern, isLenient = false): ContentPattern {
    const { make } = this;
    const step = (at: ContentPattern): ContentPattern => this.startTagEnd(at, isLenient);
    return this.remembered(`close ${pattern.id} ${String(isLenient)}`, () => {
      switch (pattern.kind) {
        case 'attribute':
          return isLenient ? EMPTY : NOT_ALLOWED;
        case 'choice':
          return make.choice(pattern.options.map(step));
        case 'oneOrMore':
          return make.oneOrMore(step(pattern.item));
        case 'after':
          return make.pair('after', step(pattern.first), pattern.second);
        case 'group':
        case 'interleave':
          return make.pair(pattern.kind, step(pattern.first), step(pattern.second));
        default:
          return pattern;
      }
    });
  }

  /** Without the text, any value is taken to fit. */
  text(pattern: ContentPattern, text?: string): ContentPattern {
    return this.consume(pattern, true, (leaf) => {
      if (leaf.kind === 'text') return leaf;
      const fits = leaf.kind === 'datum' && (text === undefined || leaf.datum.allows(text));
      return fits ? EMPTY : NOT_ALLOWED;
    });
  }

  /** Leniently, it forgives missing content. */
  endTag(pattern: ContentPattern, isLenient = false): ContentPattern {
    if (pattern.kind === 'choice') {
      return this.make.choice(pattern.options.map((option) => this.endTag(option, isLenient)));
    }
    const canEnd = pattern.kind === 'after' && (isLenient || pattern.first.nullable);
    return canEnd ? pattern.second : NOT_ALLOWED;
  }

  private consume(
    pattern: ContentPattern,
    inOrder: boolean,
    onLeaf: (leaf: ContentPattern) => ContentPattern,
  ): ContentPattern {
    const { make } = this;
    const step = (at: ContentPattern): ContentPattern => {
      switch (at.kind) {
        case 'choice':
          return make.choice(at.options.map(step));
        case 'oneOrMore': {
          const rest = step(at.item);
          return rest === NOT_ALLOWED ? rest : make.pair('group', rest, make.optional(at));
        }
        case 'after':
          return make.pair('after', step(at.first), at.second);
        case 'group':
        case 'interleave': {
          const inFirst = make.pair(at.kind, step(at.first), at.second);
          if (!inOrder || at.kind === 'interleave') {
            return make.choice([inFirst, make.pair(at.kind, at.first, step(at.second))]);
          }
          return at.first.nullable ? make.choice([inFirst, step(at.second)]) : inFirst;
        }
        default:
          return onLeaf(at);
      }
    };
    return step(pattern);
  }

  /** Changes what follows the element that has just been opened. */
  private then(
    opened: ContentPattern,
    change: (rest: ContentPattern) => ContentPattern,
  ): ContentPattern {
    if (opened.kind === 'after')
      return this.make.pair('after', opened.first, change(opened.second));
    if (opened.kind !== 'choice') return NOT_ALLOWED;
    return this.make.choice(opened.options.map((option) => this.then(option, change)));
  }

  private remembered(key: string, derive: () => ContentPattern): ContentPattern {
    const pattern = this.known.get(key) ?? derive();
    this.known.set(key, pattern);
    return pattern;
  }
}
