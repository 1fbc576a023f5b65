import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { requireChecksum } from './checksum.js';
import { Failure, run } from './run.js';

const CHANNEL = ['--override-channels', '--channel', 'conda-forge'];
const QUIET = ['ignore', 'ignore', 'inherit'];

/** The address comes from micromamba, so that the user's mirror is honoured. */
function addressOf(spec, channel, env) {
  const search = ['search', '--json', ...channel, spec];
  const { status, stdout } = spawnSync('micromamba', search, { env, encoding: 'utf8' });
  const [found] = status === 0 ? JSON.parse(stdout).result.pkgs : [];
  if (!found) throw new Failure(`micromamba did not find ${spec} on conda-forge`);
  return found.url;
}

/** Fetches one package from conda-forge into `scratch`, and gives the folder of its files. */
export async function unpackCondaPackage({ spec, platform, checksum }, scratch) {
  const packages = join(scratch, 'packages');
  const env = { ...process.env, CONDA_PKGS_DIRS: packages, MAMBA_REGISTER_ENVS: 'false' };
  const channel = [...CHANNEL, '--platform', platform];
  // Named by its address, a package comes without its dependencies. Nothing of it is run.
  const address = addressOf(spec, channel, env);
  const options = ['--yes', '--quiet', '--download-only', '--prefix', join(scratch, 'unused')];
  await run(['micromamba', 'create', ...channel, ...options, address], { env, stdio: QUIET });
  const fetched = readdirSync(packages, { recursive: true });
  const archive = join(
    packages,
    fetched.find((path) => basename(path) === basename(address)),
  );
  await requireChecksum(archive, checksum);
  const unpacked = join(scratch, 'unpacked');
  await run(['micromamba', 'package', 'extract', archive, unpacked], { stdio: QUIET });
  return unpacked;
}
