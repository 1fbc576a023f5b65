import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Validator } from '../../../src/node/schemas/validate';
import { publicSuite } from '../../support/suites';
import { errorsIn, marked, packagedFolder, placesIn, validateWith, wordsIn } from './support';

const xmlconf = publicSuite<{ id: string; type: string; file: string }>('xmlconf');
const docbook = packagedFolder('docbook5-xml', 'usr/share/xml/docbook/schema/rng/5.0');
const cldr = packagedFolder('unicode-cldr-core', 'usr/share/unicode/cldr/common');

const inMemory = (text: string) => ({ bytes: Buffer.from(text), name: 'doc.xml' });

/** Invalid documents that libxml2 accepts. */
const KNOWN_MISSES = {
  'rmt-e2e-15a': 'a reference to an empty entity, in an EMPTY element',
  'rmt-e2e-15g': 'white space as a character reference, in element content',
  'rmt-e2e-15h': 'the same, through an entity',
  'rmt-ns10-045': 'a colon in an ID',
  'rmt-ns10-046': 'a colon in an IDREF',
  'hst-bh-005': 'xmlns:xml, which the DTD does not declare',
};

describe.skipIf(!xmlconf)('the W3C XML Conformance Test Suite', () => {
  test('at least 99% of the verdicts on valid and invalid documents are right', async () => {
    const validator = new Validator({ externalEntities: true });
    const tests = xmlconf!.tests.filter(({ type }) => type !== 'not-wf');
    const failures: string[] = [];
    for (const { id, type, file } of tests) {
      const validation = await validateWith(validator, { path: join(xmlconf!.folder, file) });
      // The suite calls a document without a DTD invalid.
      const verdict = validation.verdict === 'no-schema' ? 'invalid' : validation.verdict;
      if (verdict !== type) failures.push(id);
    }
    expect(failures).toEqual(Object.keys(KNOWN_MISSES));
    expect(failures.length / tests.length).toBeLessThan(0.01);
  });
});

describe.skipIf(!docbook)('DocBook 5', () => {
  const article = (body: string, prolog = '') => `${prolog}
    <article xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink" version="5.0" xml:lang="en">
      <info><title>Trees</title></info>
      <section xml:id="oak"><title>Oak</title>
        <para>See <link xlink:href="oak.html">more</link> and <xref linkend="oak"/>.</para>
        ${body}
      </section>
    </article>`;

  test.each(['rng/5.0/docbook.rng', 'xsd/5.0/docbook.xsd'])(
    '%s, through its catalog',
    async (file) => {
      const validator = new Validator({ catalogs: [join(docbook!, '../../catalog-docbook5.xml')] });
      const [kind, , name] = file.split('/');
      const prolog = `<?xml-model href="http://docbook.org/xml/5.0/${kind}/${name}"?>`;
      const good = await validateWith(validator, inMemory(article('', prolog)));
      expect(good).toMatchObject({ verdict: 'valid', applied: [{ name }] });

      const faults = `‸<parra>a</parra>
      <itemizedlist><listitem><para><emphasis ‸rol="b">c</emphasis></para></listitem>‸<listitem/></itemizedlist>
      <para ‸revisionflag="aded"/>`;
      const { text, places } = marked(article(faults, prolog));
      const bad = await validateWith(validator, inMemory(text));
      const codes = [
        'unexpected-element',
        'unexpected-attribute',
        'missing-element',
        'invalid-value',
      ];
      expect(placesIn(bad)).toEqual(places.map((place, at) => `${place} ${codes[at]}`));
      expect(errorsIn(bad)[0].help).toBe('did you mean <para>?');
      expect(wordsIn(bad)).not.toContain('http://');
    },
  );
});

describe.skipIf(!cldr)('CLDR', () => {
  test('every tenth locale is valid against the DTD that it names', async () => {
    const validator = new Validator();
    const names = readdirSync(join(cldr!, 'main')).filter((_, at) => at % 10 === 0);
    expect(names.length).toBeGreaterThan(50);
    for (const name of names) {
      const { summary } = await validateWith(validator, { path: join(cldr!, 'main', name) });
      expect(summary, name).toBe('valid against ldml.dtd (DTD)');
    }
  });

  test('a fault in a locale is placed', async () => {
    const source = readFileSync(join(cldr!, 'main/ja.xml'), 'utf8');
    const { text, places } = marked(source.replace('<month type="3">', '<month ‸typ="3">'));
    const validator = new Validator({ schemas: [join(cldr!, 'dtd/ldml.dtd')] });
    const validation = await validateWith(validator, inMemory(text));
    expect(placesIn(validation)).toEqual([`${places[0]} unexpected-attribute`]);
  });
});
