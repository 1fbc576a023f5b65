import type { Random } from './random';

const WORDS =
  'oak mill lane harbour salt Zürich naïve 雨 tide north 42 3.10 copper état willow'.split(' ');
const words = (random: Random, most = 5) =>
  Array.from({ length: 1 + random.below(most) }, () => random.pick(WORDS)).join(' ');
const times = (count: number, make: (index: number) => string[]) =>
  Array.from({ length: count }, (_, index) => make(index)).flat();
const inside = (lines: string[], indent = '  ') => lines.map((line) => indent + line);

const shop = (random: Random) => [
  '<?xml version="1.0" encoding="UTF-8"?>',
  '<orders currency="EUR">',
  ...inside(
    times(6 + random.below(10), (index) => [
      ...(random.chance(0.3) ? [`<!-- ${words(random)} -->`] : []),
      `<order id="A-${index}" status='${random.pick(WORDS)}'>`,
      `  <customer>${words(random)}</customer>`,
      `  <note>${words(random)} &amp; ${words(random)}</note>`,
      '  <lines>',
      ...inside(
        times(1 + random.below(3), (line) => [
          `<line sku="S${line}" quantity="${random.below(9)}" label="${words(random)}"/>`,
        ]),
        '    ',
      ),
      '  </lines>',
      '</order>',
    ]),
  ),
  '</orders>',
];

const feed = (random: Random) => [
  '<?xml version="1.0"?>',
  '<?xml-stylesheet type="text/css" href="feed.css"?>',
  '<rss version="2.0" xmlns:dc="http://purl.org/dc/elements/1.1/">',
  '\t<channel>',
  `\t\t<title>${words(random)}</title>`,
  ...inside(
    times(5 + random.below(8), (index) => [
      '<item>',
      `\t<title>${words(random)}</title>`,
      `\t<link>https://example.org/p?id=${index}&amp;full=1</link>`,
      `\t<dc:creator>${words(random, 2)}</dc:creator>`,
      ...(index === 2
        ? [`\t<description><![CDATA[<p>${words(random)}<br>${words(random)}</p>]]></description>`]
        : []),
      `\t<enclosure url="https://example.org/${index}.mp3" length="${random.below(9999)}" />`,
      '</item>',
    ]),
    '\t\t',
  ),
  '\t</channel>',
  '</rss>',
];

const section = (random: Random, depth: number): string[] => [
  `<section id="s${random.below(1e6)}">`,
  ...inside([
    `<title>${words(random)}</title>`,
    ...times(1 + random.below(2), () => [
      `<para>${words(random)} <em>${words(random, 2)}</em> ${words(random)} &#169; <ref to="s1"/>.</para>`,
    ]),
    ...times(depth < 3 ? random.below(3) : 0, () => section(random, depth + 1)),
  ]),
  '</section>',
];

const book = (random: Random) => [
  '<?xml version="1.0" encoding="UTF-8"?>',
  '<!DOCTYPE book [',
  '  <!ELEMENT book (section+)>',
  '  <!ENTITY press "Willow Press">',
  '  <!ATTLIST section id ID #IMPLIED>',
  ']>',
  '<book by="&press;">',
  '  <!-- draft -->',
  ...inside(times(3, () => section(random, 0))),
  '</book>',
];

const group = (random: Random, depth: number): string[] => [
  random.chance(0.5) ? '<g>' : `<g fill="#${random.below(999)}">`,
  ...inside(
    times(1 + random.below(3), () =>
      depth < 3 && random.chance(0.4)
        ? group(random, depth + 1)
        : [
            `<use xlink:href="#a${random.below(9)}"`,
            `     x="${random.below(99)}"`,
            `     y="${random.below(99)}"/>`,
          ],
    ),
    '    ',
  ),
  '</g>',
];

const drawing = (random: Random) => [
  '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink">',
  ...inside([`<title>${words(random)}</title>`, ...times(4, () => group(random, 0))], '    '),
  '</svg>',
];

/** Not indented at all, as dictionaries and exports often are. */
const dictionary = (random: Random) => [
  '<?xml version="1.0" encoding="UTF-8"?>',
  '<dictionary>',
  ...times(8 + random.below(8), (index) => [
    `<!-- entry ${index} -->`,
    '<entry>',
    `<word>${random.pick(WORDS)}</word>`,
    '<senses>',
    ...times(1 + random.below(3), () => [`<sense lang="en">${words(random)}</sense>`]),
    '</senses>',
    '</entry>',
  ]),
  '</dictionary>',
];

const sitemap = (random: Random) => [
  '<?xml version="1.0" encoding="UTF-8"?>',
  '<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">',
  ...times(10 + random.below(10), (index) => [
    `<url><loc${index % 3 ? '' : ' xmlns="urn:links"'}>https://example.org/${index}</loc><priority scale="one">0.${random.below(9)}</priority></url>`,
  ]),
  '</urlset>',
];

/** A well-formed document in one of several styles that real files have. */
export function realisticDocument(random: Random) {
  const lineEnd = random.chance(0.25) ? '\r\n' : '\n';
  return (
    random.pick([shop, feed, book, drawing, dictionary, sitemap])(random).join(lineEnd) + lineEnd
  );
}

const NAMES = ['a', 'b', 'p:c', 'é', 'long-name-of-more-than-sixteen-bytes'];
const SPACES = ['', '', '', ' ', '\n', '\n  ', '\r\n\t', '\r'];
const TEXTS = [
  'x',
  'two words',
  '🌳',
  '&amp;',
  '&#x20;',
  '&#13;',
  '&e;',
  '&m;',
  ']]',
  '>',
  '<![CDATA[ <b>\r\n]] ]]>',
  '<![CDATA[]]>',
];
const ASIDES = ['<!-- <a> - -->', '<!---->', '<?pi a > b?>', '<?pi?>'];
const ATTRIBUTES = [
  ' k="v"',
  "\n  q = 'it\"s'",
  ' p:k="&e;&#10;\t>"',
  ' xml:space="preserve"',
  ' xmlns="urn:d"',
  ' xmlns:q="urn:q"',
];

function oddElement(random: Random, depth: number): string {
  const name = random.pick(NAMES);
  const attributes =
    ATTRIBUTES.filter(() => random.chance(0.12)).join('') + random.pick(['', '', ' ']);
  if (random.chance(0.2)) return `<${name}${attributes}/>`;
  const holdsText = random.chance(0.3);
  const part = () => {
    if (holdsText && random.chance(0.5)) return random.pick(TEXTS).replace(/^>/, 'x>');
    return depth > 3 || random.chance(0.2) ? random.pick(ASIDES) : oddElement(random, depth + 1);
  };
  const content =
    times(random.below(5), () => [random.pick(SPACES), part()]).join('') + random.pick(SPACES);
  return `<${name}${attributes}>${content}</${name}${random.pick(['', '', ' '])}>`;
}

/** A well-formed document that uses every corner of the syntax, in no style at all. */
export function oddDocument(random: Random) {
  const misc = () => random.pick(SPACES) + (random.chance(0.3) ? random.pick(ASIDES) : '');
  return [
    random.pick(['', '\ufeff']),
    random.pick([
      '',
      '<?xml version="1.0"?>',
      "<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>",
    ]),
    misc(),
    '<!DOCTYPE r [<!ENTITY e "é&#38;#60;"> <!ENTITY m "<b k=\'1\'>&e;</b>">\n<!ATTLIST b d CDATA "dflt" q NMTOKENS #IMPLIED>]>',
    misc(),
    `<r xmlns:p="urn:p">${times(1 + random.below(4), () => [random.pick(SPACES), oddElement(random, 0)]).join('')}</r>`,
    misc(),
  ].join('');
}

const DEBRIS = [
  ...'<>/="\'&;#:-[]!? \n\0\u00a0“x1%',
  '<!--',
  '-->',
  '<![CDATA[',
  ']]>',
  '<?',
  '?>',
  '</',
  '/>',
  '<a>',
  '</a>',
  '&#',
  '<!DOCTYPE ',
  '<?xml ',
];

/** The document with a few bytes deleted, inserted, repeated or moved, or with its end cut off. */
export function mutated(random: Random, document: string, changes = 1 + random.below(3)) {
  let bytes = Buffer.from(document);
  for (let change = 0; change < changes; change++) {
    const at = random.below(bytes.length);
    const other = random.below(bytes.length);
    const insertions = [
      Buffer.alloc(0),
      Buffer.from(random.pick(DEBRIS)),
      Buffer.from(random.pick(DEBRIS)),
      bytes.subarray(other, other + random.below(30)),
      Buffer.of(random.below(256)),
    ];
    const removed = random.chance(0.04)
      ? bytes.length
      : random.pick([0, 0, 1, 1, 2, random.below(20)]);
    bytes = Buffer.concat([
      bytes.subarray(0, at),
      random.pick(insertions),
      bytes.subarray(at + removed),
    ]);
  }
  return bytes;
}
