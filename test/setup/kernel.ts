export { buildKernel as setup } from '../../scripts/lib/bundles.js';
