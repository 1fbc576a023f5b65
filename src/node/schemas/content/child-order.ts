import type { Pointer } from '../libxml/memory';
import type { ExpandedName } from '../libxml/tree';
import type { Report } from '../report';
import { likelyName } from '../wording';
import type { Derivatives } from './derivatives';
import { namesOf, nextLeaves } from './expectations';
import { NOT_ALLOWED, type ContentPattern } from './patterns';

/** Follows the children of one element through its content model, and blames each fault once. */
export class ChildOrder {
  /** After a stray child, a gap in the content is likely the same fault. */
  private hasStray = false;
  /** Reported as missing or misspelt, so one that comes late is the same fault. */
  private readonly awaited = new Set<string>();

  constructor(
    private readonly derive: Derivatives,
    private readonly report: Report,
  ) {}

  /** The state after `child`. `inspect` is given the state inside it, if it is worth a look. */
  step(
    state: ContentPattern,
    child: Pointer,
    name: ExpandedName,
    inspect: (inside: ContentPattern) => ContentPattern,
  ): ContentPattern {
    const { derive, report } = this;
    const opened = derive.startTag(state, name);
    if (opened !== NOT_ALLOWED) return inspect(opened);
    if (this.awaited.delete(name.local)) return state;

    const later = derive.startTag(state, name, true);
    if (later !== NOT_ALLOWED) {
      const names = namesOf(nextLeaves(state, 'element', { onlyRequired: true }));
      if (!this.hasStray) report.missingBefore(child, { names });
      for (const { local } of names) this.awaited.add(local);
      return inspect(later);
    }
    const names = namesOf(nextLeaves(state, 'element'));
    const meant = likelyName(name, names);
    report.unexpectedElement(child, { names, canEnd: derive.endTag(state) !== NOT_ALLOWED }, meant);
    const corrected = meant ? derive.startTag(state, meant) : NOT_ALLOWED;
    if (corrected === NOT_ALLOWED) {
      this.hasStray = true;
      return state;
    }
    // The guess may have taken the place of a later child that is right.
    if (meant) this.awaited.add(meant.local);
    // All within an element that is in the wrong namespace is likely to be so too.
    return meant?.local === name.local ? derive.endTag(corrected, true) : inspect(corrected);
  }

  /** The state after `parent`. */
  leave(state: ContentPattern, parent: Pointer): ContentPattern {
    const ended = this.derive.endTag(state);
    if (ended !== NOT_ALLOWED) return ended;
    const names = namesOf(nextLeaves(state, 'element', { onlyRequired: true }));
    if (!this.hasStray) this.report.missingElement(parent, { names });
    return this.derive.endTag(state, true);
  }
}
