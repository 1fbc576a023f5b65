import type { Splice } from '../../diagnostics/diagnostic';
import { type Fault, guess, insert, type Place, remove } from '../../diagnostics/fault';
import { clip } from '../../diagnostics/wording';
import type { EndTag } from '../syntax/end-tag';

export interface Root {
  readonly startTag: Place;
  readonly isEmpty: boolean;
  endTag?: Place;
}

const NEEDS_ROOT =
  'an XML document needs one root element; the program that wrote this may have failed';

/** `tag` is where the root really ends. `alsoMend` sets aside what cannot stand inside it. */
export function rootClosedEarly(root: Root, tag: EndTag, alsoMend: Splice[]): Fault {
  const early = root.endTag ?? root.startTag;
  const { to } = root.startTag;
  return {
    code: 'stray-end-tag',
    ...early,
    message: `the root element <${clip(tag.name)}> is closed here, but its content goes on`,
    help: root.isEmpty ? 'delete the "/"' : 'delete this end tag',
    related: [{ from: tag.start, to: tag.end, label: 'it really ends here' }],
    fix: root.isEmpty
      ? guess('Delete the "/"', remove(to - 2, to - 1), alsoMend)
      : guess('Delete it', remove(early.from, early.to), alsoMend),
  };
}

/** `tag` ends an element that was meant to start before `first`. */
export function rootWithoutStartTag(first: Root, tag: EndTag, alsoMend: Splice[]): Fault {
  const name = clip(tag.name);
  return {
    code: 'stray-end-tag',
    from: tag.start,
    to: tag.end,
    message: `</${name}> has no start tag`,
    help: `add <${name}> before the first element, or delete this tag`,
    related: [{ ...first.startTag, label: 'the first element' }],
    fix: guess(`Add <${name}>`, insert(first.startTag.from, `<${tag.name}>`), alsoMend),
  };
}

export function missingRoot(end: number): Fault {
  const message = 'the file ends without a root element';
  return { code: 'missing-root', from: end, to: end, message, help: NEEDS_ROOT };
}

/** `start` is just after any byte order mark. */
export function emptyDocument(start: number, end: number): Fault {
  return {
    code: 'empty-document',
    from: start,
    to: start,
    position: { offset: start, line: 1, column: 1 },
    message: end > start ? 'the file is empty but for white space' : 'the file is empty',
    help: NEEDS_ROOT,
  };
}
