// The only code that changes the links of a tree. Its callers have vetted each change.
import type { ParentNode } from './parent';
import type { XmlNode, XmlParent } from './types';

interface ChildLinks {
  parent: XmlParent | undefined;
  previous: XmlNode | undefined;
  next: XmlNode | undefined;
}

interface ParentLinks {
  first: XmlNode | undefined;
  last: XmlNode | undefined;
  childCount: number;
  bookmark: unknown;
}

function join(parent: ParentLinks, left: XmlNode | undefined, right: XmlNode | undefined): void {
  if (left) (left as ChildLinks).next = right;
  else parent.first = right;
  if (right) (right as ChildLinks).previous = left;
  else parent.last = left;
}

export function unlink(node: XmlNode): void {
  const links: ChildLinks = node;
  const parent: ParentLinks | undefined = node.parent;
  if (!parent) return;
  join(parent, node.previous, node.next);
  parent.childCount--;
  parent.bookmark = links.parent = links.previous = links.next = undefined;
}

/** Moves `node` to stand before `following`, or last. */
export function link(parent: ParentNode, node: XmlNode, following?: XmlNode): void {
  unlink(node);
  const list: ParentLinks = parent;
  (node as ChildLinks).parent = parent as XmlParent;
  join(list, following ? following.previous : parent.last, node);
  join(list, node, following);
  list.childCount++;
  list.bookmark = undefined;
}
