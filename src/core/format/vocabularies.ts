// Vocabularies of running text. Nothing in `<text><tspan>Light</tspan><tspan>house</tspan></text>`
// says that a line break between the tags would split a word: that has to be known of SVG.
import { INLINE, PARAGRAPH, PRESERVED } from '../content/layout';

export interface KnownVocabulary {
  readonly namespace: RegExp;
  /** Matches the DOCTYPE's public identifier, in a document that has no namespace. */
  readonly publicId?: RegExp;
  /** The names of a root element that give it away without either. */
  readonly roots?: string;
  /** Elements that hold a line or a paragraph of text. */
  readonly blocks: string;
  /** Elements that mark up a phrase within one. */
  readonly inlines: string;
}

const VOCABULARIES: readonly KnownVocabulary[] = [
  {
    namespace: /^http:\/\/www\.w3\.org\/2000\/svg$/,
    publicId: /DTD SVG/,
    roots: 'svg',
    blocks: 'text flowPara',
    inlines: 'tspan textPath tref altGlyph flowSpan',
  },
  {
    namespace: /^http:\/\/www\.w3\.org\/1999\/xhtml$/,
    publicId: /DTD X?HTML/,
    roots: 'html',
    blocks: 'p h1 h2 h3 h4 h5 h6 pre',
    inlines: `a abbr acronym b bdi bdo big button cite code data del dfn em font i img input ins kbd
      label mark q ruby s samp small span strike strong sub sup textarea time tt u var wbr`,
  },
  {
    namespace: /^http:\/\/docbook\.org\/ns\/docbook$/,
    publicId: /DocBook/i,
    blocks: `para simpara title subtitle titleabbrev term member bridgehead refpurpose address
      literallayout programlisting screen synopsis`,
    inlines: `abbrev acronym application citetitle classname code command computeroutput constant
      emphasis envar filename firstterm foreignphrase function guibutton guilabel inlinemediaobject
      keycap link literal olink option parameter phrase quote replaceable subscript superscript
      symbol systemitem tag trademark ulink userinput varname wordasword xref`,
  },
  {
    namespace: /^urn:oasis:names:tc:opendocument:xmlns:text:|^http:\/\/openoffice\.org\/2000\/text/,
    blocks: 'p h',
    inlines: 'span a s tab ruby',
  },
  {
    namespace: /^http:\/\/www\.tei-c\.org\/ns\//,
    publicId: /\bTEI\b/,
    roots: 'TEI TEI.2',
    blocks: 'p ab l head s',
    inlines: 'hi emph w c pc g seg choice add del subst supplied unclear foreign term ref',
  },
  {
    namespace: /^https?:\/\/jats\.nlm\.nih\.gov/,
    publicId: /^-\/\/NLM\/\/DTD/,
    blocks: 'p title article-title mixed-citation preformat',
    inlines:
      'bold italic underline monospace sc sub sup xref ext-link named-content styled-content',
  },
  {
    namespace: /^http:\/\/dita\.oasis-open\.org\//,
    publicId: /DTD (\w+ )?DITA/,
    blocks: 'p title shortdesc cmd pre codeblock lines',
    inlines: 'b i u tt sub sup ph codeph term q xref uicontrol filepath varname',
  },
  {
    namespace: /^urn:oasis:names:tc:xliff:document:/,
    roots: 'xliff',
    blocks: 'source target seg-source',
    inlines: 'g x bx ex bpt ept ph pc sc ec it mrk',
  },
  {
    namespace: /^http:\/\/www\.lisa\.org\/tmx/,
    roots: 'tmx',
    blocks: 'seg',
    inlines: 'bpt ept ph it hi',
  },
  {
    namespace: /^http:\/\/www\.w3\.org\/(ns\/ttml|2006\/\d+\/ttaf1)$/,
    blocks: 'p',
    inlines: 'span',
  },
  {
    namespace: /^http:\/\/www\.w3\.org\/1999\/XSL\/Format$/,
    blocks: '',
    inlines: 'inline basic-link character page-number page-number-citation',
  },
  {
    namespace: /^http:\/\/www\.gribuser\.ru\/xml\/fictionbook\//,
    blocks: 'p v subtitle text-author',
    inlines: 'strong emphasis style a strikethrough sub sup code',
  },
  {
    namespace: /^http:\/\/projectmallard\.org\/1\.0\/$/,
    blocks: 'p title desc screen',
    inlines: 'app cmd code em file gui key link span sys var',
  },
  {
    namespace: /^http:\/\/schemas\.microsoft\.com\/winfx\/2006\/xaml\/presentation$/,
    blocks: '',
    inlines: 'Run Span Bold Italic Underline Hyperlink',
  },
];

function named(names: string, traits: number): [string, number][] {
  return (names.match(/\S+/g) ?? []).map((name) => [name, traits]);
}

/**
 * For any document. Data also has elements called `b` or `title`, so these count only together:
 * two of the phrases side by side, in one of the paragraphs.
 */
const COMMON_TRAITS = new Map([
  ...named('p para simpara h1 h2 h3 h4 h5 h6 li dt dd td th div caption', PARAGRAPH),
  ...named('title text string label entry blockquote', PARAGRAPH),
  ...named('a b i u em strong span sub sup code tt font small', INLINE),
  ...named('bold italic emphasis literal phrase subscript superscript', INLINE),
  ...named('tspan', INLINE | PRESERVED),
]);

/** Says which vocabularies a prefix stands for. A binding that has ended still counts. */
export class Vocabularies {
  private readonly byPrefix = new Map<string, Map<string, number>>();
  private readonly bound = new Set<string>();

  /** Takes a namespace declaration. Returns whether any name's traits may have changed. */
  declare(prefix: string, uri: string): boolean {
    return this.bind(
      prefix,
      VOCABULARIES.findIndex(({ namespace }) => namespace.test(uri)),
    );
  }

  /** Takes what the top of the document says of names without a prefix. */
  recognise(root: string, publicId = ''): void {
    const fits = (one: KnownVocabulary): boolean =>
      one.publicId?.test(publicId) === true || one.roots?.split(' ').includes(root) === true;
    this.bind('', VOCABULARIES.findIndex(fits));
  }

  /** The traits of content/layout.ts. */
  traitsOf(prefix: string, localName: string): number {
    return this.byPrefix.get(prefix)?.get(localName) ?? COMMON_TRAITS.get(localName) ?? 0;
  }

  private bind(prefix: string, index: number): boolean {
    if (index < 0 || this.bound.has(`${index} ${prefix}`)) return false;
    this.bound.add(`${index} ${prefix}`);
    const { blocks, inlines } = VOCABULARIES[index];
    const traits = [
      ...named(blocks, PRESERVED | PARAGRAPH),
      ...named(inlines, PRESERVED | INLINE),
      ...(this.byPrefix.get(prefix) ?? []),
    ];
    this.byPrefix.set(prefix, new Map(traits));
    return true;
  }
}
