import { quoted } from '../../../core/diagnostics/wording';
import type { Pointer } from '../libxml/memory';
import { NODE } from '../libxml/tree';
import type { Report } from '../report';
import { keyIn, type Complaint } from './messages';

/** libxml2 keeps a line in 16 bits, and gives the highest value a meaning of its own. */
const LINES = 65_534;

export const isAboutReference = ({ text }: Complaint): boolean => text.startsWith('No match found');

/**
 * For a key reference that leads nowhere, libxml2 gives no node: only a name and a line. So each
 * element's line is overwritten with its number among those of its name.
 */
export class KeyReferences {
  private readonly byName = new Map<string, Pointer[]>();

  constructor(
    private readonly report: Report,
    private readonly root: Pointer,
  ) {}

  numberElements(): void {
    const { tree } = this.report;
    for (const element of tree.walk(this.root)) {
      const local = tree.local(element);
      const namesakes = this.byName.get(local) ?? [];
      this.byName.set(local, namesakes);
      tree.memory.setShort(element, NODE.line, (namesakes.length % LINES) + 1);
      namesakes.push(element);
    }
  }

  explain(complaint: Complaint): void {
    const { report } = this;
    const { tree } = report;
    const key = keyIn(complaint);
    const namesakes = this.byName.get(complaint.element.local) ?? [];
    const candidates: Pointer[] = [];
    for (let at = complaint.line - 1; at >= 0 && at < namesakes.length; at += LINES) {
      candidates.push(namesakes[at]);
    }
    const isKey = ({ value }: { value: string }): boolean => value.trim() === key[0];
    const holdsKey = (element: Pointer): boolean =>
      tree.attributes(element).some(isKey) || isKey({ value: tree.text(element) });
    const node =
      candidates.find((one) => [...tree.walk(one)].some(holdsKey)) ?? candidates.at(0) ?? this.root;
    const name = /keyref '(?:\{.*\})?(.*)'/s.exec(complaint.text)?.[1] ?? '';
    report.other(
      report.at(node, tree.attributes(node).find(isKey)),
      `${report.tag(node)} refers to ${key.map(quoted).join(', ')}, which is not a key of ${name}`,
      'unknown-key',
    );
  }
}
