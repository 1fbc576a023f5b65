import { lastAtMost } from '../../collections/search';
import { type NodeList, NodeStack } from '../model/nodes';
import { appendRun, type Run } from './slice';

interface Stretch {
  from: number;
  to: number;
}

/** Which parts of one list are in a result already, so that runs which overlap cost nothing. */
export class Taken {
  /** In order, and apart from each other. */
  private readonly stretches: Stretch[] = [];
  private version = 0;

  /** Adds to `out` those of the run's nodes that it has not had. */
  take({ list, from, to }: Run, out: NodeList): void {
    const { stretches } = this;
    if (list instanceof NodeStack) this.forgetChanges(list);
    const first = 1 + lastAtMost(stretches.length, (at) => stretches[at].to, from - 1);
    const merged = { from, to };
    let end = first;
    let next = from;
    for (; end < stretches.length && stretches[end].from <= to; end++) {
      const had = stretches[end];
      appendRun(out, { list, from: next, to: had.from });
      next = had.to;
      merged.from = Math.min(merged.from, had.from);
      merged.to = Math.max(merged.to, had.to);
    }
    appendRun(out, { list, from: next, to });
    stretches.splice(first, end - first, merged);
  }

  private forgetChanges(stack: NodeStack): void {
    const { stretches } = this;
    const length = stack.unchangedSince(this.version);
    this.version = stack.version;
    stretches.length = 1 + lastAtMost(stretches.length, (at) => stretches[at].from, length - 1);
    const last = stretches.at(-1);
    if (last) last.to = Math.min(last.to, length);
  }
}
