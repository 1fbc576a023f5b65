// The DOM decodes on demand, so this also reads all that fast-xml-parser decodes as it loads.
import { fromFile, parseDocument } from '../../src/node';

let length = 0;
for (const node of parseDocument(fromFile(process.argv[2])).walk()) {
  if (node.type === 'element')
    for (const { name, value } of node.attributes) length += name.length + value.length;
  else if (node.type === 'text' || node.type === 'cdata') length += node.text.length;
}
process.exitCode = length > 0 ? 0 : 1;
