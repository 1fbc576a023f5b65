import type { ExpandedName } from '../libxml/tree';

export interface NameClass {
  /** To show; a wildcard's local name is `*`. */
  readonly names: readonly ExpandedName[];
  readonly has: (name: ExpandedName) => boolean;
}

/** A `data`, `value` or `list` pattern. */
export interface Datum {
  readonly type?: string;
  /** What it takes, for a message: literal values, and descriptions of others. */
  readonly values: readonly string[];
  readonly kinds: readonly string[];
  readonly allows: (text: string) => boolean;
}

type Pair = 'group' | 'interleave' | 'after';

type Shape =
  | { readonly kind: 'empty' | 'notAllowed' | 'text' }
  | { readonly kind: 'choice'; readonly options: readonly ContentPattern[] }
  | { readonly kind: Pair; readonly first: ContentPattern; readonly second: ContentPattern }
  | { readonly kind: 'oneOrMore'; readonly item: ContentPattern }
  | { readonly kind: 'datum'; readonly datum: Datum }
  | { readonly kind: 'attribute'; readonly name: NameClass; readonly value: ContentPattern }
  /** Grammars recurse through elements, so the content is made on demand. */
  | { readonly kind: 'element'; readonly name: NameClass; readonly content: () => ContentPattern };

/** `after` holds what is left of an open element, and then what may follow that element. */
export type ContentPattern = Shape & { readonly id: number; readonly nullable: boolean };

export const EMPTY: ContentPattern = { kind: 'empty', id: 0, nullable: true };
export const NOT_ALLOWED: ContentPattern = { kind: 'notAllowed', id: 1, nullable: false };
export const TEXT: ContentPattern = { kind: 'text', id: 2, nullable: true };

/** Makes each distinct pattern once, which keeps derivatives small and lets them be remembered. */
export class Patterns {
  private readonly made = new Map<string, ContentPattern>();
  private lastId = TEXT.id;

  leaf(shape: Extract<Shape, { kind: 'datum' | 'attribute' | 'element' }>): ContentPattern {
    return { ...shape, id: ++this.lastId, nullable: false };
  }

  choice(choices: readonly ContentPattern[]): ContentPattern {
    const distinct = new Set(choices.flatMap((one) => (one.kind === 'choice' ? one.options : one)));
    distinct.delete(NOT_ALLOWED);
    const options = [...distinct];
    if (options.length < 2) return options.at(0) ?? NOT_ALLOWED;
    const ids = options.map(({ id }) => id).sort((left, right) => left - right);
    const nullable = options.some((option) => option.nullable);
    return this.once(`choice ${ids.join()}`, { kind: 'choice', options }, nullable);
  }

  pair(kind: Pair, first: ContentPattern, second: ContentPattern): ContentPattern {
    if (first === NOT_ALLOWED || second === NOT_ALLOWED) return NOT_ALLOWED;
    if (kind !== 'after' && first === EMPTY) return second;
    if (kind !== 'after' && second === EMPTY) return first;
    const nullable = kind !== 'after' && first.nullable && second.nullable;
    return this.once(`${kind} ${first.id} ${second.id}`, { kind, first, second }, nullable);
  }

  all(kind: 'group' | 'interleave', parts: readonly ContentPattern[]): ContentPattern {
    return parts.reduceRight((rest, part) => this.pair(kind, part, rest), EMPTY);
  }

  optional(item: ContentPattern): ContentPattern {
    return this.choice([item, EMPTY]);
  }

  oneOrMore(item: ContentPattern): ContentPattern {
    if (item === NOT_ALLOWED || item === EMPTY) return item;
    return this.once(`oneOrMore ${item.id}`, { kind: 'oneOrMore', item }, item.nullable);
  }

  zeroOrMore(item: ContentPattern): ContentPattern {
    return this.optional(this.oneOrMore(item));
  }

  private once(key: string, shape: Shape, nullable: boolean): ContentPattern {
    const pattern = this.made.get(key) ?? { ...shape, id: ++this.lastId, nullable };
    this.made.set(key, pattern);
    return pattern;
  }
}
