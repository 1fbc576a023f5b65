export { splicedSource } from '../change/change-set';
