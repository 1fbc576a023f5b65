export interface Leniency {
  readonly ignoreCase?: boolean;
  /** Letters are alike with and without accents. This implies `ignoreNormalForm`. */
  readonly ignoreAccents?: boolean;
  /** Composed and decomposed letters are alike, and so are compatibility forms such as ﬁ and fi. */
  readonly ignoreNormalForm?: boolean;
}

/** Diacritics, Hebrew points and Arabic vowel marks. Other marks, such as Indic vowels, are letters. */
const ACCENTS =
  /[\u0300-\u036f]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u0591-\u05bd]|[\u05c1\u05c2]|[\u064b-\u065f]|\u0670/g;
/** Letters whose stroke Unicode does not decompose, and the letters under them. */
const STROKED = 'øØłŁđĐħĦŧŦı';
const UNSTROKED = 'oOlLdDhHtTi';
const ANY_STROKED = new RegExp(`[${STROKED}]`, 'g');
/** A character with all that normalising could join to it: marks, Hangul vowels and finals. */
const CLUSTER = /[^](?:\p{M}|[\u1160-\u11ff\uff9e\uff9f])*/uy;
const NOT_ASCII = /[^\0-\x7f]/;
const MAX_REMEMBERED = 1 << 16;

/** Maps text to a form in which the differences to be ignored are gone. */
export class Folding {
  readonly normalizes: boolean;
  private readonly clusters = new Map<string, string>();

  constructor(readonly leniency: Leniency) {
    this.normalizes = leniency.ignoreAccents === true || leniency.ignoreNormalForm === true;
  }

  /** Whether folding leaves every character of this text where it is. */
  keepsPlaces(text: string): boolean {
    return !(this.normalizes || this.leniency.ignoreCase) || !NOT_ASCII.test(text);
  }

  fold(text: string): string {
    if (this.keepsPlaces(text)) return this.leniency.ignoreCase ? text.toLowerCase() : text;
    let folded = '';
    for (let at = 0; at < text.length;) {
      const cluster = this.clusterAt(text, at);
      folded += this.foldCluster(cluster);
      at += cluster.length;
    }
    return folded;
  }

  /** Gives a function from places in the folded text, asked for in order, to places in `text`. */
  placesIn(text: string): (foldedAt: number, isEnd: boolean) => number {
    if (this.keepsPlaces(text)) return (foldedAt) => foldedAt;
    let at = 0;
    let passed = 0;
    return (foldedAt, isEnd) => {
      while (at < text.length) {
        const cluster = this.clusterAt(text, at);
        const next = passed + this.foldCluster(cluster).length;
        if (next > foldedAt) return isEnd && passed < foldedAt ? at + cluster.length : at;
        at += cluster.length;
        passed = next;
      }
      return at;
    };
  }

  private clusterAt(text: string, at: number): string {
    if (!this.normalizes)
      return text.slice(at, at + ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1));
    if (text.charCodeAt(at) < 0x300 && !(text.charCodeAt(at + 1) >= 0x300)) return text[at];
    CLUSTER.lastIndex = at;
    return CLUSTER.exec(text)?.[0] ?? text[at];
  }

  private foldCluster(cluster: string): string {
    const known = this.clusters.get(cluster);
    if (known !== undefined) return known;
    const { ignoreCase, ignoreAccents } = this.leniency;
    let folded = this.normalizes ? cluster.normalize('NFKD') : cluster;
    if (ignoreAccents)
      folded = folded
        .replace(ACCENTS, '')
        .replace(ANY_STROKED, (letter) => UNSTROKED[STROKED.indexOf(letter)]);
    // The way through upper case makes ß one with ss, and ς with σ.
    if (ignoreCase) folded = folded.toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ');
    if (this.normalizes) folded = folded.normalize('NFC');
    if (this.clusters.size < MAX_REMEMBERED) this.clusters.set(cluster, folded);
    return folded;
  }
}
