/**
 * The same number, as a small integer if it fits one. The engine keeps a number that has once been
 * a float in an object of its own, and so too each offset that is worked out from it.
 */
export function compact(number: number): number {
  const integer = number | 0;
  return integer === number ? integer : number;
}
