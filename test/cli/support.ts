import { spawnSync } from 'node:child_process';
import { getCurrentTest } from '@vitest/runner';
import { CLI } from '../../scripts/lib/paths.js';
import { folderWith, onWindows } from '../node/support';

/** Runs the built command line in a folder of its own, with no display. */
export function cliWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = folderWith(files);
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', NO_COLOR: '', TERM: 'xterm' };
  const run = (program: string, args: string[], input?: string | Uint8Array) => {
    const result = spawnSync(program, args, { cwd: folder.root, env, input, maxBuffer: 2 ** 28 });
    const { status, stdout, stderr } = result;
    return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
  };
  return {
    ...folder,
    xylem: (line: string | string[], input?: string | Uint8Array) =>
      run(process.execPath, [CLI, ...(Array.isArray(line) ? line : line.split(' '))], input),
    /** In the script, `$XYLEM` is the command. Windows has no bash, so there the test is skipped. */
    shell(script: string) {
      if (onWindows) getCurrentTest()?.context.skip();
      return run('bash', ['-c', `export XYLEM=${JSON.stringify(CLI)}; set -o pipefail; ${script}`]);
    },
  };
}

/** Whether `script` is there to give a command a terminal. */
export const hasScript = process.platform === 'linux' && !spawnSync('script', ['--version']).error;

export const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

export const GOOD = '<a><b>é</b></a>';
export const TIDY = '<a>\n  <b>é</b>\n</a>\n';
export const BROKEN = '<a>\n<b>salt & pepper</b></a>';
export const LARGE = `<a>${'<b>text</b>'.repeat(500_000)}</a>`;
