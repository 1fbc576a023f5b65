import { quoted } from '../../../core/diagnostics/wording';
import { isName } from '../../../core/text/characters';
import type { LibxmlError } from '../libxml/libxml';
import type { Pointer } from '../libxml/memory';
import {
  isSameName,
  type LibxmlAttribute,
  type AttributeNode,
  type ExpandedName,
  type LibxmlTree,
} from '../libxml/tree';
import type { Expected, Report } from '../report';
import { ANY, describeFacet, describeType, plain } from '../wording';
import type { DeclaredNames } from './vocabulary';

const HEAD = /^Element '((?:\{.*?\})?[^']*)'(?:, attribute '((?:\{.*?\})?[^']*)')?: (.*)$/s;
const LONGEST_LIST = 10;

/** One of libxml2's messages, taken apart. */
export interface Complaint {
  readonly node: Pointer;
  readonly line: number;
  readonly element: ExpandedName;
  readonly attribute: ExpandedName | undefined;
  readonly text: string;
}

/** From `{namespace}local`. */
function nameFrom(text: string): ExpandedName {
  const [, other, namespace = '', local] = /^(##other)?(?:\{(.*)\})?(.*)$/s.exec(text) ?? [];
  return other || namespace === ANY ? { namespace: '', local: ANY } : { namespace, local };
}

export function complaintOf({ node, line, message }: LibxmlError): Complaint {
  const [, element = '', attribute, text = message] = HEAD.exec(message) ?? [];
  const named = attribute ? nameFrom(attribute) : undefined;
  return { node, line, element: nameFrom(element), attribute: named, text };
}

export function expectedIn({ text }: Complaint): Expected {
  const list = /Expected is (?:one of )?\( (.*) \)/s.exec(text)?.[1].split(', ') ?? [];
  return {
    names: list.map(nameFrom),
    isCut: list.length >= LONGEST_LIST,
    canEnd: list.length === 0,
  };
}

export function attributeIn(
  { node, attribute: name }: Complaint,
  tree: LibxmlTree,
): AttributeNode | undefined {
  return name && tree.attributes(node).find((attribute) => isSameName(attribute, name));
}

/** The values of a key, from `['a', 'b']`. */
export function keyIn({ text }: Complaint): string[] {
  return /key-sequence \['(.*)'\]/s.exec(text)?.[1].split("', '") ?? [];
}

/** Words all but the complaints about misplaced elements and about references to keys. */
export function explainComplaint(
  complaint: Complaint,
  report: Report,
  vocabulary: DeclaredNames,
): void {
  const { node, text } = complaint;
  const attribute = attributeIn(complaint, report.tree);
  const missing = /^The attribute '(.*)' is required but missing/s.exec(text)?.[1];
  const [child] = text.startsWith('Element content is not') ? report.tree.elements(node) : [];

  if (missing) report.missingAttribute(node, [nameFrom(missing)]);
  else if (attribute && /^The attribute '.*' is not allowed/s.test(text)) {
    report.unexpectedAttribute(node, attribute, [...vocabulary.attributes.values()], false);
  } else if (text.startsWith('Missing child')) report.missingElement(node, expectedIn(complaint));
  else if (text.startsWith('Character content'))
    report.unexpectedText(node, text.includes('empty'));
  else if (child) report.unexpectedElement(child, { names: [], canEnd: true });
  else if (text.startsWith('Duplicate key-sequence')) {
    const key = keyIn(complaint);
    const holder = report.tree.attributes(node).find(({ value }) => value.trim() === key[0]);
    const constraint = /constraint '(?:\{.*\})?(.*)'/s.exec(text)?.[1] ?? '';
    const what = `the value ${key.map(quoted).join(', ')} of the key ${constraint}`;
    report.duplicate(report.at(node, holder), what);
  } else if (!explainValue(complaint, report, attribute)) {
    report.other(report.at(node, attribute), `${report.tag(node)}: ${plain(text)}`);
  }
}

function explainValue(
  { node, text }: Complaint,
  report: Report,
  attribute?: LibxmlAttribute,
): boolean {
  const facet = /^\[facet '(\w+)'\]/.exec(text)?.[1];
  const type = /is not a valid value of the (?:\w+ )+?type(?: '(.*)')?\.$/s.exec(text);
  const fixed = /does not match the fixed value constraint '(.*)'/s.exec(text)?.[1];
  const value = (attribute?.value ?? report.tree.text(node)).trim();

  if (facet === 'enumeration') {
    const values = /of the set \{'(.*)'\}/s.exec(text)?.[1].split("', '");
    report.invalidValue(node, attribute, { values });
  } else if (facet) {
    const limit = (facet === 'pattern' ? /by the pattern '(.*)'\.$/s : /'([^']*)'\)?\.$/).exec(
      text,
    );
    report.invalidValue(node, attribute, { kinds: limit ? [describeFacet(facet, limit[1])] : [] });
  } else if (fixed !== undefined) report.invalidValue(node, attribute, { values: [fixed] });
  else if (type?.[1] === 'xs:ID' && isName(value) && !value.includes(':')) {
    report.duplicate(report.at(node, attribute), `the ID ${quoted(value)}`);
  } else if (type) {
    const kinds = type[1] ? [describeType(nameFrom(type[1]).local.replace(/^xs:/, ''))] : [];
    report.invalidValue(node, attribute, { kinds });
  } else return false;
  return true;
}
