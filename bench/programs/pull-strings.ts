// Turns every name, attribute and text into a string, as saxes-strings.js does.
import { fromFile, PullParser } from '../../src/node';

let length = 0;
for (const token of PullParser.from(fromFile(process.argv[2]))) {
  if (token.type === 'elementStart') {
    length += token.name.length + token.namespace.length;
    for (const { name, value } of token.attributes) length += name.length + value.length;
  } else if (token.type === 'elementEnd') length += token.name.length;
  else if (token.type === 'text' || token.type === 'cdata') length += token.text.length;
}
process.exitCode = length > 0 ? 0 : 1;
