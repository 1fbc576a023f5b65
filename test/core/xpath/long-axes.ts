// Expressions that go along a long axis from every node: each axis, predicate, ending and use.

export const LONG_AXES = [
  'following',
  'preceding',
  'following-sibling',
  'preceding-sibling',
  'ancestor',
  'ancestor-or-self',
  'descendant',
  'descendant-or-self',
  '../child',
  '../preceding-sibling',
  'ancestor::*/child',
];

export const PREDICATES = [
  '',
  '[@k > 1]',
  '[position() > 2]',
  '[position() < last()]',
  '[position() != 2]',
  '[not(position() = last() - 1)]',
  '[position() mod 2 = 0]',
  '[position() mod 3 != 1]',
  '[(last() - position()) mod 2 = 0]',
  '[(position() - 12) mod 3 = -1 or position() mod 2 = last() mod 2]',
  '[position() = 1 or position() = last()]',
  '[position() <= last() div 2]',
  '[round(position() div 2) > 3]',
  '[last() > 3]',
  '[position() > "2"]',
  '[position() > /*/@n]',
  '[position() = /*/@n]',
  '[position() > 1 and @k > 1]',
  '[position() mod 2 = 1 or @k = 1]',
  '[position() > 1][@k > 1]',
  '[position() != 3][position() mod 2 = 0][@k > 1][position() > 1]',
];

export const ENDINGS = ['', '/@k', '/b', '/b/text()', '/..', '/following-sibling::*[1]/@k'];

/** Each gives a value for the context node; "%" stands for the path. */
export const USES = [
  'boolean(%)',
  'count(%)',
  'count(%/. | .)',
  'string(%)',
  'name(%)',
  'string((%)[last()])',
  'string((%)[2])',
  'sum(%)',
  '% = "2"',
  '% = @k',
  '% != @n',
  '% = @k + 1',
  '% > @k',
  '% <= @k',
  '(% | @n) = @k',
];

/** One element, with text that depends on its number. */
const opening = (name: string, at: number) =>
  `<${name} k="${(at * 7) % 5}" n="1"><b>${at % 4}</b> `;
const repeated = (count: number, part: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => part(at)).join('');

export const SHAPES = {
  flat: (size: number) => `<r n="2">${repeated(size, (at) => `${opening('a', at)}</a>`)}</r>`,
  grouped: (size: number) =>
    `<r n="2">${repeated(size / 4, (at) => `${opening('a', at)}${repeated(3, (one) => `${opening('a', at + one)}</a>`)}</a>`)}</r>`,
  deep: (size: number) =>
    `<r n="2">${repeated(size, (at) => opening('a', at))}${'</a>'.repeat(size)}</r>`,
  /** Deep, with a leaf on either side at every level. */
  comb: (size: number) =>
    `<r n="2">${repeated(size / 2, (at) => `${opening('a', at)}</a><a k="${at % 3}">`)}${repeated(size / 2, (at) => `<b>${at % 3}</b> </a>`)}</r>`,
};
