import { spawn } from 'node:child_process';
import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { constants as os } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { ROOT } from './paths.js';

/** A failure that its message explains in full, so it is shown without a stack trace. */
export class Failure extends Error {
  constructor(message, status = 1) {
    super(message);
    this.status = status;
  }
}

export function say(message) {
  console.error(`xylem: ${message}`);
}

/** Runs a script's body, whose result, if any, is the exit status. */
export async function script(body) {
  try {
    process.exitCode = (await body()) ?? 0;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    say(error.message);
    process.exitCode = error.status;
  }
}

/** Runs `[program, ...arguments]` without a shell, and gives its exit status. */
export function statusOf([program, ...args], options = {}) {
  return new Promise((resolve, reject) => {
    spawn(program, args, { cwd: ROOT, stdio: 'inherit', ...options })
      .on('error', (error) => reject(new Failure(`cannot run ${program}: ${error.message}`)))
      .on('close', (code, signal) => resolve(code ?? 128 + os.signals[signal]));
  });
}

/** Runs a command that must succeed. */
export async function run(command, options) {
  const status = await statusOf(command, options);
  if (status === 0) return;
  const words = command[0] === process.execPath ? command.slice(1) : command;
  const name = [basename(words[0]), ...words.slice(1)].join(' ');
  throw new Failure(`"${name}" failed with status ${status}`, status);
}

export function packageJson(folder = ROOT) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** The command for a dependency's program. Windows cannot spawn the shims in node_modules/.bin. */
export function tool(dependency, program = dependency) {
  const folder = join(ROOT, 'node_modules', dependency);
  const { bin } = packageJson(folder);
  return [process.execPath, join(folder, typeof bin === 'string' ? bin : bin[program])];
}

/** The command for npm: the one that started this script, if one did. */
export function npm() {
  const started = process.env.npm_execpath;
  if (started?.endsWith('npm-cli.js')) return [process.execPath, started];
  // On Windows "npm" is a batch file, which cannot be spawned; Node's installer puts the script here.
  const beside = join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
  return existsSync(beside) ? [process.execPath, beside] : ['npm'];
}

export function isOnPath(program) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, program), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

export const isRoot = () => process.getuid?.() === 0;
