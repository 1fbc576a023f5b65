import type { Command } from 'commander';
import { resolveHtmlEntity } from '../../core/format/html-entities';
import type { TextResult } from '../../core/format/text-result';
import { unescapeXml } from '../../core/format/unescape';
import { examples, inputEncodingOption } from '../options';
import { runTextTool } from '../text-tool';

export function define(command: Command): void {
  command
    .description('Replaces references by their characters, and unwraps CDATA. No newline is added.')
    .argument('[FILE]', 'the text; - is standard input', '-')
    .option('--html', "also know HTML's names, such as &nbsp;")
    .addOption(inputEncodingOption())
    .addHelpText('after', examples("printf 'caf&eacute; &amp; bar' | xylem unescape --html"))
    .action((file: string, flags: { html?: boolean; inputEncoding?: string }) =>
      runTextTool(file, flags.inputEncoding, flags.html ? unescapeHtml : unescapeWithHint),
    );
}

function unescapeHtml(text: string): TextResult {
  return unescapeXml(text, { resolveEntity: resolveHtmlEntity });
}

function unescapeWithHint(text: string): TextResult {
  const result = unescapeXml(text);
  if (result.ok) return result;
  const name = /^&(\w+);/.exec(text.slice(result.index))?.[1];
  if (name === undefined || resolveHtmlEntity(name) === undefined) return result;
  return { ...result, message: `${result.message}; it is one of HTML's, so add --html` };
}
