import { buildCli } from '../../scripts/lib/bundles.js';

export const setup = () => buildCli();
