import type { Splice } from '../../diagnostics/diagnostic';
import { type Fault, guess, insert, type Place, remove, sure } from '../../diagnostics/fault';
import { clip, grouped } from '../../diagnostics/wording';
import { INDENT } from '../kernel/layout';
import type { ScanState } from '../scan-state';
import type { WrittenDeclaration } from '../syntax/declaration';
import type { EndTag } from '../syntax/end-tag';
import type { StartTag } from '../syntax/start-tag';
import { notXml } from './file-type';
import { StrayText } from './stray-text';

/** Faults after the root wait, since an end tag may yet show that the root ended too early. */
const MAX_WAITING_FAULTS = 100;

interface Root {
  readonly startTag: Place;
  readonly isEmpty: boolean;
  endTag?: Place;
}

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
    const { root } = this;
    if (
      !root ||
      !tag.isValid ||
      (this.rootCount === 1 && tag.name === this.rootName && !this.text?.isVisible && !root.isEmpty)
    )
      return false;
    const name = clip(tag.name);
    const here = { from: tag.start, to: tag.end };
    const early = root.endTag ?? root.startTag;
    const { to } = root.startTag;
    const isRootsOwn = tag.name === this.rootName;
    if (
      !isRootsOwn &&
      this.rootCount === 1 &&
      this.state.elements.usageOf(this.state.names.find(tag.name) ?? 0) !== 0
    )
      return false;
    this.state.faults.push(
      isRootsOwn
        ? {
            code: 'stray-end-tag',
            ...early,
            message: `the root element <${name}> is closed here, but its content goes on`,
            help: root.isEmpty ? 'delete the "/"' : 'delete this end tag',
            related: [{ ...here, label: 'it really ends here' }],
            fix: guess(
              root.isEmpty ? 'Delete the "/"' : 'Delete it',
              root.isEmpty ? remove(to - 2, to - 1) : remove(early.from, early.to),
              this.prologMends,
            ),
          }
        : {
            code: 'stray-end-tag',
            ...here,
            message: `</${name}> has no start tag`,
            help: `add <${name}> before the first element, or delete this tag`,
            related: [{ ...root.startTag, label: 'the first element' }],
            fix: guess(
              `Add <${name}>`,
              insert(root.startTag.from, `<${tag.name}>`),
              this.prologMends,
            ),
          },
    );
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
    const place = {
      from: this.start,
      to: this.start,
      position: { offset: this.start, line: 1, column: 1 },
    };
    const help =
      'an XML document needs one root element; the program that wrote this may have failed';
    if (this.blankEnd < window.end) {
      faults.push({
        code: 'missing-root',
        from: window.end,
        to: window.end,
        message: 'the file ends without a root element',
        help,
      });
    } else {
      const message =
        window.end > this.start ? 'the file is empty but for white space' : 'the file is empty';
      faults.push({ code: 'empty-document', ...place, message, help });
    }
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
