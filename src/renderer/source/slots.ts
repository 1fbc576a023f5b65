/** What the editor's state holds beside the text. */
import { StateEffect, StateField, type StateEffectType } from '@codemirror/state';
import type { SourceMap } from '../../core/view/source-map';
import type { ByteRange, SourcePage } from '../../shared/views';

export interface Shown {
  readonly page: SourcePage;
  readonly map: SourceMap;
}

interface Slot<Value> {
  readonly set: StateEffectType<Value | undefined>;
  readonly field: StateField<Value | undefined>;
}

function slot<Value>(): Slot<Value> {
  const set = StateEffect.define<Value | undefined>();
  const field = StateField.define<Value | undefined>({
    create: () => undefined,
    update: (value, { effects }) =>
      effects.reduce((last, effect) => (effect.is(set) ? effect.value : last), value),
  });
  return { set, field };
}

export const shownSlot = slot<Shown>();
export const spanSlot = slot<ByteRange>();

/** Says that a position is about to be put in the middle of the view. */
export const centredOn = StateEffect.define<number>();
