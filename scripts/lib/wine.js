// Node for Windows, under Wine.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { unpackCondaPackage } from './conda.js';
import { cacheFolder } from './paths.js';
import { Failure, isOnPath, run, say } from './run.js';

export const WINE_PACKAGES = ['wine', 'wine64'];

const VERSION = '22.22.2';
const NODE = {
  spec: `nodejs=${VERSION}=h80d1838_0`,
  platform: 'win-64',
  checksum: 'sha256-z8Y04w8Kg0bv9n2fSVkMQdkGkHuwzzS475Kii2XHxyo=',
};

async function fetchNode(folder) {
  if (!isOnPath('micromamba'))
    throw new Failure('install micromamba, or name a node.exe in XYLEM_WINDOWS_NODE');
  say(`fetching Node ${VERSION} for Windows from conda-forge, once`);
  const scratch = mkdtempSync(`${folder}.partial-`);
  try {
    const unpacked = await unpackCondaPackage(NODE, scratch);
    if (!existsSync(folder)) renameSync(unpacked, folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** The command that starts Node for Windows, and the environment that it needs. */
export async function windowsNode() {
  mkdirSync(cacheFolder(), { recursive: true });
  const folder = join(cacheFolder(), `node-${VERSION}-windows`);
  const named = process.env.XYLEM_WINDOWS_NODE;
  if (!named && !existsSync(folder)) await fetchNode(folder);
  const env = {
    ...process.env,
    WINEPREFIX: join(cacheFolder(), 'wine'),
    WINEDEBUG: '-all',
    // Otherwise Wine offers to download .NET and a browser.
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    // Wine takes the encoding of file names from here.
    LC_ALL: 'C.UTF-8',
    DISPLAY: '',
  };
  // This also makes the prefix. Node refuses Wine's default, Windows 7.
  await run(['wine', 'winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  return { command: ['wine', named || join(folder, 'node.exe')], env };
}
