import type { Tree } from '../libxml/tree';
import { attributeIn, type Complaint } from './messages';

/** A union is left out: one of its members may be a string, in which white space counts. */
const REFUSED_ATOM = /is not a valid value of the (local )?atomic type( '.*')?\.$/;
const PADDED_DATE = /^[ \t\r\n]*(-?(?:P|INF|-|\d{4}|\d\d:)[^ \t\r\n]*|NaN)[ \t\r\n]*$/;

/**
 * XSD ignores white space around a date, a time, a duration or INF, but libxml2 does not. Trims
 * those that it has refused, and says whether there were any.
 */
export function trimRefusedDates(complaints: readonly Complaint[], tree: Tree): boolean {
  let hasTrimmed = false;
  for (const complaint of complaints) {
    const { node, text } = complaint;
    if (!REFUSED_ATOM.test(text) || !tree.isElement(node)) continue;
    const attribute = attributeIn(complaint, tree);
    if (!attribute && tree.elements(node).length > 0) continue;
    const value = attribute?.value ?? tree.text(node);
    const trimmed = PADDED_DATE.exec(value)?.[1] ?? value;
    if (trimmed === value) continue;
    tree.setText(attribute?.node ?? node, trimmed);
    hasTrimmed = true;
  }
  return hasTrimmed;
}
