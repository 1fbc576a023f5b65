import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Validation } from '../../../src/core/diagnostics/validation';
import { openInput } from '../../../src/node/resources/input';
import type { ValidateOptions } from '../../../src/node/schemas/options';
import { Validator } from '../../../src/node/schemas/validate';
import { folderWith } from '../support';

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

export const xsd = (content: string, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</xs:schema>`;

export const rng = (content: string, attributes = '') =>
  `<grammar xmlns="http://relaxng.org/ns/structure/1.0" ${attributes}
    datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">${content}</grammar>`;

/** One vocabulary in three languages. */
export const ORDERS = {
  'orders.dtd': `<!ELEMENT orders (order+)>
    <!ELEMENT order (customer, quantity, note?)>
    <!ATTLIST order code ID #REQUIRED status (open | closed) #IMPLIED>
    <!ELEMENT customer (#PCDATA)> <!ELEMENT quantity (#PCDATA)> <!ELEMENT note (#PCDATA)>`,
  'orders.xsd': xsd(`<xs:element name="orders"><xs:complexType><xs:sequence>
    <xs:element name="order" maxOccurs="unbounded"><xs:complexType>
      <xs:sequence>
        <xs:element name="customer" type="xs:string"/>
        <xs:element name="quantity" type="xs:positiveInteger"/>
        <xs:element name="note" type="xs:string" minOccurs="0"/>
      </xs:sequence>
      <xs:attribute name="code" type="xs:ID" use="required"/>
      <xs:attribute name="status"><xs:simpleType><xs:restriction base="xs:token">
        <xs:enumeration value="open"/><xs:enumeration value="closed"/>
      </xs:restriction></xs:simpleType></xs:attribute>
    </xs:complexType></xs:element>
    </xs:sequence></xs:complexType></xs:element>`),
  'orders.rng': rng(`<start><element name="orders"><oneOrMore><element name="order">
    <attribute name="code"><data type="ID"/></attribute>
    <optional><attribute name="status">
      <choice><value>open</value><value>closed</value></choice>
    </attribute></optional>
    <element name="customer"><text/></element>
    <element name="quantity"><data type="positiveInteger"/></element>
    <optional><element name="note"><text/></element></optional>
    </element></oneOrMore></element></start>`),
};

export const CONTENT = '<customer>Zoë</customer><quantity>1</quantity>';
export const order = (code: string) => `<order code="${code}">${CONTENT}</order>`;

export async function validateWith(validator: Validator, origin: Parameters<typeof openInput>[0]) {
  const input = openInput(origin);
  try {
    return await validator.validate(input);
  } finally {
    input.close();
  }
}

/** Validates `doc.xml` among these files. Schemas and catalogs are named within the folder. */
export function validate(
  files: Record<string, string | Uint8Array>,
  options: ValidateOptions = {},
) {
  const { path } = folderWith(files);
  const located = { schemas: options.schemas?.map(path), catalogs: options.catalogs?.map(path) };
  return validateWith(new Validator({ ...options, ...located }), { path: path('doc.xml') });
}

export const errorsIn = ({ findings }: Validation) =>
  findings.diagnostics.filter(({ severity }) => severity === 'error');

export const placesIn = (validation: Validation) =>
  errorsIn(validation).map(({ line, column, code }) => `${line}:${column} ${code}`);

export const wordsIn = (validation: Validation) =>
  errorsIn(validation)
    .map(({ message, help }) => `${message}\n${help}`)
    .join('\n');

/** Takes out each ‸, and gives the line and column at which it stood. */
export function marked(text: string) {
  const parts = text.split('‸');
  const places = parts.slice(1).map((_, at) => {
    const lines = parts
      .slice(0, at + 1)
      .join('')
      .split('\n');
    return `${lines.length}:${[...lines.at(-1)!].length + 1}`;
  });
  return { text: parts.join(''), places };
}

/**
 * A folder of one of Debian's packages; undefined where that is not installed. One that should be
 * under XYLEM_DEBIAN_ROOT is never skipped, so its tests fail without it.
 */
export function packagedFolder(name: string, path: string) {
  const root = process.env.XYLEM_DEBIAN_ROOT;
  const folder = join(root || '/', path);
  if (root || existsSync(folder)) return folder;
  process.stderr.write(
    `The tests on ${name} were not run: ${folder} is not there. ` +
      'Install that package, or set XYLEM_DEBIAN_ROOT=$(node scripts/real-schemas.js).\n',
  );
  return undefined;
}
