// XML that is still inside an e-mail, an HTTP message or a multipart body such as MTOM (RFC 2046).
import type { Fix } from '../../../diagnostics/diagnostic';
import { guess, type Place, remove, sure } from '../../../diagnostics/fault';
import { counted } from '../../../diagnostics/wording';
import type { ScanState } from '../../scan-state';
import { byteText, type Cause, everything, restOf, solidLength, TOO_LARGE } from './cause';
import { base64, type Decode, quotedPrintable, unwrap } from './unwrap';

const HTTP_LINE = /^(HTTP\/[\d.]+ \d{3}|[A-Z]+ \S+ HTTP\/[\d.]+)/;
const FIRST_LINES = /^(--\S.*\r?\n|From \S.*\r?\n)?[A-Za-z][\w-]*:/;
const KNOWN_HEADER = /^(content-(type|id|transfer-encoding|disposition)|mime-version|received):/im;
const HEADER_LINE = /^([\w-]+:|[ \t]|From )/;
const SAMPLE_BYTES = 64 << 10;
const MAX_NESTING = 8;

/** A part that holds no others. Its place is that of its body, within the file's text. */
interface Part extends Place {
  readonly headers: string;
}

export function mimeMessage(state: ScanState, start: number, head: string): Cause | undefined {
  const lead = /^\s*(This is a multi-?part message.*\s*)?/i.exec(head)?.[0].length ?? 0;
  const opening = head.slice(lead);
  const isHttp = HTTP_LINE.test(opening);
  if (!isHttp && !FIRST_LINES.test(opening)) return undefined;
  const from = start + lead;
  const [headers] = byteText(state.window, from, from + SAMPLE_BYTES).split(/\r?\n\r?\n|\n</, 1);
  if (!isHttp && !KNOWN_HEADER.test(headers)) return undefined;

  const { text, isWhole } = restOf(state.window, start);
  const boundary = /^--(.*\S)/.exec(opening)?.[1];
  const whole = { from: lead, to: text.length };
  const parts = boundary ? partsBetween(text, whole, boundary, 0) : partsOf(text, whole, 0);
  const documents = parts.filter((part) => isXml(text, part));
  const attachments = parts.filter((part) => !isXml(text, part) && !isNote(part));
  const isMail = /^(from|received|subject):/im.test(headers);
  const isMultipart = boundary !== undefined || /multipart\//i.test(headers);
  const kind = isMail
    ? 'an e-mail (a MIME message)'
    : /xop\+xml/i.test(headers)
      ? 'an MTOM message (MIME multipart)'
      : isMultipart
        ? 'a MIME multipart message'
        : isHttp
          ? 'an HTTP message'
          : 'a MIME message';

  const only = documents.length === 1 ? documents[0] : undefined;
  const canUnwrap = only && isWhole && attachments.length === 0;
  const dropsWords = isMail || parts.length > 1;
  const fix = canUnwrap ? keepOnly(state, start, text, only, dropsWords) : undefined;
  const obstacle = !isWhole
    ? TOO_LARGE
    : canUnwrap
      ? 'the XML is damaged, or in an encoding that cannot be read here'
      : `keeping one part alone would lose ${counted(documents.length + attachments.length - 1, 'other')}`;
  const contents = only ? 'XML' : documents.length > 0 ? `${documents.length} XML parts` : 'no XML';
  return {
    fault: {
      code: 'mime-message',
      from,
      to: from + opening.search(/[\r\n]|$/),
      message: `this is ${kind}, with ${contents} inside it`,
      help: fix
        ? `keep only the XML, without the ${parts.length > 1 ? 'other parts' : 'lines around it'}`
        : documents.length === 0
          ? 'check that this is the file you meant'
          : `save the XML with a mail program or a MIME tool; ${obstacle}`,
      fix,
    },
    explains: everything,
    setAside: around(text, documents, isWhole).map(({ from, to }) => ({
      from: start + from,
      to: start + to,
    })),
  };
}

/** What comes before the first document, and after the last. */
function around(text: string, documents: readonly Part[], isWhole: boolean): Place[] {
  const last = documents.at(-1);
  if (!last) return [];
  const before = { from: 0, to: documents[0].from };
  return isWhole
    ? [before, { from: solidLength(text.slice(0, last.to)), to: text.length }]
    : [before];
}

function header(headers: string, name: string): string {
  const value = new RegExp(`^${name}:((?:.|\\r?\\n[ \\t])*)`, 'im').exec(headers)?.[1] ?? '';
  return value.replace(/\s+/g, ' ').trim();
}

function parameter(value: string, name: string): string | undefined {
  const match = new RegExp(`; ?${name} ?= ?(?:"([^"]*)"|([^; ]+))`, 'i').exec(value);
  return match?.[1] ?? match?.[2];
}

/** Reads headers and a body, and goes into a body that is made of parts. */
function partsOf(text: string, { from, to }: Place, depth: number): Part[] {
  let at = from;
  while (at < to) {
    const line = text.slice(at, Math.min(to, text.indexOf('\n', at) + 1 || to));
    const isBlank = /^\r?\n/.test(line);
    if (isBlank || HEADER_LINE.test(line) || HTTP_LINE.test(line)) at += line.length;
    else break;
    if (isBlank) break;
  }
  const headers = text.slice(from, at);
  const type = header(headers, 'content-type');
  const body = { from: at, to };
  if (depth < MAX_NESTING) {
    // A client prints the answers "100 Continue" and "301 Moved" before the one that counts.
    if (/^message\/rfc822/i.test(type) || text.startsWith('HTTP/', at))
      return partsOf(text, body, depth + 1);
    const boundary = /^multipart\//i.test(type) ? parameter(type, 'boundary') : undefined;
    if (boundary) return partsBetween(text, body, boundary, depth);
  }
  return [{ ...body, headers }];
}

function partsBetween(text: string, body: Place, boundary: string, depth: number): Part[] {
  const name = boundary.replace(/\W/g, '\\$&');
  const delimiter = new RegExp(`(?:^|\\r?\\n)--${name}(--)?[ \\t]*(?:\\r?\\n|$)`, 'g');
  const places: Place[] = [];
  let from: number | undefined;
  for (const { 0: line, 1: isLast, index } of text.slice(body.from, body.to).matchAll(delimiter)) {
    if (from !== undefined) places.push({ from, to: body.from + index });
    from = body.from + index + line.length;
    if (!isLast) continue;
    // A mailbox goes on with the next message, which must not be dropped unseen.
    if (/^(From |content-type:)/im.test(text.slice(from, body.to)))
      places.push({ from, to: body.to });
    from = undefined;
    break;
  }
  if (from !== undefined && from < body.to) places.push({ from, to: body.to });
  return places.flatMap((place) => partsOf(text, place, depth + 1));
}

/** "PD94bWw" is "<?xml" in base64. A letter with a document pasted into it counts too. */
function isXml(text: string, { headers, from, to }: Part): boolean {
  const type = header(headers, 'content-type');
  if (to <= from) return false;
  if (/^[\w.-]+\/([\w.-]+\+)?xml\b/i.test(type) || /name="?[^"\r\n]*\.xml\b/i.test(headers))
    return true;
  const start = text.slice(from, Math.min(to, from + 200));
  if (start.startsWith('PD94bWw') || text.slice(from, to).includes('<?xml')) return true;
  return /^\s*</.test(start) && !/html/i.test(type + start);
}

/** The letter that an attachment came with. */
function isNote({ headers }: Part): boolean {
  const isText = /^(text\/(plain|html)|$)/i.test(header(headers, 'content-type'));
  return isText && !/name=/i.test(headers);
}

function transferEncoding({ headers }: Part): string {
  return header(headers, 'content-transfer-encoding').toLowerCase();
}

function decoderFor(part: Part): Decode | undefined {
  const charset = parameter(header(part.headers, 'content-type'), 'charset');
  const transfer = transferEncoding(part);
  if (transfer === 'base64') return base64(charset);
  if (transfer === 'quoted-printable') return quotedPrintable(charset);
  return /^(binary|[78]bit|)$/.test(transfer) ? (run) => run : undefined;
}

function keepOnly(
  state: ScanState,
  start: number,
  text: string,
  part: Part,
  dropsWords: boolean,
): Fix | undefined {
  const written = text.slice(part.from, part.to);
  const from = part.from + (/^(\xef\xbb\xbf)?[ \t\r\n]*/.exec(written)?.[0].length ?? 0);
  const decode = decoderFor(part);
  // Clients undo HTTP's own encodings but keep their headers, so only the body can tell.
  if (!decode || (HTTP_LINE.test(part.headers) && text[from] !== '<')) return undefined;
  const body = text.slice(from, Math.max(from, part.from + solidLength(written)));
  const splices = unwrap(state, start + from, body, decode);
  if (!splices) return undefined;
  // The line end before a boundary stays, as the file's last. Base64 holds its own.
  const lineEnd = /^\r?\n/.exec(text.slice(part.to, part.to + 2))?.[0] ?? '';
  const end = transferEncoding(part) === 'base64' ? from + body.length : part.to + lineEnd.length;
  const after = end < text.length ? [remove(start + end, start + text.length)] : [];
  return (dropsWords ? guess : sure)(
    'Keep only the XML',
    remove(start, start + from),
    splices,
    after,
  );
}
