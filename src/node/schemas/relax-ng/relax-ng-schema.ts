import type { Splice } from '../../../core/diagnostics/diagnostic';
import { replace, type Fault } from '../../../core/diagnostics/fault';
import type { Element } from '../element-tree';
import { languageOfNamespace, RELAX_NG_NAMESPACE } from '../language';
import type { Pointer } from '../libxml/memory';
import { incomplete } from '../obstacle';
import { compile, openPart, partNotRead, type XmlSchemaFile } from '../schema-file';
import { VirtualFiles } from '../virtual-files';
import { withDocument, type Subject } from '../subject';
import { plain } from '../wording';
import { FaultFinder } from './fault-finder';
import { Grammar } from './grammar';

/** A RELAX NG file with all that it includes, compiled. */
export class RelaxNgSchema {
  hasSchematronRules = false;
  private readonly pointer: Pointer;
  private readonly virtualFiles = new VirtualFiles();
  private readonly roots = new Map<string, Element>();
  private readonly links = new Map<Element, Element>();
  private grammar: Grammar | undefined;

  constructor(
    subject: Subject,
    private readonly file: XmlSchemaFile,
  ) {
    const { virtualFiles } = this;
    const { path } = file;
    this.add(subject, file);
    this.pointer = compile(subject, 'RELAX NG', {
      virtualFiles,
      key: virtualFiles.keyOf(path),
      path,
    });
  }

  apply(subject: Subject, name: string): Fault[] {
    const { libxml } = subject;
    return withDocument(subject, name, {}, ({ pointer, report }) => {
      const { result, errors } = libxml.validate('RELAX NG', this.pointer, pointer);
      if (result === 0) return;
      const last = errors.at(-1);
      const message = plain(last?.message ?? 'the document is not valid');
      if (result < 0) throw incomplete(`libxml2 gave up: ${message}`, 'try another validator');
      const root = libxml.tree.root(pointer);
      const { derive, start } = (this.grammar ??= new Grammar(libxml, this.file.root, this.links));
      new FaultFinder(derive, report).search(start, root);
      if (report.count > 0) return;
      report.other(report.at(last && libxml.tree.isElement(last.node) ? last.node : root), message);
    }).faults;
  }

  private add(subject: Subject, { path, parsed, root }: XmlSchemaFile): Element {
    this.roots.set(path, root);
    const isAnnotation = ({ namespace }: Element): boolean => {
      if (languageOfNamespace(namespace) === 'Schematron') this.hasSchematronRules = true;
      return namespace !== RELAX_NG_NAMESPACE;
    };
    const edits: Splice[] = [];
    for (const link of root.walk(isAnnotation)) {
      const href = link.attribute('href');
      if (!href || (link.local !== 'include' && link.local !== 'externalRef')) continue;
      const address = withBases(href.value.trim(), link);
      const read = subject.load({ systemId: address, publicId: undefined, base: path });
      if ('refused' in read) throw partNotRead(subject, address, path, read.refused);
      const known = this.roots.get(read.location);
      this.links.set(link, known ?? this.add(subject, openPart(subject, read, 'RELAX NG')));
      edits.push(replace(href.from, href.to, `href="${this.virtualFiles.keyOf(read.location)}"`));
    }
    this.virtualFiles.add(path, parsed, edits);
    return root;
  }
}

function withBases(href: string, link: Element): string {
  let address = href;
  for (let at: Element | undefined = link; at; at = at.parent) {
    if (/^(\/|[a-z][a-z\d+.-]*:)/i.test(address)) break;
    address = (at.get('xml:base') ?? '').replace(/[^/]*$/, '') + address;
  }
  return address;
}
