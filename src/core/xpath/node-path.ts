import { isQualifiedName } from '../text/characters';
import { declaredPrefix, localNameOf, prefixOf } from '../content/names';
import type { TreeNode } from '../index/child-list';
import type { DocumentReader } from '../content/document-reader';
import type { NodeIndex } from '../index/node-index';
import { SiblingCounter } from './sibling-counter';

const MAX_PARENTS = 64;
const MAX_PATHS_KEPT = 1024;
/** This near to its parent, a row's earlier siblings are counted afresh. */
const NEAR_ROWS = 64;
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

/** Writes the XPath that finds a node and no other, where prefixes are bound automatically. */
export class NodePaths {
  private readonly index: NodeIndex;
  /** By parent and node test. */
  private readonly counters = new Map<number, Map<string, SiblingCounter>>();
  private lastParent = -1;
  private readonly ambiguities = new Map<string, boolean>();
  private readonly namesByLocalPart = new Map<string, number>();
  private namesCounted = 0;
  /** The prefixes in force in the parent that was last asked about. */
  private scope: { row: number; uris: ReadonlyMap<string, string> } | undefined;
  /** The row last asked for and its ancestors, outermost first. The next row shares most of them. */
  private readonly lineage: { readonly row: number; readonly path: string }[] = [];
  /** By name number. */
  private readonly isNamePlain: (boolean | undefined)[] = [];

  constructor(private readonly reader: DocumentReader) {
    this.index = reader.index;
  }

  of(node: TreeNode): string {
    const { index } = this;
    const row = node.part === 'textBefore' ? index.parent(node.row) : node.row;
    if (index.kind(row) === 'doctype' || index.kind(row) === 'declaration') return '/';
    const path = this.pathOfRow(row);
    return node.part === 'node' ? path || '/' : `${path}/${this.textStep(node)}`;
  }

  private pathOfRow(row: number): string {
    const { index, lineage } = this;
    const holdsRow = (top: number): boolean => top <= row && row < index.subtreeEnd(top);
    while (lineage.length > 0 && !holdsRow(lineage[lineage.length - 1].row)) lineage.pop();
    let { row: parent, path } = lineage.at(-1) ?? { row: 0, path: '' };
    const below: number[] = [];
    for (let at = row; at > parent; at = index.parent(at)) below.push(at);
    for (const next of below.reverse()) {
      path = `${path}/${this.step(next, parent)}`;
      // While the index grows, an only child may yet get a sibling.
      if (index.complete && lineage.length < MAX_PATHS_KEPT) lineage.push({ row: next, path });
      parent = next;
    }
    return path;
  }

  private step(row: number, parent: number): string {
    const { index } = this;
    const kind = index.kind(row);
    const nameId = index.nameId(row);
    const test = this.nodeTest(row, parent);
    const isAlike = (other: number): boolean =>
      index.nameId(other) === nameId && index.kind(other) === kind;
    const isNear = row - parent <= NEAR_ROWS;
    let before = isNear ? 0 : this.counter(parent, test, isAlike).countBefore(row);
    for (let at = parent + 1; isNear && at < row; at = index.subtreeEnd(at))
      if (isAlike(at)) before++;
    return before === 0 && this.isLast(row, parent, isAlike) ? test : `${test}[${before + 1}]`;
  }

  private nodeTest(row: number, parent: number): string {
    const kind = this.index.kind(row);
    const name = this.index.name(row);
    if (kind === 'comment') return 'comment()';
    if (kind === 'element') {
      const isPlain = (this.isNamePlain[this.index.nameId(row)] ??= isQualifiedName(name));
      return isPlain && !this.isAmbiguous(name, parent) ? name : asWritten('*', name);
    }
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
    if (ambiguities.size > MAX_PARENTS) ambiguities.clear();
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
    if (this.scope?.row !== parent)
      this.scope = { row: parent, uris: this.reader.namespaces(parent) };
    const inherited = this.scope.uris;
    for (let row = parent + 1; row < index.subtreeEnd(parent); row = index.subtreeEnd(row)) {
      const other = index.name(row);
      if (!(isRival[index.nameId(row)] ??= other !== name && localNameOf(other) === local))
        continue;
      if (++lookups > MAX_LOOKUPS || prefix === 'xml') return true;
      const { attributes } = this.reader.startTag(row);
      const uriOf = (wanted: string): string | undefined => {
        const own = attributes.find((attribute) => declaredPrefix(attribute.name) === wanted);
        return own ? own.value || undefined : inherited.get(wanted);
      };
      const uri = uriOf(prefix);
      if (uri === undefined ? prefix !== '' : uri === uriOf(prefixOf(other))) return true;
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
    const { counters } = this;
    const tests = counters.get(parent) ?? new Map<string, SiblingCounter>();
    if (parent !== this.lastParent) {
      // Setting it anew keeps the map in order of use, so the oldest is the one to drop.
      counters.delete(parent);
      counters.set((this.lastParent = parent), tests);
      if (counters.size > MAX_PARENTS) counters.delete(counters.keys().next().value ?? parent);
    }
    let counter = tests.get(test);
    if (!counter)
      tests.set(
        test,
        (counter = new SiblingCounter(this.index, parent, passes, test !== 'text()')),
      );
    return counter;
  }
}
