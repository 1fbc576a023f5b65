import type { Command } from 'commander';

export interface CommandModule {
  /** Adds the command's arguments, options, examples and action. */
  readonly define: (command: Command) => void;
}

type Entry = readonly [name: string, summary: string, load: () => Promise<CommandModule>];

/** Only the command that runs is loaded, so adding one slows no other. */
export const COMMANDS: readonly Entry[] = [
  ['open', 'open files in the window (the default)', () => import('./commands/open')],
  ['check', 'say what is wrong with files, and where', () => import('./commands/check')],
  ['format', 'indent, minify or re-encode a file', () => import('./commands/format')],
  ['repair', 'fix the errors in a file', () => import('./commands/repair')],
  ['escape', 'make text safe to put into XML', () => import('./commands/escape')],
  ['unescape', 'turn references back into characters', () => import('./commands/unescape')],
  ['tokens', "print the parser's tokens as JSON lines", () => import('./commands/tokens')],
  ['query', 'print what an XPath expression finds', () => import('./commands/query')],
  [
    'convert',
    'write a file as JSON, or its records as NDJSON or CSV',
    () => import('./commands/convert'),
  ],
  ['stats', "summarise a file's structure", () => import('./commands/stats')],
  ['text', 'change case or normal form, or inspect characters', () => import('./commands/text')],
];
