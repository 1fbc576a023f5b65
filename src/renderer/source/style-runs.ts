import { Style } from '../../core/view/styles';

const CLASS_NAMES = new Map<number, string>(
  Object.entries(Style).map(([name, style]) => [style, `xml-${name}`]),
);

export interface StyleRun {
  readonly from: number;
  readonly to: number;
  readonly className: string;
}

export function* styleRuns(styles: Uint8Array, start: number, end: number): Generator<StyleRun> {
  for (let from = start, to = start; from < end; from = to) {
    while (to < end && styles[to] === styles[from]) to++;
    yield { from, to, className: CLASS_NAMES.get(styles[from]) ?? '' };
  }
}
