import { createReadStream } from 'node:fs';
import { SaxesParser } from 'saxes';

let length = 0;
const parser = new SaxesParser({ xmlns: true });
parser.on('opentag', ({ name, uri, attributes }) => {
  length += name.length + uri.length;
  for (const key in attributes) length += key.length + attributes[key].value.length;
});
parser.on('closetag', ({ name }) => (length += name.length));
parser.on('text', (text) => (length += text.length));
parser.on('cdata', (text) => (length += text.length));
for await (const text of createReadStream(process.argv[2], 'utf8')) parser.write(text);
parser.close();
process.exitCode = length > 0 ? 0 : 1;
