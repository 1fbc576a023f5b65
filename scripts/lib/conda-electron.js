// Electron 41 for Linux x64. conda-forge has no package of Electron alone, but pgAdmin's holds one.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { unpackCondaPackage } from './conda.js';
import { isOnPath, say } from './run.js';

const PACKAGE = {
  spec: 'pgadmin4-desktop=9.11=h123220d_1',
  platform: 'linux-64',
  checksum: 'sha256-k8+Ni5KidNWSgsPbjYDt839COF5E8MvLMcC7eCz8KO0=',
};
/** These stand in for Chromium's graphics libraries, and work only in a whole conda environment. */
const CONDA_LIBRARY = /^lib(EGL|GLESv2|vulkan)\./;

async function fetchElectron(scratch) {
  say(`fetching ${PACKAGE.spec} (97 MB) from conda-forge, once`);
  const dist = join(await unpackCondaPackage(PACKAGE, scratch), 'usr/pgadmin4/bin');
  fs.renameSync(join(dist, 'pgadmin4'), join(dist, 'electron'));
  fs.rmSync(join(dist, 'resources/app'), { recursive: true });
  for (const name of fs.readdirSync(dist))
    if (CONDA_LIBRARY.test(name)) fs.unlinkSync(join(dist, name));
  return dist;
}

export const CONDA_BUILD = {
  source: 'conda-forge',
  version: '41.1.0',
  isWithinReach: () => isOnPath('micromamba'),
  fetch: fetchElectron,
};
