// The parameters of serialization, and what every method does with characters.

import { quoted } from '../../diagnostics/wording';
import { Encoder } from '../../encoding/encoder';
import { findEncoding, isUnicode } from '../../encoding/encodings';
import { escapeRegex } from '../../text/regex';
import { describeCharacter } from '../../text/unicode/describe';
import { TextBuilder } from '../values/text-builder';
import { fail } from '../error';

export const METHODS = ['xml', 'xhtml', 'html', 'text', 'json', 'adaptive'] as const;

/** Section 3 of the specification. The defaults are those of `fn:serialize`. */
export interface SerializeOptions {
  /** By default, `xml`. */
  readonly method?: (typeof METHODS)[number];
  readonly indent?: boolean;
  readonly itemSeparator?: string;
  /** The result is always a string. Characters that this encoding lacks are escaped in it. */
  readonly encoding?: string;
  readonly normalizationForm?: string;
  /** What to write, without escaping, in place of each of these characters. */
  readonly useCharacterMaps?: ReadonlyMap<string, string>;

  /** By default, true. */
  readonly omitXmlDeclaration?: boolean;
  readonly version?: string;
  readonly standalone?: boolean;
  readonly doctypeSystem?: string;
  readonly doctypePublic?: string;
  readonly undeclarePrefixes?: boolean;
  /** Each name is written `Q{uri}local`. */
  readonly cdataSectionElements?: readonly string[];
  readonly suppressIndentation?: readonly string[];

  readonly htmlVersion?: number;
  readonly mediaType?: string;
  /** By default, both are true. */
  readonly includeContentType?: boolean;
  readonly escapeUriAttributes?: boolean;

  readonly allowDuplicateNames?: boolean;
  readonly jsonNodeOutputMethod?: 'xml' | 'xhtml' | 'html' | 'text';
}

const NORMALIZATION_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];
const unchanged = (text: string): string => text;

export class Output extends TextBuilder {
  /** Undefined where every character can be written. */
  private readonly encoder: Encoder | undefined;
  private readonly mappedCharacter: RegExp | undefined;
  private readonly form: string | undefined;

  constructor(
    readonly options: SerializeOptions,
    readonly spend: () => void = () => undefined,
  ) {
    super();
    const { encoding: label, useCharacterMaps: map, normalizationForm: form = 'none' } = options;
    if (label !== undefined) {
      const encoding =
        findEncoding(label) ?? fail('SESU0007', `${quoted(label)} is not a known encoding`);
      if (!isUnicode(encoding)) this.encoder = new Encoder(encoding, () => undefined);
    }
    if (map?.size)
      this.mappedCharacter = new RegExp(`(${[...map.keys()].map(escapeRegex).join('|')})`, 'u');
    if (NORMALIZATION_FORMS.includes(form)) this.form = form;
    else if (form !== 'none')
      fail(
        'SESU0011',
        `${quoted(form)} is not a normalization form that can be used`,
        `choose one of ${NORMALIZATION_FORMS.join(', ')}`,
      );
  }

  /** Applies the character map, and normalizes and escapes what that leaves. */
  mapped(text: string, escape = unchanged): string {
    const { mappedCharacter } = this;
    if (!mappedCharacter) return escape(this.normalized(text));
    const map = this.options.useCharacterMaps;
    return text
      .split(mappedCharacter)
      .map((part, at) => (at % 2 === 1 ? map?.get(part) : escape(this.normalized(part))))
      .join('');
  }

  addMapped(text: string, escape?: (text: string) => string): void {
    this.add(this.mapped(text, escape));
  }

  normalized(text: string): string {
    return this.form ? text.normalize(this.form) : text;
  }

  /** Replaces each character that the encoding lacks. */
  withSubstitutes(text: string, substitute: (character: string) => string): string {
    const { encoder } = this;
    if (!encoder) return text;
    return text.replace(/\P{ASCII}/gu, (character) =>
      encoder.canEncode(character.codePointAt(0) ?? 0) ? character : substitute(character),
    );
  }

  /** For a place where nothing can be escaped, such as a name or a comment. */
  requireEncodable(text: string): string {
    return this.withSubstitutes(text, (character) =>
      fail(
        'SERE0008',
        `${this.options.encoding ?? ''} cannot hold ${describeCharacter(character.codePointAt(0) ?? 0)}, and it cannot be escaped here`,
        'choose the encoding UTF-8',
      ),
    );
  }
}
