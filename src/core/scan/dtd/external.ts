import { describeCharacter } from '../../text/unicode/describe';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { ScanInput } from '../input';
import type { ExternalLoader } from '../options';
import { readDeclaration, startsDeclaration } from '../syntax/declaration';
import { normalizeLineEnds } from '../values';
import type { Dtd, ExternalId } from './dtd';

export type ExternalText =
  | { readonly refused: string }
  | {
      /** With line ends normalised, and without its text declaration. */
      readonly text: string;
      readonly location: string;
      /** What keeps it from being a well-formed external entity. */
      readonly flaw: string | undefined;
    };

export interface ExternalRead {
  readonly id: ExternalId;
  readonly base: string | undefined;
  readonly result: ExternalText;
}

export const ALLOW_EXTERNAL_ENTITIES =
  'if you trust the file, allow external entities (--external-entities)';

const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
/** XML 1.1 also keeps these to references. */
const RESTRICTED = /[\x7f-\x84\x86-\x9f]/;
/** What may stand before the first declaration of a DTD file. */
const PREAMBLE = /\s+|<\?.*?\?>|<!--.*?-->|%[^\s%;<]+;/sy;

/** The text of a file from its first declaration on, if it is a DTD. */
function afterPreamble(text: string): string {
  let start = (PREAMBLE.lastIndex = 0);
  while (PREAMBLE.test(text)) start = PREAMBLE.lastIndex;
  return text.slice(start);
}

/** A document can name any file as its DTD. Only one that starts like a DTD may be quoted. */
export function startsLikeDtd(text: string): boolean {
  return /^<!(?!DOCTYPE|\[CDATA|--)/i.test(afterPreamble(text));
}

/** Reads external subsets and entities, each once. */
export class ExternalReader {
  private readonly cache = new Map<string, ExternalRead>();

  constructor(
    private readonly load: ExternalLoader | undefined,
    /** Whether the user lets a file's text into the document, and not only its declarations. */
    readonly allowsText = false,
  ) {}

  /** In the order in which they were first asked for. */
  get reads(): ExternalRead[] {
    return [...this.cache.values()];
  }

  read({ systemId = '', publicId }: ExternalId, base: string | undefined, dtd: Dtd): ExternalText {
    const key = JSON.stringify([systemId, publicId, base]);
    let result = this.cache.get(key)?.result;
    if (!result) {
      const loaded = this.load?.({ systemId, publicId, base }) ?? {
        refused: 'files are not read here',
      };
      if ('refused' in loaded) result = loaded;
      else {
        const { text, flaw } = withoutDeclaration(loaded.text, dtd);
        const found = FORBIDDEN.exec(text) ?? (dtd.isVersion11 ? RESTRICTED.exec(text) : null);
        const forbidden = found?.[0].codePointAt(0);
        const character =
          forbidden === undefined ? undefined : `XML forbids ${describeCharacter(forbidden)}`;
        result = {
          text,
          location: loaded.location,
          flaw: loaded.encodingFault ?? flaw ?? character,
        };
      }
      this.cache.set(key, { id: { systemId, publicId }, base, result });
    }
    return result;
  }
}

/** [78] extParsedEnt ::= TextDecl? content */
function withoutDeclaration(whole: string, dtd: Dtd): { text: string; flaw: string | undefined } {
  const text = normalizeLineEnds(whole, dtd.isVersion11);
  const head = new ScanInput(encodeUtf8(text.slice(0, text.indexOf('>') + 1)));
  if (!startsDeclaration(head, 0)) return { text, flaw: undefined };
  const { end, fault, version } = readDeclaration(head, 0, 'encoding');
  // The declaration is read before it is known which version's line ends apply.
  if (/[\x85\u2028]/.test(whole.slice(0, whole.indexOf('>'))))
    return { text, flaw: 'its text declaration holds a line end that is not ASCII' };
  const isTooNew = version === '1.1' && !dtd.isVersion11;
  return {
    text: text.slice(head.text(0, end).length),
    flaw: fault?.message ?? (isTooNew ? 'it is XML 1.1, but the document is XML 1.0' : undefined),
  };
}
