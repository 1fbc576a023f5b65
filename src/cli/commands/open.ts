import { resolve } from 'node:path';
import type { Command } from 'commander';
import { FileError } from '../../node/file-error';
import { expandPaths, type FileWork, workInTurn } from '../inputs';
import { hasDisplay, launchApp } from '../launch-app';
import { examples } from '../options';

export function define(command: Command): void {
  command
    .description('Opens each file in a tab of the window, and returns at once.')
    .argument('[FILE...]', 'the files')
    .addHelpText('after', examples('xylem open orders.xml export.xml.gz', 'xylem orders.xml'))
    .action(run);
}

async function run(files: readonly string[]): Promise<void> {
  const paths: string[] = [];
  const collect: FileWork['run'] = ({ name, path }) => {
    if (path === undefined) {
      throw new FileError('other', `Cannot open ${name} in the window: save it to a file first.`);
    }
    paths.push(resolve(path));
  };
  await workInTurn(await expandPaths(files), { run: collect });
  if (files.length > 0 && paths.length === 0) return;
  if (!hasDisplay()) {
    const instead = '"xylem check FILE" and "xylem format FILE" work in a terminal';
    throw new FileError('other', `There is no display to open a window on. ${instead}.`);
  }
  await launchApp(paths);
}
