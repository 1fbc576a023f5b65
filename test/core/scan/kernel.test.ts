import { expect, test } from 'vitest';
import { errorsOf } from '../../support/parse';

const codesOf = (xml: string) => errorsOf(xml).map(({ code }) => code);
/** The kernel reads a name only from its second use on. */
const taught = (content: string) =>
  `<r><e xmlns:p="u" xmlns:q="v" p:a="1"><p:e q:a="1"/></e>${content}</r>`;

test.each([
  ['an empty tag', '<e xmlns:p="u"/>'],
  ['an element', '<e xmlns:p="u"><p:e/></e>'],
  ['an element with a new name inside', '<e xmlns:p="u"><p:e/>&#32;<new/><p:e/></e>'],
  ['an element that declares it again inside', '<e xmlns:p="u"><e xmlns:p="v"></e><p:e/></e>'],
])('a prefix that the kernel binds for %s ends with it', (_, element) => {
  expect(codesOf(taught(element))).toEqual([]);
  expect(codesOf(taught(`${element}<p:e/>`))).toEqual(['undeclared-prefix']);
});

test('the namespaces that it bound are still known when their tag has left the window', () => {
  const twoPrefixes = (uri: string) =>
    taught(`<e xmlns:p="u" xmlns:q="${uri}">${'<p:e/>'.repeat(200_000)}<e p:a="1" q:a="2"/></e>`);
  expect(codesOf(twoPrefixes('v'))).toEqual([]);
  expect(codesOf(twoPrefixes('u'))).toEqual(['duplicate-attribute']);
});

test('declarations may nest deeper than its stack of them', () => {
  const nested = `${'<e xmlns:p="u" xmlns:q="v">'.repeat(300)}<p:e q:a="1"/>${'</e>'.repeat(300)}`;
  expect(codesOf(taught(nested))).toEqual([]);
  expect(codesOf(taught(`${nested}<e q:a="1"/>`))).toEqual(['undeclared-prefix']);
});
