import type { Splice } from '../../../core/diagnostics/diagnostic';
import { insert, replace } from '../../../core/diagnostics/fault';
import { XML_NAMESPACE } from '../../../core/scan/namespace-scope';
import type { Element } from '../element-tree';
import { XSD_NAMESPACE } from '../language';
import type { Pointer } from '../libxml/memory';
import { Obstacle, unsupported } from '../obstacle';
import { rangeOf, tagNameRange, type ParsedXml } from '../parsed-xml';
import { compile, openPart, partNotRead, type XmlSchemaFile } from '../schema-file';
import { VirtualFiles } from '../virtual-files';
import type { Subject } from '../subject';
import { isForLaterVersion, newerFeature } from './version';
import { DeclaredNames } from './vocabulary';

const BUILT_IN = '\0xml';
const importsOf = (namespace: string): string => `\0imports ${namespace}`;

/** Countless schemas import the xml: attributes from the W3C's server, which is never asked. */
const XML_ATTRIBUTES = schemaOf(
  XML_NAMESPACE,
  `<attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><length value="0"/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="NCName">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    ${['base', 'lang', 'space', 'id'].map((name) => `<attribute ref="xml:${name}"/>`).join('')}
  </attributeGroup>`,
);

function namespaceAttribute(name: string, namespace: string): string {
  const escaped = namespace.replace(/[&<"]/g, (one) => `&#${one.charCodeAt(0)};`);
  return namespace === '' ? '' : ` ${name}="${escaped}"`;
}

function schemaOf(namespace: string, content: string): string {
  const target = namespaceAttribute('targetNamespace', namespace);
  return `<schema xmlns="${XSD_NAMESPACE}"${target}>${content}</schema>`;
}

export const targetOf = ({ root }: XmlSchemaFile): string => root.get('targetNamespace') ?? '';

interface UnreadImport {
  readonly namespace: string;
  readonly obstacle: Error;
  readonly link: Element;
  /** The edits to the file that holds the import. */
  readonly edits: Splice[];
}

/** Some XSD files with all that they include and import, compiled as one schema. */
export class SchemaSet {
  readonly vocabulary = new DeclaredNames();
  readonly pointer: Pointer;
  /** The first file that was met for each namespace. */
  readonly namespaces = new Map<string, string>();
  private readonly virtualFiles = new VirtualFiles();
  private readonly added = new Map<string, { parsed: ParsedXml; edits: Splice[] }>();
  private readonly unreadImports: UnreadImport[] = [];
  private readonly imported = new Map<string, Set<string>>();

  /**
   * libxml2, like most validators, reads only the first file that is imported for a namespace. The
   * others are often copies of it, so they are added only if the schema fails without them.
   */
  static of(subject: Subject, files: readonly XmlSchemaFile[]): SchemaSet {
    try {
      return new SchemaSet(subject, files, false);
    } catch (error) {
      const lacksPart = error instanceof Obstacle && error.message.includes('does not resolve to');
      if (!lacksPart) throw error;
      return new SchemaSet(subject, files, true);
    }
  }

  private constructor(
    subject: Subject,
    files: readonly XmlSchemaFile[],
    private readonly gathersImports: boolean,
  ) {
    const { virtualFiles } = this;
    virtualFiles.addText(BUILT_IN, XML_ATTRIBUTES);
    for (const file of files) this.add(subject, file, targetOf(file));
    // An import that does not resolve is no loss if another file covers its namespace.
    for (const { namespace, obstacle, edits, link } of this.unreadImports) {
      const path = this.namespaces.get(namespace);
      if (path === undefined) throw obstacle;
      edits.push(this.redirection(link, path));
    }
    for (const [namespace, paths] of this.imported)
      this.gather(importsOf(namespace), namespace, [...paths]);
    for (const [path, { parsed, edits }] of this.added) {
      virtualFiles.add(
        path,
        parsed,
        edits.sort((left, right) => left.from - right.from),
      );
    }
    const [{ path }] = files;
    const key = files.length === 1 ? virtualFiles.keyOf(path) : this.union(files);
    this.pointer = compile(subject, 'XSD', { virtualFiles, key, path });
  }

  /** libxml2 imports a namespace only once, so the files of each are gathered first. */
  private union(files: readonly XmlSchemaFile[]): string {
    const { virtualFiles } = this;
    const parts = [...new Set(files.map(targetOf))].map((namespace) => {
      const paths = files.filter((file) => targetOf(file) === namespace).map(({ path }) => path);
      const key =
        paths.length === 1
          ? virtualFiles.keyOf(paths[0])
          : this.gather(`\0all ${namespace}`, namespace, paths);
      return `<import${namespaceAttribute('namespace', namespace)} schemaLocation="${key}"/>`;
    });
    return virtualFiles.addText('\0union', schemaOf('urn:xylem:union', parts.join('')));
  }

  /** Shelves a schema that includes these files, and returns its key. */
  private gather(location: string, namespace: string, paths: readonly string[]): string {
    const { virtualFiles } = this;
    const inclusions = paths.map(
      (path) => `<include schemaLocation="${virtualFiles.keyOf(path)}"/>`,
    );
    return virtualFiles.addText(location, schemaOf(namespace, inclusions.join('')));
  }

  private add(subject: Subject, file: XmlSchemaFile, namespace: string): void {
    const { path, parsed, root } = file;
    if (this.added.has(path)) return;
    const edits: Splice[] = [];
    this.added.set(path, { parsed, edits });
    if (!this.namespaces.has(namespace)) this.namespaces.set(namespace, path);

    const isLeftOut = (element: Element): boolean => {
      if (element.namespace !== XSD_NAMESPACE || element.local === 'annotation') return true;
      if (!isForLaterVersion(element)) return false;
      if (element === root) throw needsLaterVersion(path, root, 'vc:minVersion');
      const { from, to } = rangeOf(parsed.reader.index, element.row);
      const lineEnds = parsed.bytes.toString('utf8', from, to).replace(/[^\n]/g, '');
      edits.push(replace(from, to, lineEnds));
      return true;
    };
    for (const element of root.walk(isLeftOut)) {
      const feature = newerFeature(element);
      if (feature) throw needsLaterVersion(path, element, feature);
      this.vocabulary.learn(element, namespace);
      if (!['include', 'redefine', 'import'].includes(element.local)) continue;
      const target = this.follow(subject, element, { base: path, own: namespace, edits });
      if (target !== undefined) edits.push(this.redirection(element, target));
    }
  }

  private redirection(link: Element, path: string): Splice {
    const old = link.attribute('schemaLocation');
    const attribute = ` schemaLocation="${this.virtualFiles.keyOf(path)}"`;
    if (old) return replace(old.from, old.to, attribute);
    return insert(tagNameRange(link.reader.index, link.row).to, attribute);
  }

  /** Adds the file that an include or an import leads to, and returns its path. */
  private follow(
    subject: Subject,
    link: Element,
    { base, own, edits }: { base: string; own: string; edits: Splice[] },
  ): string | undefined {
    const isImport = link.local === 'import';
    const namespace = isImport ? (link.get('namespace') ?? '') : own;
    const address = link.get('schemaLocation');
    // A catalog may know a namespace by its name.
    const byName = isImport && /^(https?|urn):/.test(namespace) ? namespace : undefined;
    let refused: string | undefined;
    for (const systemId of [address, byName].filter((one) => one !== undefined)) {
      const read = subject.load({ systemId, publicId: undefined, base });
      if ('refused' in read) refused ??= read.refused;
      else {
        if (!this.added.has(read.location))
          this.add(subject, openPart(subject, read, 'XSD'), namespace);
        if (!isImport || !this.gathersImports) return read.location;
        this.imported.set(
          namespace,
          (this.imported.get(namespace) ?? new Set()).add(read.location),
        );
        return importsOf(namespace);
      }
    }
    if (isImport && namespace === XML_NAMESPACE) return BUILT_IN;
    if (address === undefined) return undefined;
    const obstacle = partNotRead(subject, address, base, refused ?? '');
    if (!isImport) throw obstacle;
    this.unreadImports.push({ namespace, obstacle, link, edits });
    return undefined;
  }
}

function needsLaterVersion(path: string, element: Element, feature: string): Error {
  const help = 'use a validator for XSD 1.1, or a version of the schema for 1.0';
  return unsupported(path, 'needs XSD 1.1', help, `: it uses ${feature} on line ${element.line}`);
}
