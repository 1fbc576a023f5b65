export type { OffsetMap as PositionMap } from './mapping';
