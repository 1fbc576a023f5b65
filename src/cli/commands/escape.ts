import { Option, type Command } from 'commander';
import { escapeXml, type EscapeOptions } from '../../core/format/escape';
import { examples, inputEncodingOption } from '../options';
import { runTextTool } from '../text-tool';

export function define(command: Command): void {
  command
    .description('Escapes text so that a parser reads it back exactly. No newline is added.')
    .argument('[FILE]', 'the text; - is standard input', '-')
    .option('--attribute', 'for an attribute value: escape tabs and line feeds too')
    .option('--ascii', 'write characters beyond ASCII as references')
    .addOption(new Option('--cdata', 'wrap the text in CDATA instead').conflicts('attribute'))
    .addOption(inputEncodingOption())
    .addHelpText(
      'after',
      examples("printf 'salt & pepper' | xylem escape", 'xylem escape --cdata a.js'),
    )
    .action((file: string, flags: EscapeOptions & { inputEncoding?: string }) =>
      runTextTool(file, flags.inputEncoding, (text) => escapeXml(text, flags)),
    );
}
