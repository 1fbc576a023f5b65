import { lastAtMost } from '../../collections/search';
import { NodeList, type Nodes } from '../model/nodes';

/** An unbroken part of a list. */
export interface Run {
  readonly list: NodeList;
  readonly from: number;
  readonly to: number;
}

export function appendRun(out: NodeList, { list, from, to }: Run): void {
  for (let at = from; at < to; at++) out.push(list.at(at));
}

/** Runs, one after another. `starts` has each one's first index, and then the length of all. */
interface Joined {
  readonly runs: readonly Run[];
  readonly starts: readonly number[];
}

/** Parts of lists, so that taking an axis, or positions from it, copies nothing. */
export class Slice implements Nodes {
  length = 0;
  private list = new NodeList();
  /** Counted as if the holes were not there. */
  private from = 0;
  /** Rising indexes of the list's nodes that are left out. */
  private holes: Nodes | undefined = undefined;
  /** Stands in place of the list. */
  private joined: Joined | undefined = undefined;

  set(list: NodeList, from = 0, to = list.length, holes?: Nodes): this {
    this.list = list;
    this.from = from;
    this.length = to - from;
    this.holes = holes;
    this.joined = undefined;
    return this;
  }

  setRuns(given: readonly Run[]): this {
    const runs = given.filter(({ from, to }) => from < to);
    if (runs.length === 1) return this.set(runs[0].list, runs[0].from, runs[0].to);
    const starts = [0];
    runs.forEach(({ from, to }, at) => starts.push(starts[at] + to - from));
    this.set(this.list, 0, starts[runs.length]);
    if (runs.length > 0) this.joined = { runs, starts };
    return this;
  }

  copy(other: Slice): this {
    this.set(other.list, other.from, other.from + other.length, other.holes);
    this.joined = other.joined;
    return this;
  }

  /** Keeps `length` nodes, from the one at `first`. */
  narrow(first: number, length: number): void {
    this.from += first;
    this.length = length;
  }

  at(index: number): number {
    if (!this.holes && !this.joined) return this.list.items[this.from + index];
    const { list, from } = this.runFrom(index);
    return list.at(from);
  }

  /** Those that hold the nodes from `first` up to `end`. */
  runs(first = 0, end = this.length): Run[] {
    const runs: Run[] = [];
    for (let index = first; index < end;) {
      const { list, from, to } = this.runFrom(index);
      const length = Math.min(to - from, end - index);
      runs.push({ list, from, to: from + length });
      index += length;
    }
    return runs;
  }

  /** Undefined unless the slice is a single run of a list that will not change. */
  keptRun(): Run | undefined {
    const { list, from, length } = this;
    return list.isKept && !this.holes && !this.joined
      ? { list, from, to: from + length }
      : undefined;
  }

  private runFrom(index: number): Run {
    const { list, holes, joined } = this;
    const at = this.from + index;
    if (joined) {
      const { runs, starts } = joined;
      const which = lastAtMost(runs.length, (run) => starts[run], at);
      const run = runs[which];
      return { list: run.list, from: run.from + at - starts[which], to: run.to };
    }
    if (!holes) return { list, from: at, to: list.length };
    const passed = 1 + lastAtMost(holes.length, (hole) => holes.at(hole) - hole, at);
    return { list, from: at + passed, to: passed < holes.length ? holes.at(passed) : list.length };
  }
}
