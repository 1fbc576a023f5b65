import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDocument } from '../../../src/core';
import { errorsOf, repaired, scan, tokensOf } from '../../support/parse';

const HEAD = '<?xml version="1.1"?>';
const codesOf = (xml, options = {}) => errorsOf(xml, options).map(({ code }) => code);

test.each([
  '<a>x‸</a>',
  '<a><b/><b c="‸"/></a>',
  '<a><!--‸--></a>',
  '<a><![CDATA[‸]]></a>',
  '<?p ‸?><a/>',
  '<!DOCTYPE a [<!ENTITY e "‸">]><a/>',
])('in %s, XML 1.1 refuses the controls that 1.0 allows', (template) => {
  for (let code = 0x7e; code <= 0xa0; code++) {
    const body = template.replace('‸', String.fromCharCode(code));
    const isAllowed = [0x7e, 0x85, 0xa0].includes(code);
    expect(codesOf(HEAD + body)).toEqual(isAllowed ? [] : ['forbidden-character']);
    expect(codesOf(`<?xml version="1.0"?>${body}`)).toEqual([]);
    expect(codesOf(repaired(HEAD + body).text)).toEqual([]);
  }
});

test('repair keeps the characters, as references', () => {
  expect(repaired(`${HEAD}<a>\x01\x7f\x9f</a>`).text).toBe(`${HEAD}<a>&#x1;&#x7F;&#x9F;</a>`);
});

test('an entity may hold controls that were written as references', () => {
  const xml = `${HEAD}<!DOCTYPE a [<!ENTITY e "<b>&#12;&#x80;</b>">]><a>&e;</a>`;
  expect(codesOf(xml)).toEqual([]);
  expect(tokensOf(xml)).toContainEqual(expect.objectContaining({ text: '\f\x80' }));
});

test.each(['<!-- \x80 -->', '<?xml\x85encoding="UTF-8"?>'])(
  'the DTD file %j is refused',
  (text) => {
    const loadExternal = () => ({ text, location: 'a.dtd' });
    const xml = `${HEAD}<!DOCTYPE a SYSTEM "a.dtd"><a/>`;
    expect(codesOf(xml, { loadExternal })).toEqual(['malformed-doctype']);
  },
);

test('the kernel and the careful path agree, wherever chunks split', () => {
  const unit = fc.constantFrom(
    '<b>',
    '</b>',
    '<b c="\x84"/>',
    'plain words ',
    ...'\x7f\x85\x9f\xa0Ā\x01',
  );
  fc.assert(
    fc.property(
      fc.string({ unit, maxLength: 40 }),
      fc.integer({ min: 1, max: 70 }),
      (body, size) => {
        const xml = `${HEAD}<a>${body}</a>`;
        expect(scan(xml, {}, [size])).toEqual(scan(xml, { withoutKernel: true }));
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test('the DOM writes controls as references', () => {
  const document = parseDocument(`${HEAD}<a/>`);
  document.root.append('\x80');
  document.root.setAttribute('b', '\x7f');
  expect(document.toString()).toContain('<a b="&#127;">&#128;</a>');
});

test('a line end of 1.1 stays a line end in an encoding that lacks it', () => {
  const bytes = parseDocument(`${HEAD}<a>1\u20282\x853</a>`).toBytes({ encoding: 'US-ASCII' });
  expect(Buffer.from(bytes).toString()).toContain('<a>1\n2\n3</a>');
});
