export { RowWalker } from '../../content/index-source';
