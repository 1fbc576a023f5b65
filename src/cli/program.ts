import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { harmless } from '../core/diagnostics/terminal-text';
import { COMMANDS } from './command-list';
import { examples } from './options';
import { raiseStatus, Status } from './status';
import { print, printError } from './terminal';

const isCommand = (word: string): boolean => COMMANDS.some(([name]) => name === word);

/** `xylem a.xml` opens the file, while `xylem chek a.xml` is a mistyped command. */
function withDefaultCommand(args: readonly string[]): readonly string[] {
  const first = args.at(0);
  if (first === undefined || first === 'help' || isCommand(first)) return args;
  if (first === '--') return ['open', ...args];
  if (first.startsWith('-')) return args;
  return /[./\\]/.test(first) || existsSync(first) ? ['open', ...args] : args;
}

function createProgram(): Command {
  return new Command('xylem')
    .description('Opens any XML file, however large or broken, and says what is wrong with it.')
    .usage('[command] [options] FILE...')
    .version(version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', "show a command's options and examples")
    .exitOverride()
    .configureOutput({
      writeOut: print,
      writeErr: printError,
      outputError(message, write) {
        const lines = message.replace(/^error: /, 'xylem: ').split('\n');
        write(lines.map(harmless).join('\n'));
      },
    })
    .showHelpAfterError('Run "xylem --help" for the commands.')
    .addHelpText(
      'after',
      examples('xylem orders.xml', 'xylem check *.xml', 'xylem format orders.xml -o tidy.xml') +
        '\n\nExit status: 0 no errors, 1 the document has errors, 2 the job could not be done.',
    );
}

export async function runProgram(typed: readonly string[]): Promise<void> {
  const args = withDefaultCommand(typed);
  const wanted = args.find(isCommand);
  const program = createProgram();
  for (const [name, summary, load] of COMMANDS) {
    const command = program
      .command(name)
      .summary(summary)
      .showHelpAfterError(`Run "xylem ${name} --help" for its options and examples.`);
    if (name === wanted) (await load()).define(command);
  }
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) raiseStatus(Status.failed);
  }
}
