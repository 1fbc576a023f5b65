import { createReadStream } from 'node:fs';
import { SaxesParser } from 'saxes';

// With no error handler, saxes throws at the first fault.
const parser = new SaxesParser({ xmlns: true });
for await (const text of createReadStream(process.argv[2], 'utf8')) parser.write(text);
parser.close();
