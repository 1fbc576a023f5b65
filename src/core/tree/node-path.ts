import { lastAtMost } from '../collections/search';
import { isQualifiedName } from '../parse/characters';
import { localNameOf, prefixOf } from '../parse/namespace-scope';
import type { TreeNode } from './child-list';
import type { DocumentReader } from './document-reader';
import type { NodeIndex } from './node-index';

const STRIDE = 1024;
const MAX_COUNTERS = 64;
/** How many later siblings are searched for a namesake, to tell whether "[1]" is needed. */
const MAX_UNIQUENESS_STEPS = 10_000;
/** How many siblings' namespaces are looked up, to tell whether a plain name is safe. */
const MAX_LOOKUPS = 50;

/** XPath has no escapes, so text with both kinds of quote is joined from pieces. */
function stringLiteral(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  if (!text.includes('"')) return `"${text}"`;
  return `concat('${text.replaceAll("'", `', "'", '`)}')`;
}

const asWritten = (test: string, name: string): string => `${test}[name()=${stringLiteral(name)}]`;

/** A test for this name, even one that is not valid. */
export function nameTest(name: string): string {
  return isQualifiedName(name) ? name : asWritten('*', name);
}

/** Counts the children of one parent that pass a test, and remembers how far it has come. */
class SiblingCounter {
  private readonly stopRows: number[];
  private readonly stopCounts = [0];

  constructor(
    private readonly index: NodeIndex,
    parent: number,
    private readonly passes: (row: number) => boolean,
  ) {
    this.stopRows = [parent + 1];
  }

  countBefore(target: number): number {
    const { index, stopRows, stopCounts } = this;
    const stop = lastAtMost(stopRows.length, (at) => stopRows[at], target);
    const isNewGround = stop === stopRows.length - 1;
    let count = stopCounts[stop];
    let steps = 0;
    for (let row = stopRows[stop]; row < target; row = index.subtreeEnd(row)) {
      if (isNewGround && ++steps % STRIDE === 0) {
        stopRows.push(row);
        stopCounts.push(count);
      }
      if (this.passes(row)) count++;
    }
    return count;
  }
}

/** Writes the XPath that finds a node and no other, where prefixes are bound automatically. */
export class NodePaths {
  private readonly index: NodeIndex;
  private readonly counters = new Map<string, SiblingCounter>();
  private readonly ambiguities = new Map<string, boolean>();
  private readonly namesByLocalPart = new Map<string, number>();
  private namesCounted = 0;

  constructor(private readonly reader: DocumentReader) {
    this.index = reader.index;
  }

  of(node: TreeNode): string {
    const { index } = this;
    const steps = node.part === 'node' ? [] : [this.textStep(node)];
    let row = node.part === 'textBefore' ? index.parent(node.row) : node.row;
    if (index.kind(row) === 'doctype' || index.kind(row) === 'declaration') return '/';
    for (; row > 0; row = index.parent(row)) steps.push(this.step(row));
    return `/${steps.reverse().join('/')}`;
  }

  private step(row: number): string {
    const { index } = this;
    const parent = index.parent(row);
    const kind = index.kind(row);
    const nameId = index.nameId(row);
    const test = this.nodeTest(row, parent);
    const isAlike = (other: number): boolean =>
      index.nameId(other) === nameId && index.kind(other) === kind;
    const before = this.counter(parent, test, isAlike).countBefore(row);
    return before === 0 && this.isLast(row, parent, isAlike) ? test : `${test}[${before + 1}]`;
  }

  private nodeTest(row: number, parent: number): string {
    const kind = this.index.kind(row);
    const name = this.index.name(row);
    if (kind === 'comment') return 'comment()';
    if (kind === 'element')
      return this.isAmbiguous(name, parent) ? asWritten('*', name) : nameTest(name);
    return name.includes("'")
      ? asWritten('processing-instruction()', name)
      : `processing-instruction('${name}')`;
  }

  /** Whether the name could also match a sibling that has another prefix for its namespace. */
  private isAmbiguous(name: string, parent: number): boolean {
    const { index, ambiguities, namesByLocalPart } = this;
    for (; this.namesCounted < index.names.length; this.namesCounted++) {
      const local = localNameOf(index.names[this.namesCounted]);
      namesByLocalPart.set(local, (namesByLocalPart.get(local) ?? 0) + 1);
    }
    if (namesByLocalPart.get(localNameOf(name)) === 1) return false;
    const key = `${parent} ${index.subtreeEnd(parent)} ${name}`;
    if (ambiguities.size > MAX_COUNTERS) ambiguities.clear();
    const isAmbiguous = ambiguities.get(key) ?? this.hasNamesake(name, parent);
    ambiguities.set(key, isAmbiguous);
    return isAmbiguous;
  }

  private hasNamesake(name: string, parent: number): boolean {
    const { index } = this;
    const prefix = prefixOf(name);
    const local = localNameOf(name);
    const isRival: (boolean | undefined)[] = [];
    let lookups = 0;
    for (let row = parent + 1; row < index.subtreeEnd(parent); row = index.subtreeEnd(row)) {
      const other = index.name(row);
      if (!(isRival[index.nameId(row)] ??= other !== name && localNameOf(other) === local))
        continue;
      if (++lookups > MAX_LOOKUPS || prefix === 'xml') return true;
      const uris = this.reader.namespaces(row);
      const uri = uris.get(prefix);
      if (uri === undefined ? prefix !== '' : uri === uris.get(prefixOf(other))) return true;
    }
    return false;
  }

  private isLast(row: number, parent: number, isAlike: (row: number) => boolean): boolean {
    const { index } = this;
    const end = index.subtreeEnd(parent);
    let next = index.subtreeEnd(row);
    for (let steps = 0; next < end && steps < MAX_UNIQUENESS_STEPS && !isAlike(next); steps++)
      next = index.subtreeEnd(next);
    return next >= end && (parent === 0 || !index.isOpen(parent));
  }

  /** XPath counts every run of text inside an element, blank ones too. */
  private textStep({ row, part }: TreeNode): string {
    const { index } = this;
    const parent = part === 'textBefore' ? index.parent(row) : row;
    const end = index.subtreeEnd(parent);
    if (end === parent + 1 || row === parent + 1)
      return end === parent + 1 ? 'text()' : 'text()[1]';
    const target = part === 'textBefore' ? row : end;
    const hasTextBetween = (offset: number, next: number): boolean =>
      index.hasTextBefore(next) || (parent > 0 && offset < index.start(next));
    const hasTextAfter = (child: number): boolean => {
      const next = index.subtreeEnd(child);
      return next >= index.subtreeEnd(parent) || hasTextBetween(index.end(child), next);
    };
    const first = hasTextBetween(this.reader.startTag(parent).end, parent + 1) ? 1 : 0;
    return `text()[${first + this.counter(parent, 'text()', hasTextAfter).countBefore(target)}]`;
  }

  private counter(parent: number, test: string, passes: (row: number) => boolean): SiblingCounter {
    const key = `${parent} ${test}`;
    const counter = this.counters.get(key) ?? new SiblingCounter(this.index, parent, passes);
    // Setting it anew keeps the map in order of use, so the oldest is the one to drop.
    this.counters.delete(key);
    this.counters.set(key, counter);
    for (const oldest of this.counters.keys()) {
      if (this.counters.size <= MAX_COUNTERS) break;
      this.counters.delete(oldest);
    }
    return counter;
  }
}
