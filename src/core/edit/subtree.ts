import { splicedSource } from '../change/change-set';
import { type ByteSource, CHUNK_BYTES } from '../text/byte-source';
import type { Job } from '../job';
import type { Dtd, Entity } from '../scan/dtd/dtd';
import type { DocumentReader } from '../content/document-reader';
import { byteLength } from '../text/unicode/utf8';
import { lineEndOf } from '../format/line-ends';
import { inheritedNamespaces } from '../format/standalone';
import { EditError } from './edit';
import { textBetween } from './value-edits';

/** Chunks overlap by this much, so that no reference or prefix is missed at a seam. */
const OVERLAP_BYTES = 1024;
const REFERENCE = /&([^\s#&;<>"']+);/g;

/**
 * An element as a document of its own, in UTF-8. Its bytes are kept; the namespaces, entities and
 * attribute defaults that it takes from outside are declared anew.
 */
export function* subtreeDocument(
  reader: DocumentReader,
  row: number,
  { declaration = true } = {},
): Job<ByteSource> {
  const { index, source } = reader;
  const { dtd } = index;
  if (index.kind(row) !== 'element') throw new EditError('Only an element can stand on its own.');
  const [from, to] = [index.start(row), index.end(row)];
  const inherited = inheritedNamespaces(reader, row);

  const prefixes = new Set(['']);
  const entities = new Map<string, Entity>();
  const elements = new Set<string>();
  const texts: string[] = [];
  const scan = (first: string): void => {
    for (let text: string | undefined = first; text !== undefined; text = texts.pop()) {
      // Anywhere, since a value such as xsi:type="p:Name" uses a prefix too.
      for (const [prefix] of inherited) if (text.includes(`${prefix}:`)) prefixes.add(prefix);
      for (const name of dtd.attributes.keys()) if (text.includes(`<${name}`)) elements.add(name);
      for (const [, name] of text.matchAll(REFERENCE)) {
        const entity = dtd.entities.get(name);
        if (!entity || entities.has(name)) continue;
        entities.set(name, entity);
        texts.push(entity.text ?? '');
      }
    }
  };
  for (let at = from; at < to; at += CHUNK_BYTES) {
    scan(textBetween(reader, at, Math.min(to, at + CHUNK_BYTES + OVERLAP_BYTES)));
    yield { done: at - from, total: to - from };
  }
  const lists = [...elements].flatMap((name) => attributeLists(dtd, name));
  scan(lists.join(' '));

  const lineEnd = lineEndOf(source);
  const subset = [...[...entities.values()].map(entityDeclaration), ...lists];
  const lines =
    declaration || dtd.isVersion11
      ? [`<?xml version="${dtd.isVersion11 ? '1.1' : '1.0'}" encoding="UTF-8"?>`]
      : [];
  // A DTD that was not read may declare more, so the copy goes on naming it.
  const unread = dtd.unread === undefined ? '' : externalId(dtd.doctype);
  if (subset.length > 0 || (unread && declaration))
    lines.push(`<!DOCTYPE ${index.name(row)}${unread} [`, ...subset.map((one) => `  ${one}`), ']>');
  const namespaces = inherited
    .filter(([prefix]) => prefixes.has(prefix))
    .map(([prefix, uri]) => ` xmlns${prefix && ':'}${prefix}=${literal(uri, /[&<"\t\n\r]/g)}`);
  const afterName = from + 1 + byteLength(index.name(row));
  return splicedSource(source, [
    { from: 0, to: from, insert: lines.map((line) => line + lineEnd).join('') },
    { from: afterName, to: afterName, insert: namespaces.join('') },
    { from: to, to: source.size, insert: declaration ? lineEnd : '' },
  ]);
}

function literal(text: string, special: RegExp): string {
  return `"${text.replace(special, (character) => `&#${character.charCodeAt(0)};`)}"`;
}

function externalId(id: Pick<Entity, 'publicId' | 'systemId'> | undefined): string {
  if (id?.systemId === undefined) return '';
  const system = id.systemId.includes('"') ? `'${id.systemId}'` : `"${id.systemId}"`;
  return id.publicId === undefined ? ` SYSTEM ${system}` : ` PUBLIC "${id.publicId}" ${system}`;
}

function entityDeclaration(entity: Entity): string {
  const { name, text } = entity;
  const value = text === undefined ? externalId(entity) : ` ${literal(text, /[&%"\r]/g)}`;
  return `<!ENTITY ${name}${value}>`;
}

/** An element's ATTLIST declarations that affect values: with a default, or a type that folds spaces. */
function attributeLists(dtd: Dtd, element: string): string[] {
  return [...(dtd.attributes.get(element) ?? [])]
    .filter(([, { type, defaultValue }]) => type !== 'CDATA' || defaultValue !== undefined)
    .map(([name, { type, defaultValue }]) => {
      const kind = type === 'ENUMERATION' || type === 'NOTATION' ? 'NMTOKEN' : type;
      const value = defaultValue === undefined ? '#IMPLIED' : literal(defaultValue, /[&<"\t\n\r]/g);
      return `<!ATTLIST ${element} ${name} ${kind} ${value}>`;
    });
}
