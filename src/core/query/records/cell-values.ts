const NUMBER = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const LIST_PART = /(?:[^\\|]|\\[^])+/g;
const NESTED_LIST_PART = /(?:[^\\|[\]]|\\[^])+/g;
/** Past this length a cell is not split, since the patterns above need room for each character. */
const MAX_SPLIT_LENGTH = 1 << 20;

/** The value of a decimal number; NaN for any other text. */
export function numberIn(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** The values in a cell that are not empty. `levels` is its column's depth of repeats. */
export function valuesIn(cell: string, levels: number): string[] {
  if (cell === '') return [];
  if (levels === 0) return [cell];
  const parts = cell.slice(0, MAX_SPLIT_LENGTH).match(levels > 1 ? NESTED_LIST_PART : LIST_PART);
  return (parts ?? []).map((part) => part.replace(/\\([^])/g, '$1'));
}

const collator = new Intl.Collator('en', { numeric: true });

/** As people order text: `é` beside `e`, and `item2` before `item10`. */
export const compareText = (left: string, right: string): number => collator.compare(left, right);

/** Numbers that are the same as doubles may be long identifiers that differ. */
export function compareNumbers(
  left: number,
  right: number,
  leftText: string,
  rightText: string,
): number {
  if (left !== right) return left < right ? -1 : 1;
  if (Math.abs(left) <= Number.MAX_SAFE_INTEGER) return 0;
  return Math.sign(left) * compareText(leftText, rightText);
}

const RELATIONS: Record<string, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

const folded = (text: string): string => text.normalize().toLowerCase();

/** Reads what was typed into a filter. A cell passes if any of its values does. */
export function parseFilter(typed: string): (values: readonly string[]) => boolean {
  const match = /^\s*(!=|<=|>=|=|<|>)([^]*)$/.exec(typed);
  if (!match) {
    const wanted = folded(typed);
    return (values) => wanted === '' || values.some((value) => folded(value).includes(wanted));
  }
  const relation = match[1];
  const operand = folded(match[2].trim());
  if (relation === '!=') {
    const equals = parseFilter(`=${operand}`);
    return (values) => !equals(values);
  }
  if (operand === '') return (values) => relation !== '=' || values.length === 0;
  const number = numberIn(operand);
  const holds = RELATIONS[relation];
  const passes = (value: string): boolean => {
    if (Number.isNaN(number)) {
      const text = folded(value.trim());
      return relation === '=' ? text === operand : holds(compareText(text, operand));
    }
    const own = numberIn(value);
    return !Number.isNaN(own) && holds(compareNumbers(own, number, value, operand));
  };
  return (values) => values.some(passes);
}
