import { CharacterTable } from './character-table';
import { codePageOf } from './code-pages';
import type { Codecs } from './codecs';
import { encodingNamed, UTF_8, type Encoding } from './encodings';
import { tallyUtf8 } from './sample';

/** The candidates, each with a head start for how often it is met without a label. */
const LATIN = {
  'windows-1252': 22,
  'windows-1250': 4,
  'ISO-8859-2': 2,
  'windows-1254': 0,
  'windows-1257': 0,
};
const OTHER = {
  'windows-1251': 12,
  'KOI8-R': 6,
  'windows-1253': 3,
  'ISO-8859-7': 2,
  'windows-1255': 2,
  'windows-1256': 2,
  'ISO-8859-5': 0,
  IBM866: 0,
  'windows-874': 0,
  Shift_JIS: 14,
  GB18030: 11,
  'EUC-KR': 12,
  'EUC-JP': 9,
  Big5: 8,
};

/** The ranking names the ISO subset of a code page when the sample fits both. */
const SUBSETS: Readonly<Record<string, string>> = {
  'windows-1252': 'ISO-8859-1',
  'windows-1250': 'ISO-8859-2',
  'windows-1253': 'ISO-8859-7',
  'windows-1254': 'ISO-8859-9',
  'windows-1255': 'ISO-8859-8',
  'ISO-8859-2': 'windows-1250',
};

// Letter frequencies need a paragraph. On a word or two, what tells is the shapes that text
// never has, and that a wrong decoding makes at once.
const ODD_ANYWHERE = [
  /[\u0080-\u009F\p{Co}\u2500-\u259F\uFF61-\uFF9F¤¦¨¬¯¸˘˛ˇ˙˝]/gu,
  /(?<=\p{Ll})(?![A-Z])\p{Lu}|(?<=(?![a-z])\p{Ll})\p{Lu}/gu,
];
const ODD_IN_LATIN = [
  /(?<=\P{ASCII}{3})\P{ASCII}/gu,
  /(?<=\p{L})[^\p{ASCII}\p{L}’‘´–—…·\u00A0\u00AD](?=\p{L})|[¹³¼½¾±¶ƒ‚†‡‰](?=\p{L})/gu,
];
const ODD_IN_OTHERS = [
  /(?<=[A-Za-z])(?!\p{ASCII})\p{L}(?!\P{ASCII})|(?<!\P{ASCII})(?!\p{ASCII})\p{L}(?=[A-Za-z])/gu,
  /(?<=\p{sc=Hangul})\p{sc=Han}|\p{sc=Han}(?=\p{sc=Hangul})/gu,
  /(?<=\P{ASCII})(?!\p{ASCII})[\p{S}\p{No}](?=\p{L})/gu,
];

/** A wrong Latin code page mixes letters that no one language has. */
const FOREIGN_TO_EACH_LANGUAGE = [
  'äöüßé',
  'àâæçéèêëîïôœùûüÿ',
  'áéíñóúü',
  'áàâãçéêíóôõú',
  'àèéìòù',
  'åäöé',
  'æøåé',
  'áæðéíóöúýþ',
  'ąćęłńóśźż',
  'áčďéěíňóřšťúůýž',
  'áäčďéíľĺňóôŕšťúýž',
  'áéíóöőúüű',
  'čćđšž',
  'ăâîşţ',
  'âçğıİöşü',
  'ąčęėįšųūž',
  'āčēģīķļņšūž',
  'äöõüšž',
].map((letters) => `(?![\\p{ASCII}ªºµ${letters}])\\p{L}`);

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** The share of the characters beyond ASCII that an encoding has no meaning for. */
export function undecodableShare(sample: Uint8Array, encoding: Encoding): number {
  return shareOf(decodeSample(sample, encoding.name), [/\uFFFD/g]);
}

function decodeSample(sample: Uint8Array, name: string): string {
  const encoding = encodingNamed(name);
  const text = new CharacterTable(encoding).decode(sample);
  // The sample may end in the middle of a character.
  return codePageOf(encoding) ? text : text.replace(/\uFFFD$/, '');
}

function shareOf(text: string, patterns: readonly RegExp[]): number {
  const found = patterns.reduce((sum, pattern) => sum + count(text, pattern), 0);
  return found / Math.max(1, count(text, /\P{ASCII}/gu));
}

/** The likeliest encoding of a sample from `collectSample`. */
export function guessEncoding(sample: Uint8Array, codecs: Codecs): Encoding {
  const utf8 = tallyUtf8(sample);
  if (utf8.valid >= utf8.invalid) return UTF_8;
  const legacy = guessLegacy(sample, codecs);
  // Stray bytes are shown as windows-1252 anyway, so in a mixture of the two UTF-8 loses nothing.
  return legacy.name === 'windows-1252' && utf8.western > 0 ? UTF_8 : legacy;
}

function guessLegacy(sample: Uint8Array, codecs: Codecs): Encoding {
  const confidences = new Map(codecs.rank(sample).map((match) => [match.name, match.confidence]));
  let best = { name: 'windows-1252', score: -Infinity };
  for (const [name, headStart] of Object.entries({ ...LATIN, ...OTHER })) {
    const text = decodeSample(sample, name);
    const oddities = [...ODD_ANYWHERE, ...(name in LATIN ? ODD_IN_LATIN : ODD_IN_OTHERS)];
    const confidence = confidences.get(name) ?? confidences.get(SUBSETS[name] ?? '') ?? 0;
    const score =
      headStart +
      confidence * Math.min(1, sample.length / 100) +
      30 * shareOf(text, [/[\u3041-\u30FC]/g]) -
      150 * shareOf(text, oddities) -
      (name in LATIN ? foreignLetterPenalty(text) : 0) -
      (text.includes('\uFFFD') ? 20 + 400 * shareOf(text, [/\uFFFD/g]) : 0);
    if (score > best.score) best = { name, score };
  }
  return encodingNamed(best.name);
}

/** Capped, because a list of people's names does mix languages. */
function foreignLetterPenalty(text: string): number {
  const letters = text.replace(/\p{ASCII}+/gu, '');
  const shares = FOREIGN_TO_EACH_LANGUAGE.map((pattern) =>
    shareOf(letters, [new RegExp(pattern, 'giu')]),
  );
  return Math.min(30, 200 * Math.min(...shares));
}
