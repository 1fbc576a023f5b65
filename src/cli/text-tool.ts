import { harmless } from '../core/diagnostics/terminal-text';
import type { TextResult } from '../core/format/text-result';
import { FileError } from '../node/file-error';
import { readText } from '../node/resources/read-text';
import { printContent } from './content-output';
import { originOf } from './inputs';
import { raiseStatus, Status } from './status';
import { printError } from './terminal';

/** Escaping can make a text six times as long, and a string holds about 512 million characters. */
const MAX_TEXT_BYTES = 80 * 1024 * 1024;

/** Prints what `tool` makes of a file's text, with no newline added, or else its fault. */
export function runTextTool(
  file: string,
  inputEncoding: string | undefined,
  tool: (text: string, mark: string) => TextResult,
): void {
  const name = file === '-' ? '<stdin>' : file;
  const options = { encoding: inputEncoding, maxBytes: MAX_TEXT_BYTES };
  const { text, hadMark, certain, fault } = readText(originOf(file), options);
  if (!certain) {
    const remedy = 'Name its encoding with --input-encoding';
    throw new FileError('encoding', `Cannot read ${name} as text: ${fault ?? ''}. ${remedy}.`);
  }
  const result = tool(text, hadMark ? '\ufeff' : '');
  if (result.ok) {
    printContent(result.text);
    return;
  }
  raiseStatus(Status.faulty);
  printError(`${harmless(`${name}:${result.line}:${result.column}: error: ${result.message}`)}\n`);
}
