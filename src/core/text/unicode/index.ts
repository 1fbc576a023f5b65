export { foldCase, toLowerCase, toUpperCase } from './case';
export {
  categoryName,
  generalCategory,
  type CharacterClass,
  type GeneralCategory,
} from './categories';
export { countCodePoints, seekCodePoints } from './code-points';
export { findUnnormalized, isNormalized, normalize, type NormalForm } from './normalize';
export { runLength } from './runs';
export { toTitleCase } from './title-case';
export type { UtfEncoding } from './utf-encodings';
export { findInvalidUtf8, type InvalidBytes } from './validate-utf8';
