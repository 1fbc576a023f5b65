// Prints the folder for XYLEM_DEBIAN_ROOT, after unpacking DocBook 5 and CLDR into it if need be.
// On a system without apt it prints nothing.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hasApt, unpackDebianPackages } from './lib/debian.js';
import { cacheFolder } from './lib/paths.js';
import { say, script } from './lib/run.js';

const PACKAGES = ['docbook5-xml', 'unicode-cldr-core'];

/** The folder appears only once it is whole. */
async function unpackInto(folder) {
  say(`fetching ${PACKAGES.join(' and ')}, once`);
  mkdirSync(cacheFolder(), { recursive: true });
  const scratch = mkdtempSync(`${folder}.partial-`);
  try {
    await unpackDebianPackages(PACKAGES, scratch);
    if (!existsSync(folder)) renameSync(scratch, folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

await script(async () => {
  if (!hasApt()) return;
  const folder = join(cacheFolder(), PACKAGES.join('+'));
  if (!existsSync(folder)) await unpackInto(folder);
  console.log(folder);
});
