import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { eastAsianWidth } from 'get-east-asian-width';
import { harmlessJson } from '../../core/diagnostics/terminal-text';
import { loadInspector, type CharacterInfo } from '../../core/api/inspect-characters';
import { TEXT_OPERATIONS, type TextOperation } from '../../core/text/unicode/operations';
import { examples, inputEncodingOption } from '../options';
import { print } from '../terminal';
import { runTextTool } from '../text-tool';

interface TextFlags {
  readonly locale?: string;
  readonly json?: boolean;
  readonly inputEncoding?: string;
}

/** Takes a POSIX name, such as `tr_TR.UTF-8`, as well as a language tag. */
function languageTag(name: string): string | undefined {
  const tag = name.replace(/[.@].*/, '').replaceAll('_', '-');
  if (tag === 'C' || tag === 'POSIX') return 'und';
  try {
    // A word such as "turkish" has the form of a tag, but would be taken for no language.
    return /^[a-z]{2,3}(-|$)/i.test(tag) ? Intl.getCanonicalLocales(tag)[0] : undefined;
  } catch {
    return undefined;
  }
}

function localeArgument(name: string): string {
  const tag = languageTag(name);
  if (tag) return tag;
  throw new InvalidArgumentError('It must be a language tag, such as tr, lt or en-GB.');
}

/** Case is a matter for LC_CTYPE, which the platform does not read. */
function environmentLocale(): string | undefined {
  const name = [process.env.LC_ALL, process.env.LC_CTYPE, process.env.LANG].find(Boolean);
  return name === undefined ? undefined : languageTag(name);
}

function tableRow(place: string, cells: string, notes = ''): string {
  return `${place.padEnd(9)} ${cells}${notes}\n`;
}

const HEADINGS = 'char  code      category  UTF-8        XML         name';

function cellsOf(info: CharacterInfo): string {
  const width = info.glyph === '' ? 0 : eastAsianWidth(info.glyph.codePointAt(0) ?? 0);
  const bytes = info.bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  return [
    info.glyph + ' '.repeat(4 - width),
    info.notation.padEnd(8),
    info.category.padEnd(8),
    bytes.join(' ').padEnd(11),
    (info.reference ?? 'forbidden').padEnd(10),
    info.invisible ? `${info.name}  [invisible]` : info.name,
  ].join('  ');
}

function printCharacters(text: string, characters: Iterable<CharacterInfo>, json = false): void {
  if (text && !json) print(tableRow('place', HEADINGS));
  const cells = new Map<number, string>();
  let line = 1;
  let column = 1;
  for (const info of characters) {
    if (json) {
      print(`${harmlessJson({ line, column, ...info, reference: info.reference ?? null })}\n`);
    } else {
      const known = cells.get(info.codePoint) ?? cellsOf(info);
      cells.set(info.codePoint, known);
      print(tableRow(`${line}:${column}`, known, info.unnormalized ? '  [not NFC]' : ''));
    }
    const { character, index } = info;
    const endsLine = character === '\n' || (character === '\r' && text[index + 1] !== '\n');
    if (endsLine) line++;
    column = endsLine || (index === 0 && character === '\ufeff') ? 1 : column + 1;
  }
}

async function inspect(file: string, flags: TextFlags): Promise<void> {
  const inspector = await loadInspector();
  runTextTool(file, flags.inputEncoding, (text, mark) => {
    // The listing is many times the text's size, so it is printed as it is made.
    printCharacters(mark + text, inspector(mark + text, 'NFC'), flags.json);
    return { ok: true, text: '' };
  });
}

function transform(operation: TextOperation, file: string, flags: TextFlags): void {
  // Folded texts are compared across machines, so folding ignores the environment.
  const locale = flags.locale ?? (operation === 'fold' ? undefined : environmentLocale());
  runTextTool(file, flags.inputEncoding, (text, mark) => ({
    ok: true,
    text: mark + TEXT_OPERATIONS[operation](text, locale),
  }));
}

export function define(command: Command): void {
  const operations = [...Object.keys(TEXT_OPERATIONS), 'inspect'];
  command
    .description('Changes the case or normal form of plain text, or lists its characters.')
    .addArgument(new Argument('<OP>', 'what to do').choices(operations))
    .argument('[FILE]', 'the text; - is standard input', '-')
    .addOption(
      new Option('--locale <TAG>', "whose case rules to use; by default the system's").argParser(
        localeArgument,
      ),
    )
    .option('--json', 'with inspect: one JSON object a character')
    .addOption(inputEncodingOption())
    .addHelpText(
      'after',
      examples(
        'printf istanbul | xylem text upper --locale tr',
        'xylem text nfc names.txt',
        "xylem text inspect names.txt | grep -F '[invisible]'",
      ),
    )
    .action(async (operation: TextOperation | 'inspect', file: string, flags: TextFlags) => {
      if (operation === 'inspect') await inspect(file, flags);
      else if (flags.json) command.error('error: --json goes only with inspect');
      else transform(operation, file, flags);
    });
}
