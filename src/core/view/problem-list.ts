import { lastAtMost } from '../collections/search';
import { CODES, type DiagnosticCode } from '../diagnostics/codes';
import type { Diagnostic, Findings, Fix, Severity } from '../diagnostics/diagnostic';

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];
/** A larger group starts collapsed, so that it does not push the other causes out of sight. */
const EXPANDED_UP_TO = 20;

export type ProblemRow =
  | {
      readonly kind: 'group';
      readonly severity: Severity;
      readonly title: string;
      readonly count: number;
      /** Less than `count` past the limit on diagnostics kept. */
      readonly listed: number;
      readonly expanded: boolean;
      readonly code: DiagnosticCode;
      readonly hasFixes: boolean;
    }
  | ({ readonly kind: 'problem'; readonly fix: Omit<Fix, 'splices'> | undefined } & Pick<
      Diagnostic,
      'severity' | 'message' | 'line' | 'column' | 'offset' | 'code'
    >);

interface Group {
  readonly code: DiagnosticCode;
  readonly count: number;
  /** Places in the list of diagnostics. */
  readonly members: number[];
}

/** A document's problems as lines: a heading for each cause, then its problems in file order. */
export class ProblemList {
  diagnostics: readonly Diagnostic[] = [];
  private groups: Group[] = [];
  private offsets = { error: [] as number[], warning: [] as number[] };
  private readonly chosenExpansion = new Map<DiagnosticCode, boolean>();

  update({ diagnostics, countsByCode }: Pick<Findings, 'diagnostics' | 'countsByCode'>): void {
    this.diagnostics = diagnostics;
    this.offsets = { error: [], warning: [] };
    const members = new Map<DiagnosticCode, number[]>();
    diagnostics.forEach(({ code, severity, offset }, order) => {
      if (!members.has(code)) members.set(code, []);
      members.get(code)?.push(order);
      if (severity !== 'note') this.offsets[severity].push(offset);
    });
    const codes = new Set([...members.keys(), ...(Object.keys(countsByCode) as DiagnosticCode[])]);
    const rank = ({ code }: Group): number => SEVERITIES.indexOf(CODES[code].severity);
    this.groups = [...codes]
      .map((code) => {
        const listed = members.get(code) ?? [];
        return { code, count: Math.max(countsByCode[code] ?? 0, listed.length), members: listed };
      })
      .sort((a, b) => rank(a) - rank(b));
  }

  keepExpansionOf(former: ProblemList): void {
    for (const [code, isExpanded] of former.chosenExpansion)
      this.chosenExpansion.set(code, isExpanded);
  }

  get length(): number {
    return this.groups.reduce((sum, group) => sum + this.linesOf(group), 0);
  }

  at(line: number): ProblemRow | undefined {
    const found = this.find(line);
    if (!found) return undefined;
    const { group, order } = found;
    if (order === undefined) {
      const { code, count, members } = group;
      const expanded = this.isExpanded(group);
      const hasFixes = members.some((member) => this.diagnostics[member].fix);
      return {
        kind: 'group',
        ...CODES[code],
        code,
        count,
        listed: members.length,
        expanded,
        hasFixes,
      };
    }
    const {
      severity,
      message,
      line: sourceLine,
      column,
      offset,
      code,
      fix,
    } = this.diagnostics[order];
    const offer = fix && { title: fix.title, guess: fix.guess };
    return {
      kind: 'problem',
      severity,
      message,
      line: sourceLine,
      column,
      offset,
      code,
      fix: offer,
    };
  }

  /** The place in `diagnostics` of the problem on a line; undefined for a heading. */
  orderAt(line: number): number | undefined {
    return this.find(line)?.order;
  }

  headingOf(line: number): number {
    return this.find(line)?.heading ?? 0;
  }

  setExpanded(line: number, expanded: boolean): void {
    const found = this.find(line);
    if (found) this.chosenExpansion.set(found.group.code, expanded);
  }

  /** Expands the problem's group and returns its line. */
  reveal(order: number): number {
    const { code } = this.diagnostics[order];
    this.chosenExpansion.set(code, true);
    let line = 0;
    for (const group of this.groups) {
      if (group.code === code) return line + 1 + group.members.indexOf(order);
      line += this.linesOf(group);
    }
    return line;
  }

  /** The error or warning next to the current one, or else to an offset. It wraps around. */
  step(direction: 1 | -1, from: { current?: number; offset?: number }): number | undefined {
    const { length } = this.diagnostics;
    const start = from.current ?? this.firstFrom(from.offset ?? 0) - (direction === 1 ? 1 : 0);
    for (let steps = 1; steps <= length; steps++) {
      const order = (((start + direction * steps) % length) + length) % length;
      if (this.diagnostics[order].severity !== 'note') return order;
    }
    return undefined;
  }

  /** The problems that start in a range, its end included. */
  between(from: number, to: number): readonly Diagnostic[] {
    return this.diagnostics.slice(this.firstFrom(from), this.firstFrom(to + 1));
  }

  worstWithin(from: number, to: number): 'error' | 'warning' | undefined {
    return (['error', 'warning'] as const).find((severity) => {
      const offsets = this.offsets[severity];
      const first = offsets.at(lastAtMost(offsets.length, (at) => offsets[at], from - 1) + 1);
      return first !== undefined && first < to;
    });
  }

  private firstFrom(offset: number): number {
    return lastAtMost(this.diagnostics.length, (at) => this.diagnostics[at].offset, offset - 1) + 1;
  }

  private isExpanded({ code, count }: Group): boolean {
    return this.chosenExpansion.get(code) ?? (count <= EXPANDED_UP_TO || this.groups.length === 1);
  }

  private linesOf(group: Group): number {
    return 1 + (this.isExpanded(group) ? group.members.length : 0);
  }

  private find(line: number): { group: Group; heading: number; order?: number } | undefined {
    let heading = 0;
    for (const group of this.groups) {
      const lines = this.linesOf(group);
      if (line < heading + lines)
        return { group, heading, order: group.members[line - heading - 1] };
      heading += lines;
    }
    return undefined;
  }
}
