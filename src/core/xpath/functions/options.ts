import { quoted } from '../../diagnostics/wording';
import { fail } from '../error';
import { parseSequenceType } from '../syntax/type-parser';
import { type Item, type Sequence, stringOf } from '../values/items';
import type { MapItem } from '../values/maps';
import { convert } from '../values/matching';

/** The map of options that some functions take: Functions and Operators, section 1.5. Other keys are ignored. */
export class Options {
  constructor(private readonly map: MapItem | undefined) {}

  /** Converted to the sequence type, as an argument would be. Undefined where it is not given. */
  sequence(name: string, type: string): Sequence | undefined {
    const value = this.map?.get(name);
    return value && convert(value, parseSequenceType(type), `the option "${name}"`);
  }

  item(name: string, type: string): Item | undefined {
    return this.sequence(name, type)?.at(0);
  }

  flag(name: string): boolean {
    return this.item(name, 'xs:boolean') === true;
  }

  /** `code` is the error for any other word. */
  choice<Word extends string>(
    name: string,
    words: readonly Word[],
    code: string,
  ): Word | undefined {
    const value = this.item(name, 'xs:string');
    return value === undefined ? value : chosen(name, stringOf(value), words, code);
  }
}

export function chosen<Word extends string>(
  name: string,
  text: string,
  words: readonly Word[],
  code: string,
): Word {
  return (
    words.find((word) => word === text) ??
    fail(code, `"${name}" cannot be ${quoted(text)}`, `choose one of ${words.join(', ')}`)
  );
}
