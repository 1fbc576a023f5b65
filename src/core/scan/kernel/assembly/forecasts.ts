// Names mostly come in an order that has been seen before. One comparison with a forecast then
// does the work of finding the name's end, hashing it and looking it up.
import {
  ENTRY_PREFIX,
  FORECAST_BITS,
  FORECAST_BYTES,
  FORECAST_ENTRY,
  FORECAST_LENGTH,
  FORECAST_MASK,
  FORECAST_SIZE,
  MAX_FORECAST_BYTES,
} from '../layout';
import { differingBits, LANES } from './lanes';

/** The place in `table` for the name that starts as the one at `at` does, after `lastName`. */
export function forecastFor(table: i32, lastName: i32, at: i32): i32 {
  const mixed = (load<u32>(at) + lastName) * 0x9e3779b1;
  return table + (mixed >> (32 - FORECAST_BITS)) * FORECAST_SIZE;
}

/** The name's entry, if the bytes at `at` are those foretold and the prefix is bound; else 0. */
export function confirm(forecast: i32, at: i32): i32 {
  if (differingBits(at, forecast + FORECAST_BYTES) & load<i32>(forecast, FORECAST_MASK)) return 0;
  const entry = load<i32>(forecast, FORECAST_ENTRY);
  // An empty forecast has entry 0, which reads as one whose prefix is not bound.
  if (!load<u8>(load<i32>(entry, ENTRY_PREFIX))) return 0;
  return entry;
}

export function foretell(forecast: i32, at: i32, length: i32, entry: i32): void {
  if (length > MAX_FORECAST_BYTES) return;
  v128.store(forecast, v128.load(at), FORECAST_BYTES);
  v128.store(forecast, v128.load(at, LANES), FORECAST_BYTES + LANES);
  store<i32>(forecast, (2 << (length - 1)) - 1, FORECAST_MASK);
  store<i32>(forecast, length, FORECAST_LENGTH);
  store<i32>(forecast, entry, FORECAST_ENTRY);
}
