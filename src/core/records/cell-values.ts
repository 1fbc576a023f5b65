import { compareNumbers, compareText, numberIn } from '../text/unicode/value-order';

/** An escaped character, or else a mark between values. */
const LIST_MARK = /\\([^])|\|/g;
const NESTED_LIST_MARK = /\\([^])|[|[\]]/g;

/** The values in a cell that are not empty. `levels` is its column's depth of repeats. */
export function valuesIn(cell: string, levels: number): string[] {
  if (cell === '') return [];
  if (levels === 0) return [cell];
  const values = [''];
  let from = 0;
  for (const mark of cell.matchAll(levels > 1 ? NESTED_LIST_MARK : LIST_MARK)) {
    const escaped = mark.at(1);
    values[values.length - 1] += cell.slice(from, mark.index) + (escaped ?? '');
    if (escaped === undefined) values.push('');
    from = mark.index + mark[0].length;
  }
  values[values.length - 1] += cell.slice(from);
  return values.filter((value) => value !== '');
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
