import { oracleErrors } from './oracle';
import type { Random } from './random';

const START = /<([\w:]+)((?:\s+[\w:]+=(?:"[^"]*"|'[^']*'))*)>/g;
const EMPTY = /<([\w:]+)([^<>]*?) ?\/>/g;
const END = /<\/([\w:]+)>/g;
const LEAF = /<([\w:]+)([^<>]*[^/<>])?>([^<>\r\n]+)<\/\1>/g;
const ATTRIBUTE =
  /(?<=\s)(?!version|encoding|xmlns|type|href="feed)([\w:]+)="([^"]+)"(?=[^<>?]*>)/g;
const TEXT = /(?<=>)[^<>\s&\]][^<>&]*(?=<\/)/g;
const typo = (name: string) =>
  name.length > 2
    ? name.slice(0, -2) + name.at(-1) + name.at(-2) + (name.at(-1) === name.at(-2) ? 's' : '')
    : `${name}x`;

/** Each kind of fault is a pattern, and what to put in place of one match of it. */
export const FAULTS: Record<string, [RegExp, (...match: string[]) => string]> = {
  'end tag missing': [END, () => ''],
  'end tag misspelt': [END, (_, name) => `</${typo(name)}>`],
  'end tag in capitals': [END, (_, name) => `</${name.toUpperCase()}>`],
  'end tag of another name': [END, () => '</wrong>'],
  'end tag twice': [END, (tag) => tag + tag],
  'end tag without "/"': [END, (_, name) => `<${name}>`],
  'end tag without ">"': [END, (_, name) => `</${name}`],
  'end tag without "<"': [END, (_, name) => `/${name}>`],
  'end tag with a backslash': [END, (_, name) => `<\\${name}>`],
  'end tag with an attribute': [END, (_, name) => `</${name} id="1">`],
  'stray end tag': [EMPTY, (tag) => `${tag}</extra>`],
  'start tag of a leaf missing': [LEAF, (_, name, __, text) => `${text}</${name}>`],
  'start tag of a leaf misspelt': [
    LEAF,
    (_, name, rest = '', text) => `<${typo(name)}${rest}>${text}</${name}>`,
  ],
  'start tag without ">"': [START, (tag) => tag.slice(0, -1)],
  'start tag without "<"': [START, (tag) => tag.slice(1)],
  'start tag with a space first': [START, (tag) => `< ${tag.slice(1)}`],
  'start tag closed by "/"': [START, (tag) => `${tag.slice(0, -1)}/>`],
  'empty tag without "/"': [EMPTY, (_, name, rest) => `<${name}${rest}>`],
  'empty tag without ">"': [EMPTY, (tag) => tag.slice(0, -1)],
  'elements overlap': [
    LEAF,
    (_, name, rest = '', text) => `<${name}${rest}><b>${text}</${name}></b>`,
  ],
  'name starts with a digit': [LEAF, (_, __, rest = '', text) => `<1st${rest}>${text}</1st>`],
  'name with a space': [LEAF, (_, __, ___, text) => `<first name>${text}</first name>`],
  'value without quotes': [ATTRIBUTE, (_, name, value) => `${name}=${value}`],
  'value without its closing quote': [ATTRIBUTE, (text) => text.slice(0, -1)],
  'value without its opening quote': [ATTRIBUTE, (_, name, value) => `${name}=${value}"`],
  'quotes that differ': [ATTRIBUTE, (_, name, value) => `${name}="${value}'`],
  'typographic quotes': [ATTRIBUTE, (_, name, value) => `${name}=“${value}”`],
  'quotes in a value': [ATTRIBUTE, (_, name, value) => `${name}="the "best" ${value}"`],
  '"<" in a value': [ATTRIBUTE, (_, name, value) => `${name}="${value} < 3"`],
  '"&" in a value': [ATTRIBUTE, (_, name, value) => `${name}="${value}?a=1&b=2"`],
  'attribute twice': [ATTRIBUTE, (text, name) => `${text} ${name}="other"`],
  'attribute without a value': [ATTRIBUTE, (text) => `${text} checked`],
  'attribute without "="': [ATTRIBUTE, (_, name, value) => `${name} "${value}"`],
  'attributes without a space': [ATTRIBUTE, (text) => `${text}more="1"`],
  'comma between attributes': [ATTRIBUTE, (text) => `${text}, more="1"`],
  'no-break space in a tag': [ATTRIBUTE, (text) => `${text}\u00a0more="1"`],
  'zero-width space in a name': [START, (tag) => `<${tag[1]}\u200b${tag.slice(2)}`],
  'undeclared attribute prefix': [ATTRIBUTE, (text) => `${text} app:id="1"`],
  'undeclared element prefix': [LEAF, (_, __, ___, text) => `<app:x>${text}</app:x>`],
  '"&" in text': [TEXT, (text) => `${text} & co`],
  '"<" in text': [TEXT, (text) => `${text} < 3`],
  '"<" before a word': [TEXT, (text) => `${text} if x<y then`],
  'address in brackets': [TEXT, (text) => `${text} <ann@example.org>`],
  '"]]>" in text': [TEXT, (text) => `${text}]]>`],
  'HTML entity': [TEXT, (text) => `${text}&nbsp;`],
  'unknown entity': [TEXT, (text) => `&product;${text}`],
  'reference without ";"': [TEXT, (text) => `${text} &amp co`],
  'reference to a control': [TEXT, (text) => `${text}&#x1B;`],
  'malformed character reference': [TEXT, (text) => `${text}&#xZZ;`],
  'control character': [TEXT, (text) => `${text}\x0b`],
  '"--" in a comment': [/<!-- /g, () => '<!-- run --fast '],
  'comment never closed': [/ -->/g, () => ''],
  'comment ends in "->"': [/-->/g, () => '->'],
  'comment starts with "<!-"': [/<!--/g, () => '<!-'],
  'comment in a comment': [/ -->/g, () => ' <!-- inner --> -->'],
  'CDATA never closed': [/\]\]>/g, () => ''],
  'CDATA misspelt': [/<!\[CDATA\[/g, () => '<![cdata['],
  'instruction never closed': [/css"\?>/g, () => 'css">'],
  'space before the declaration': [/^<\?xml /g, (text) => `  ${text}`],
  'declaration without "?"': [/^(<\?xml [^?]*)\?>/g, (_, start) => `${start}>`],
  'declaration without version': [/version="1.0" encoding/g, () => 'encoding'],
  'declaration in the body': [LEAF, (text) => `<?xml version="1.0"?>${text}`],
  'text before the root': [/^(?=<)/g, () => 'Warning: cache is stale '],
  'text after the root': [/$/g, () => 'done'],
  'second root': [/$/g, () => '<extra>1</extra>'],
  'DTD declaration without ">"': [/(<!(?:ELEMENT|ENTITY|ATTLIST)[^>]*)>/g, (_, start) => start],
  'DTD literal never closed': [/Press"/g, () => 'Press'],
  'DTD keyword misspelt': [/<!(?:ELEMENT|ENTITY|ATTLIST)/g, (text) => text.toLowerCase()],
  'DOCTYPE never closed': [/^\]>/gm, () => ''],
  'cut off': [/(?<=[^]{200})[^]/g, () => ''],
};

const lineAt = (text: string, index: number) => text.slice(0, index).split('\n').length;

/** The start tag that the end tag at `index` closes. */
function startTagOf(document: string, index: number) {
  const open: number[] = [];
  for (const match of document.slice(0, index).matchAll(/<!\[CDATA\[[^]*?\]\]>|<(\/?)\w[^<>]*>/g)) {
    if (match[1] === '/') open.pop();
    else if (match[1] === '' && !match[0].endsWith('/>')) open.push(match.index);
  }
  return open.at(-1)!;
}

/** A document with one fault in it, and the lines where the error may stand. */
export function plant(kind: string, random: Random, makeDocument: (random: Random) => string) {
  const [pattern, change] = FAULTS[kind];
  for (;;) {
    const document = makeDocument(random);
    const match = random.pick([...document.matchAll(pattern)]);
    if (!match) continue;
    const before = document.slice(0, match.index);
    const after =
      kind === 'cut off' ? '' : change(...match) + document.slice(match.index + match[0].length);
    // A change inside a CDATA section, for one, is no fault.
    if (oracleErrors(before + after).length === 0) continue;
    let first = lineAt(
      document,
      kind === 'cut off' ? Math.min(before.lastIndexOf('<'), before.trimEnd().length) : match.index,
    );
    let last = lineAt(document, match.index + match[0].length);
    // A missing end tag is blamed on its start tag, unless the file just seems to end early.
    if (kind === 'end tag missing' && after.trim() !== '')
      first = last = lineAt(document, startTagOf(document, match.index));
    else if (kind === 'end tag missing' || kind === 'DOCTYPE never closed') first--;
    return { text: before + after, first, last };
  }
}
