// Files that are not XML at all get one error that says what they are.
import type { Fault } from '../../diagnostics/fault';
import { LESS_THAN } from '../../text/ascii';
import { isControl } from '../../text/characters';
import { END, type ScanInput, INVALID } from '../input';
import { StopReading } from '../limit';
import type { ScanState } from '../scan-state';

const UNPACK = 'unpack it, and open the XML file inside';
const OTHER_PROGRAM = 'open it with a program for that kind of file';
const SIGNATURES: readonly (readonly [string, string, string])[] = [
  [
    'PK\x03\x04',
    'a zip archive',
    `${UNPACK} (.docx, .xlsx, .odt, .epub and .kmz files are such archives)`,
  ],
  ['PK\x05\x06', 'an empty zip archive', 'get the file again'],
  ['\x1f\x8b', 'gzip data', UNPACK],
  ['BZh91AY', 'bzip2 data', UNPACK],
  ['\xfd7zXZ', 'xz data', UNPACK],
  ['\x28\xb5\x2f\xfd', 'Zstandard data', UNPACK],
  ['7z\xbc\xaf', 'a 7-Zip archive', UNPACK],
  ['Rar!\x1a', 'a RAR archive', UNPACK],
  ['%PDF-', 'a PDF document', OTHER_PROGRAM],
  ['\x89PNG', 'a PNG image', OTHER_PROGRAM],
  ['\xff\xd8\xff', 'a JPEG image', OTHER_PROGRAM],
  ['GIF8', 'a GIF image', OTHER_PROGRAM],
  ['\xd0\xcf\x11\xe0', 'an old Microsoft Office document', OTHER_PROGRAM],
  ['SQLite format 3', 'an SQLite database', OTHER_PROGRAM],
  ['bplist0', 'a binary property list', 'convert it first: plutil -convert xml1'],
  ['\x03\x00\x08\x00', "Android's compiled, binary XML", 'decode it first, with apktool or aapt2'],
];
const SAMPLE_BYTES = 512;
const JSON_START = /^(\{\s*["}]|\[\s*([{["\]]|(-?[\d.]+|true|false|null)\s*(,|\]\s*$)))/;
const XML_IN_STRING = /[:[,]\s*"(<|\\u003c)[?\w]/i;
/** Elements that HTML lets go without an end tag. */
const HTML_ONLY_STYLE = new Set('br hr img input link meta p li td tr option'.split(' '));

export function notXml(what: string, help: string, at: number): Fault {
  const position = { offset: at, line: 1, column: 1 };
  return { code: 'not-xml', from: at, to: at, position, message: `this is ${what}, not XML`, help };
}

function isBinary(input: ScanInput, from: number): boolean {
  let odd = 0;
  let at = from;
  for (; at < from + SAMPLE_BYTES && input.at(at) !== END; at = input.after(at)) {
    if (input.has(at, '<?xml')) return false;
    if (isControl(input.at(at))) odd += 2;
    else if (input.codePoint(at) === INVALID) odd++;
  }
  return odd > 4 && odd * 4 > at - from;
}

export function refuseOtherFileTypes(input: ScanInput, start: number): void {
  const refuse = (what: string, help: string): never => {
    throw new StopReading(notXml(what, help, start));
  };
  let first = start;
  while (input.at(first) !== END && input.at(first) <= 0x20) first++;
  if (
    input.at(first) === LESS_THAN ||
    (input.at(first) === END && input.skipSpace(start) === first)
  )
    return;

  for (const [signature, what, help] of SIGNATURES)
    if (input.has(start, signature)) refuse(what, help);
  if (input.at(first) === END)
    refuse('a file of nothing but zero or control bytes', 'it was never written; get it again');
  if (isBinary(input, start)) refuse('binary data', 'check that this is the file you meant');
  const head = input.text(first, input.findOrEnd('\0', first, first + 200));
  if (JSON_START.test(head) && XML_IN_STRING.test(head))
    refuse(
      'JSON with XML in one of its strings',
      'take the string out with a JSON tool, such as jq -r',
    );
  if (JSON_START.test(head)) refuse('JSON', 'open it with a JSON tool, or ask its source for XML');
  if (head.startsWith('&lt;')) refuse('escaped text', 'unescape it first, and then it may be XML');
}

/** For a document with errors: the one fault to give if it is a web page. */
export function htmlPageFault(state: ScanState): Fault | undefined {
  const { outside, dtd } = state;
  if (!outside || outside.claimsToBeXml) return undefined;
  const hasHtmlDoctype =
    /^html$/i.test(dtd.doctype?.name ?? '') && !dtd.doctype?.publicId?.includes('XHTML');
  const usesHtmlStyle = [...state.unclosedNames].some((name) =>
    HTML_ONLY_STYLE.has(name.toLowerCase()),
  );
  if (!hasHtmlDoctype && !(/^html$/i.test(outside.rootName) && usesHtmlStyle)) return undefined;
  return {
    code: 'html-document',
    from: 0,
    to: 0,
    position: { offset: 0, line: 1, column: 1 },
    message: 'this is an HTML web page, not XML',
    help: 'a server may have sent an error, sign-in or redirect page in place of the file; open it in a browser to see',
  };
}
