import type { Name } from '../content/names';

const SLOTS = 256;

/**
 * Remembers what a name last stood for under a parent. Most names always have the same parent, and
 * two comparisons cost much less than a look-up in the parent's map.
 */
export class MemberCache<Parent, Member> {
  private readonly names = new Array<Name | undefined>(SLOTS).fill(undefined);
  private readonly parents = new Array<Parent | undefined>(SLOTS).fill(undefined);
  private readonly members = new Array<Member | undefined>(SLOTS).fill(undefined);

  constructor(private readonly lookUp: (parent: Parent, name: Name) => Member | undefined) {}

  get(parent: Parent, name: Name): Member | undefined {
    const slot = name.id & (SLOTS - 1);
    if (this.names[slot] === name && this.parents[slot] === parent) return this.members[slot];
    const member = this.lookUp(parent, name);
    if (member === undefined) return undefined;
    this.names[slot] = name;
    this.parents[slot] = parent;
    return (this.members[slot] = member);
  }
}
