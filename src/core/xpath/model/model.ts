import type { DocumentReader } from '../../content/document-reader';
import { Lineage } from '../../content/node-reader';
import { Names } from './names';
import { isRow, rowOf } from './nodes';
import { Texts } from './texts';
import { Tree } from './tree';

/** XPath's data model, read from the index and the file as it is asked for. */
export class Model {
  readonly tree: Tree;
  readonly names: Names;
  readonly texts: Texts;
  private ids: Map<string, number> | undefined;
  private readonly languages: (string | undefined)[] = [];
  private readonly languageLineage: Lineage;

  constructor(reader: DocumentReader, isCancelled?: () => boolean) {
    const tree = (this.tree = new Tree(reader, isCancelled));
    this.names = new Names(tree);
    this.texts = new Texts(tree, this.names);
    const { languages } = this;
    const xmlLang = tree.tags.names.intern('xml:lang');
    const enter = (row: number): void => {
      const slot = tree.isElement(row) ? tree.tags.read(row).find(xmlLang) : -1;
      languages.push(slot < 0 ? languages.at(-1) : tree.tags.value(slot));
    };
    this.languageLineage = new Lineage(tree, enter, () => languages.pop());
  }

  /** The `xml:lang` in force. */
  language(node: number): string | undefined {
    this.languageLineage.moveTo(isRow(node) ? rowOf(node) : this.tree.parent(node));
    return this.languages.at(-1);
  }

  /** The first element whose `xml:id`, or attribute of the DTD's type ID, has this value. */
  rowWithId(id: string): number | undefined {
    return (this.ids ??= this.findIds()).get(id);
  }

  private findIds(): Map<string, number> {
    const { tree } = this;
    const { index, tags } = tree;
    const ids = new Map<string, number>();
    const idNames = index.names.map((element) => {
      const declared = [...(index.dtd.attributes.get(element) ?? [])];
      const names = declared.filter(([, { type }]) => type === 'ID').map(([name]) => name);
      return [...names, 'xml:id'].map((name) => tags.names.intern(name));
    });
    for (let row = 1; row < index.rowCount; row++) {
      tree.spend(1);
      if (!tree.isElement(row)) continue;
      for (const name of idNames[index.nameId(row)]) {
        const slot = tags.read(row).find(name);
        const id = slot < 0 ? undefined : tags.value(slot).trim();
        if (id !== undefined && !ids.has(id)) ids.set(id, row);
      }
    }
    return ids;
  }
}
