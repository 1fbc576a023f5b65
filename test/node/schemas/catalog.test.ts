import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { Catalog } from '../../../src/node/schemas/catalog';
import { folderWith } from '../support';

const ADDRESS = 'https://schemas.invalid/a.dtd';
const ID = '-//Shop//DTD Orders 1.0//EN';
const URN = 'urn:publicid:-:Shop:DTD+Orders+1.0:EN';
const system = (uri, id = ADDRESS) => `<system systemId="${id}" uri="${uri}"/>`;
const byId = (uri, id = ID) => `<public publicId="${id}" uri="${uri}"/>`;
const delegate = (catalog, start = 'https:') =>
  `<delegateSystem systemIdStartString="${start}" catalog="${catalog}"/>`;
const DELEGATE_ID = '<delegatePublic publicIdStartString="-//Shop" catalog="d"/>';
const NEXT = '<nextCatalog catalog="next"/>';

/** Looks in the catalogs `main` and `second`, and gives the name of the file found. */
function resolve(entries: Record<string, string>, address = ADDRESS, publicId?: string) {
  const files = Object.entries({ second: '', ...entries }).map(([name, text]) => [
    name,
    `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${text}</catalog>`,
  ]);
  const { path } = folderWith(Object.fromEntries(files));
  const found = Catalog.chosen([path('main'), path('second')]).resolve(address, publicId);
  return found && basename(found);
}

test.each([
  ['the next catalog', { main: delegate('d') + NEXT, d: '', next: system('x') }],
  ['the next, by public ID', { main: DELEGATE_ID + NEXT, d: '', next: byId('x') }],
  ['the next, past a missing delegate', { main: delegate('d') + NEXT, next: system('x') }],
  ['a later catalog of the list', { main: NEXT, next: delegate('d'), d: '', second: system('x') }],
  ['a public entry beside it', { main: delegate('d') + byId('x'), d: '' }],
  ["the delegate's public entries", { main: delegate('d'), d: byId('x') }],
  ["the delegate's system entries", { main: DELEGATE_ID, d: system('x') }],
  ['itself for ever', { main: delegate('main') }],
])('a failed delegation does not go on to %s', (_, files) => {
  expect(resolve(files, ADDRESS, ID)).toBeUndefined();
});

test('delegates are tried in turn, longest match first', () => {
  const main = delegate('short') + delegate('long', 'https://schemas');
  expect(resolve({ main, short: system('s'), long: system('l') })).toBe('l');
  expect(resolve({ main, short: system('s'), long: '' })).toBe('s');
});

test('prefer="system" rules a public entry out only where there is a system identifier', () => {
  const entry = `<group prefer="system">${byId('x')}</group>`;
  expect(resolve({ main: entry }, ADDRESS, ID)).toBeUndefined();
  expect(resolve({ main: entry }, URN)).toBe('x');
  expect(resolve({ main: DELEGATE_ID, d: entry }, ADDRESS, ID)).toBe('x');
});

test('urn:publicid: is unwrapped', () => {
  expect(resolve({ main: system('no', URN) + byId('x') }, URN)).toBe('x');
  expect(resolve({ main: byId('x') }, ADDRESS, URN)).toBe('x');
  expect(resolve({ main: byId('x') + byId('own', 'other') }, URN, 'other')).toBe('own');
  const urn = 'URN:publicid:a;b%2B%3a%2F%3B%27%3F%23%252B';
  expect(resolve({ main: byId('x', "a::b+:/;'?#%2B") }, urn)).toBe('x');
});

test.each([
  ['a b.dtd', 'a%20b.dtd'],
  ['é🌙.dtd', '%c3%a9%F0%9F%8C%99.dtd'],
  ['{a}|^.dtd', '%7Ba%7D%7C%5E.dtd'],
  ['100%.dtd', '100%25.dtd'],
])('%s and %s are one address', (plain, escaped) => {
  expect(resolve({ main: system('x', plain) }, escaped)).toBe('x');
  expect(resolve({ main: `<uri name="${escaped}" uri="x"/>` }, plain)).toBe('x');
});

test('an escaped slash is not a slash', () => {
  expect(resolve({ main: system('x', 'a/b') }, 'a%2Fb')).toBeUndefined();
});
