import { readFileSync } from 'node:fs';
import { XMLParser } from 'fast-xml-parser';

// Attributes are kept, and no time goes into telling numbers from text.
const parser = new XMLParser({ ignoreAttributes: false, parseTagValue: false });
const tree = parser.parse(readFileSync(process.argv[2], 'utf8'));
process.exitCode = Object.keys(tree).length > 0 ? 0 : 1;
