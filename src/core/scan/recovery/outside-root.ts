import type { Splice } from '../../diagnostics/diagnostic';
import { type Fault, guess, insert, type Place, remove, sure } from '../../diagnostics/fault';
import { grouped } from '../../diagnostics/wording';
import { INDENT } from '../kernel/layout';
import type { ScanState } from '../scan-state';
import type { WrittenDeclaration } from '../syntax/declaration';
import type { EndTag } from '../syntax/end-tag';
import type { StartTag } from '../syntax/start-tag';
import { notXml } from './file-type';
import {
  emptyDocument,
  missingRoot,
  type Root,
  rootClosedEarly,
  rootWithoutStartTag,
} from './root-faults';
import { StrayText } from './stray-text';

/** Faults after the root wait, since an end tag may yet show that the root ended too early. */
const MAX_WAITING_FAULTS = 100;

/**
 * [1] document ::= prolog element Misc*
 *
 * Holds what stands outside the root element to that rule, with one error for each cause.
 */
export class OutsideRoot {
  rootName = '';
  /** Where a namespace declaration can be added to the latest top-level element. */
  rootNameEnd = 0;
  /** Whether the document has an XML declaration, or XHTML's namespace on its root. */
  claimsToBeXml = false;
  private start = 0;
  /** The end of the white space that the document starts with. */
  private blankEnd = 0;
  private hasDeclaration = false;
  private hasDoctype = false;
  private text: StrayText | undefined;
  private root: Root | undefined;
  private lastRootEnd = 0;
  private secondRoot: Place | undefined;
  private rootCount = 0;
  private waiting: Fault[] = [];
  /** Declarations and DOCTYPEs after a root, which belong to the next if there is one. */
  private prologParts: Fault[] = [];
  private prologMends: Splice[] = [];

  constructor(private readonly state: ScanState) {}

  get isBeforeRoot(): boolean {
    return !this.root;
  }

  get isInFirstRoot(): boolean {
    return this.rootCount === 1;
  }

  /** Whether text has been read that is yet to be reported. */
  get hasStrayText(): boolean {
    return this.text?.isVisible ?? false;
  }

  get awaitsDoctype(): boolean {
    return !this.root && !this.hasDoctype;
  }

  startAt(offset: number): void {
    this.start = this.blankEnd = offset;
    this.state.kernel.setInt(INDENT, 0);
  }

  addText(from: number, to: number): void {
    if (this.text?.end !== from) this.reportText();
    this.text ??= new StrayText(from);
    this.text.add(this.state.window, from, to);
    if (this.blankEnd === from && !this.text.isVisible) this.blankEnd = to;
    if (this.state.options.strict) this.reportText();
  }

  /** Returns whether this is the document's own declaration, wherever it stands. */
  addDeclaration(from: number, { end, mended, fault }: WrittenDeclaration): boolean {
    const misplaced = { code: 'misplaced-declaration', from, to: end } as const;
    if (this.root || this.hasDeclaration) {
      const message = 'an XML declaration can stand only once, at the very start of a file';
      this.addPrologPart({
        ...misplaced,
        message,
        help: 'delete this one',
        fix: guess('Delete it', remove(from, end)),
      });
      return false;
    }
    const { faults } = this.state;
    const { start, text } = this;
    this.hasDeclaration = this.claimsToBeXml = true;
    const move = [insert(start, mended), remove(from, end)];
    if (from !== this.blankEnd) {
      const textFault = text?.isVisible ? text.fault('before', move) : undefined;
      if (textFault) this.text = undefined;
      const message = 'the XML declaration must be the very first thing in the file';
      faults.push(
        textFault ?? {
          ...misplaced,
          message,
          help: 'move it to the top',
          fix: sure('Move it to the top', move),
        },
      );
      return true;
    }
    if (from > start) this.reportLeadingSpace(from, end);
    if (fault) faults.push(fault);
    return true;
  }

  addDoctype(): void {
    this.hasDoctype = true;
  }

  addPrologPart(fault: Fault): void {
    if (!this.root || this.state.options.strict) this.state.faults.push(fault);
    else this.prologParts.push({ ...fault, position: this.state.window.locate(fault.from) });
  }

  addRoot(from: number, tag: StartTag): void {
    this.reportText();
    const startTag = this.place(from, tag.end);
    this.rootNameEnd = tag.to;
    this.lastRootEnd = tag.isEmpty ? tag.end : 0;
    if (++this.rootCount === 1) {
      this.root = { startTag, isEmpty: tag.isEmpty };
      this.rootName = tag.name;
      this.claimsToBeXml ||= tag.attributes.some(({ name }) => name === 'xmlns');
      return;
    }
    this.secondRoot ??= startTag;
    for (const { fix } of this.prologParts.splice(0))
      for (const splice of fix?.splices ?? []) this.prologMends.push(splice);
    if (this.state.options.strict) this.reportRoots();
  }

  endRoot(from: number, to: number): void {
    this.lastRootEnd = to;
    if (this.root && this.rootCount === 1) this.root.endTag = this.place(from, to);
  }

  /** Reports an end tag that is meant for a root around all the top-level elements so far. */
  explainsStrayEnd(tag: EndTag): boolean {
    const { root, prologMends } = this;
    if (!root || !tag.isValid || this.isMerelyStray(tag, root)) return false;
    const explain = tag.name === this.rootName ? rootClosedEarly : rootWithoutStartTag;
    this.state.faults.push(explain(root, tag, prologMends));
    this.root = { startTag: root.startTag, isEmpty: false, endTag: this.place(tag.start, tag.end) };
    this.rootName = tag.name;
    this.lastRootEnd = tag.end;
    this.rootCount = 1;
    this.text = this.secondRoot = undefined;
    this.waiting = [];
    this.prologMends = [];
    return true;
  }

  finish(hasErrors: boolean): void {
    const { faults, window } = this.state;
    if (!this.root && this.text?.isVisible && !hasErrors && !this.hasDeclaration) {
      faults.push(
        notXml(
          'plain text',
          'there is no element in it; check that this is the file you meant',
          this.start,
        ),
      );
      return;
    }
    this.reportText();
    for (const fault of [...this.waiting, ...this.prologParts]) faults.push(fault);
    this.reportRoots();
    if (this.root || hasErrors || faults.length > 0) return;
    faults.push(
      this.blankEnd < window.end ? missingRoot(window.end) : emptyDocument(this.start, window.end),
    );
  }

  /** After a single root: its end tag once more, or that of an element which was used inside it. */
  private isMerelyStray({ name }: EndTag, root: Root): boolean {
    if (this.rootCount > 1) return false;
    if (name === this.rootName) return !this.text?.isVisible && !root.isEmpty;
    const { elements, names } = this.state;
    return elements.usageOf(names.find(name) ?? 0) !== 0;
  }

  private place(from: number, to: number): Place {
    return { from, to, position: this.state.window.locate(from) };
  }

  private reportLeadingSpace(declaration: number, declarationEnd: number): void {
    const { start, state } = this;
    const fix = sure('Delete it', remove(start, declaration));
    const invisible = this.text?.fault('before');
    this.text = undefined;
    const isLines = state.window.locate(declaration).line > 1;
    state.faults.push({
      code: 'misplaced-declaration',
      from: start,
      to: declaration,
      position: { offset: start, line: 1, column: 1 },
      message: `${isLines ? 'a blank line' : 'white space'} stands before the XML declaration`,
      help: 'delete it; the declaration must be the very first thing in the file',
      related: [{ from: declaration, to: declarationEnd, label: 'the declaration' }],
      ...invisible,
      fix,
    });
  }

  private reportText(): void {
    const fault = this.text?.fault(this.root ? 'after' : 'before');
    this.text = undefined;
    if (!fault) return;
    const canWait =
      this.root && !this.state.options.strict && this.waiting.length < MAX_WAITING_FAULTS;
    (canWait ? this.waiting : this.state.faults).push(fault);
  }

  private reportRoots(): void {
    const { root, secondRoot, rootCount, state } = this;
    if (!root || !secondRoot) return;
    const wrapper =
      state.dtd.doctype && state.dtd.doctype.name !== this.rootName
        ? state.dtd.doctype.name
        : 'root';
    const others = rootCount > 2 ? ` (of ${grouped(rootCount)})` : '';
    const closing = insert(this.lastRootEnd || state.window.end, `</${wrapper}>`);
    state.faults.push({
      code: 'multiple-roots',
      ...secondRoot,
      message: `a second root element${others} starts here, but a document has only one`,
      help: 'wrap them all in one element, or split the file into one document each',
      related: [{ ...root.startTag, label: 'the first root' }],
      fix: guess(
        `Wrap them in <${wrapper}>`,
        insert(root.startTag.from, `<${wrapper}>`),
        this.prologMends,
        closing,
      ),
    });
    this.secondRoot = undefined;
  }
}
