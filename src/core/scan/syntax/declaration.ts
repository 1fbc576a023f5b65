import { type Fault, replace, sure } from '../../diagnostics/fault';
import { quoted } from '../../diagnostics/wording';
import { describeCharacter, isInvisible } from '../../text/unicode/describe';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { GREATER_THAN } from '../../text/ascii';
import type { ScanInput } from '../input';

export interface Declaration {
  readonly version: string;
  readonly encoding: string | undefined;
  readonly standalone: boolean | undefined;
}

export interface WrittenDeclaration extends Declaration {
  readonly end: number;
  /** The declaration as it should stand. */
  readonly mended: string;
  readonly fault: Fault | undefined;
}

interface Flaw {
  readonly index: number;
  readonly message: string;
}

const FIELDS = [
  { name: 'version', pattern: /^1\.[0-9]+$/, wanted: '"1.0"' },
  { name: 'encoding', pattern: /^[A-Za-z][\w.-]*$/, wanted: 'a name such as "UTF-8"' },
  { name: 'standalone', pattern: /^(yes|no)$/, wanted: '"yes" or "no"' },
];
const FIELD = /([ \t\r\n]*)([A-Za-z]+)[ \t\r\n]*(=?)[ \t\r\n]*("[^"]*"|'[^']*')?/y;

/** Whether `<?xml`, or a likely slip for it, starts at `at`. */
export function startsDeclaration(input: ScanInput, at: number): boolean {
  const name = input.skipSpace(at + 2);
  return (
    input.has(at, '<?') && input.hasInAnyCase(name, 'XML') && input.skipName(name) === name + 3
  );
}

function unexpected(text: string, index: number): Flaw {
  const codePoint = text.codePointAt(index);
  if (
    codePoint === undefined ||
    /^\s*(>|\?\s*>|\?)?$/.test(text.slice(index).replaceAll('\xa0', 'x'))
  ) {
    return { index: Math.min(index, text.length - 1), message: 'it must end with "?>"' };
  }
  const found = isInvisible(codePoint)
    ? describeCharacter(codePoint)
    : quoted(text.slice(index).split(/\s|\?>/)[0]);
  return { index, message: `${found} has no place in it` };
}

/** [23] XMLDecl and [77] TextDecl: the first thing that departs from them. */
function firstFlaw(text: string, required: string): Flaw | undefined {
  if (!text.startsWith('<?xml'))
    return { index: 0, message: 'it must start with "<?xml", just so' };
  const fields = required === 'encoding' ? FIELDS.slice(0, 2) : FIELDS;
  const seen: string[] = [];
  let index = 5;
  for (;;) {
    FIELD.lastIndex = index;
    const match = FIELD.exec(text);
    if (!match) break;
    const [whole, space, name, equals, literal] = match;
    const at = index + space.length;
    const valueAt = index + whole.length - (literal ? literal.length : 0);
    const order = fields.findIndex((field) => field.name === name);
    if (order < 0) {
      const known = fields.map((field) => field.name).join(', ');
      return { index: at, message: `${quoted(name)} is not one of ${known}` };
    }
    if (seen.includes(name)) return { index: at, message: `"${name}" stands twice` };
    if (fields.slice(order).some((field) => seen.includes(field.name))) {
      return { index: at, message: `"${name}" must come before "${seen[seen.length - 1]}"` };
    }
    if (!space) return { index: at, message: `there is no space before "${name}"` };
    if (!equals) return { index: at, message: `there is no "=" after "${name}"` };
    if (!literal)
      return { index: valueAt, message: `the ${name} must stand between straight quotes` };
    if (!fields[order].pattern.test(literal.slice(1, -1))) {
      const message = `${name} must be ${fields[order].wanted}, not ${quoted(literal.slice(1, -1))}`;
      return { index: valueAt + 1, message };
    }
    seen.push(name);
    index += whole.length;
  }
  while (/[ \t\r\n]/.test(text.charAt(index))) index++;
  if (text.slice(index) !== '?>') return unexpected(text, index);
  return seen.includes(required)
    ? undefined
    : { index: 2, message: `it must state the ${required}` };
}

/** The word after `name`, with any punctuation between. `text` has its white space folded. */
function looseValue(text: string, name: string): string | undefined {
  return new RegExp(`${name}\\W{0,20}?[=:"' ]\\W{0,20}?([\\w.-]+)`, 'i').exec(text)?.[1];
}

/** The three values, from a declaration that may be malformed. */
export function declarationValues(text: string): Declaration {
  const withHyphen = text.replace(/\b(UTF|ISO|windows|Shift|EUC) (?=\w+["'])/i, '$1-');
  const folded = withHyphen.replace(/\s+/g, ' ');
  const [version, encoding, standalone] = FIELDS.map(({ name }) => looseValue(folded, name));
  return {
    version: version && FIELDS[0].pattern.test(version) ? version : '1.0',
    encoding: encoding && FIELDS[1].pattern.test(encoding) ? encoding : undefined,
    standalone: standalone === undefined ? undefined : /^(yes|true|1)$/i.test(standalone),
  };
}

function write({ version, encoding, standalone }: Declaration, quote: string): string {
  const values = [
    version,
    encoding,
    standalone === undefined ? undefined : standalone ? 'yes' : 'no',
  ];
  const fields = values.map((value, index) =>
    value ? ` ${FIELDS[index].name}=${quote}${value}${quote}` : '',
  );
  return `<?xml${fields.join('')}?>`;
}

/** An external entity's declaration needs the encoding where a document's needs the version. */
export function readDeclaration(
  input: ScanInput,
  from: number,
  required: 'version' | 'encoding',
): WrittenDeclaration {
  const stop = input.findAngleBracket(from + 1);
  const end = input.at(stop) === GREATER_THAN ? stop + 1 : input.skipSpaceBack(stop, from);
  const text = input.text(from, end);
  const values = declarationValues(text);
  const flaw = firstFlaw(text, required);
  if (!flaw) return { ...values, end, mended: text, fault: undefined };

  const mended = write(values, /["']/.exec(text)?.[0] ?? '"');
  const at = Math.min(from + encodeUtf8(text.slice(0, flaw.index)).length, end - 1);
  const fault: Fault = {
    code: 'malformed-declaration',
    from: at,
    to: Math.max(input.after(at), Math.min(end, input.skipNameCharacters(at))),
    message: `the XML declaration is malformed: ${flaw.message}`,
    help: `write ${mended}`,
    fix: sure('Mend the declaration', replace(from, end, mended)),
  };
  return { ...values, end, mended, fault };
}
