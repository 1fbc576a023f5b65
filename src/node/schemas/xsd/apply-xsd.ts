import type { Fault } from '../../../core/diagnostics/fault';
import { quoted } from '../../../core/diagnostics/wording';
import { DUPLICATE_ID } from '../dtd/element-faults';
import { MAX_ERRORS } from '../libxml/libxml';
import type { Pointer } from '../libxml/memory';
import { incomplete } from '../obstacle';
import { withDocument, type LoadedDocument, type Subject } from '../subject';
import { plain } from '../wording';
import { isAboutReference, KeyReferences } from './key-references';
import { complaintOf, explainComplaint, type Complaint, attributeIn } from './messages';
import type { SchemaSet } from './schema-set';
import { isAboutStray, Strays } from './strays';
import type { LibxmlTree } from '../libxml/tree';

const MAX_ROUNDS = 200;
/** A large document gets fewer rounds, so that all of them together read no more than this. */
const MAX_BYTES_REREAD = 200_000_000;

/** A key's field was skipped after a stray, or is an empty stand-in. */
const ABOUT_LOST_FIELD =
  /^(Not all fields|Warning: No precomputed|Duplicate key-sequence \[(.*, )?'')/s;

export function applyXsd(subject: Subject, schema: SchemaSet, name: string): Fault[] {
  return withDocument(subject, name, {}, (loaded) => {
    reportDuplicateXmlIds(loaded);
    validateInRounds(subject, schema, loaded);
  }).faults;
}

/** The parser claims each `xml:id`, so the schema never sees two that are the same. */
function reportDuplicateXmlIds({ errors, report }: LoadedDocument): void {
  for (const { code, node, details } of errors) {
    if (code !== DUPLICATE_ID || !report.tree.isElement(node)) continue;
    const range = report.places.attribute(node, 'xml:id');
    if (range) report.duplicate(range, `the ID ${quoted(details[0])}`);
  }
}

function validateInRounds(subject: Subject, schema: SchemaSet, loaded: LoadedDocument): void {
  const { libxml, document } = subject;
  const { pointer, report } = loaded;
  const { vocabulary } = schema;
  const root = libxml.tree.root(pointer);
  const strays = new Strays(report, vocabulary);
  const references = new KeyReferences(report, root);
  if (vocabulary.hasKeyReferences) references.numberElements();
  const seen = new Set<string>();
  const faulty = new Set<Pointer>();
  const aroundStrays = new Set<Pointer>();

  const explainOnce = (complaint: Complaint): void => {
    const { text, attribute } = complaint;
    const node = libxml.tree.isElement(complaint.node) ? complaint.node : root;
    // A value that breaks several rules is one fault.
    const topic = /^(\[facet|')/.test(text) ? 'value' : text;
    const key = `${node} ${attribute?.local ?? ''} ${topic}`;
    const followsFromOthers =
      (text.startsWith('Missing child') && strays.disturbed.has(node)) ||
      (/^(Not all fields|Warning: No precomputed|The type definition is absent)/.test(text) &&
        (faulty.has(node) || libxml.tree.elements(node).some((child) => faulty.has(child)))) ||
      (ABOUT_LOST_FIELD.test(text) && aroundStrays.has(node));
    if (seen.has(key) || followsFromOthers || strays.isStandIn(node)) return;
    seen.add(key);
    faulty.add(node);
    if (text.includes('for the validation root')) strays.explainRoot(node);
    else explainComplaint({ ...complaint, node }, report, vocabulary);
  };

  let roundsLeft = Math.min(MAX_ROUNDS, MAX_BYTES_REREAD / document.bytes.length);
  for (let isDone = false; !isDone;) {
    const { result, errors } = libxml.validate('XSD', schema.pointer, pointer);
    if (result < 0 && report.count === 0) {
      const cause = plain(errors.at(-1)?.message ?? 'it gave no reason');
      throw incomplete(`libxml2 gave up: ${cause}`, 'try another validator');
    }
    const complaints = errors.map(complaintOf);
    if (trimRefusedDates(complaints, libxml.tree)) continue;
    const misplaced = complaints.filter(isAboutStray);
    for (const { node } of misplaced)
      for (const outer of libxml.tree.ancestors(node)) aroundStrays.add(outer);
    for (const complaint of complaints) {
      if (!isAboutStray(complaint) && !isAboutReference(complaint)) explainOnce(complaint);
    }
    // A key may be in what was skipped or taken out.
    if (misplaced.length === 0 && strays.isWhole) {
      for (const complaint of complaints.filter(isAboutReference)) references.explain(complaint);
    }
    const isFull = errors.length >= MAX_ERRORS;
    const mayGoOn = --roundsLeft > 0 && !isFull;
    // Where errors were dropped, silence about an element is no sign that it was accepted.
    if (!isFull) strays.reportGaps(misplaced);
    for (const complaint of misplaced) strays.settle(complaint, mayGoOn);
    isDone = misplaced.length === 0 || !mayGoOn || report.count >= MAX_ERRORS;
    if (isDone) strays.giveUp();
    if (isDone && result > 0 && report.count === 0)
      report.other(report.at(root), 'the document is not valid');
  }
}

/** A union is left out: one of its members may be a string, in which white space counts. */
const REFUSED_ATOM = /is not a valid value of the (local )?atomic type( '.*')?\.$/;
const PADDED_DATE = /^[ \t\r\n]*(-?(?:P|INF|-|\d{4}|\d\d:)[^ \t\r\n]*|NaN)[ \t\r\n]*$/;

/**
 * XSD ignores white space around a date, a time, a duration or INF, but libxml2 does not. Trims
 * those that it has refused, and says whether there were any.
 */
function trimRefusedDates(complaints: readonly Complaint[], tree: LibxmlTree): boolean {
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
