import { localNameOf, prefixOf } from '../content/names';
import { TagSplitter } from '../content/start-tag';
import { splitToken } from '../content/token-cursor';
import { PRESERVED } from '../content/layout';
import { MAX_CACHED_NAMES } from '../scan/kernel/layout';
import type { Host, Program } from '../scan/kernel/program';
import type { Scanner } from '../scan/scanner';
import { Vocabularies } from './vocabularies';
import { DECLARATIONS_READ, NAME_TRAITS } from './workspace';

export const XML_SIGNATURE = 'http://www.w3.org/2000/09/xmldsig#';

/** What a program has that includes assembly/judge.ts. */
export interface Judging {
  startJudging(levels: number, minifies: boolean): void;
}

export interface JudgeOptions {
  readonly preserve?: readonly string[];
  readonly minify?: boolean;
  /** For a part of a document: what is known from the rest. */
  readonly vocabularies?: Vocabularies;
}

/** Tells such a program what the rule for layout needs to know of names and attributes. */
export class Judge {
  readonly vocabularies: Vocabularies;
  /** The offset of the first tag that shows the document to be signed. */
  signature: number | undefined;
  private readonly preserved: ReadonlySet<string>;
  private readonly signaturePrefixes = new Set<string>();
  private readonly splitter = new TagSplitter();
  private hasRoot = false;

  constructor(
    private readonly scanner: Scanner,
    private readonly options: JudgeOptions,
  ) {
    this.preserved = new Set(options.preserve);
    this.vocabularies = options.vocabularies ?? new Vocabularies();
  }

  /** Starts the program on the scanner's tape. */
  start<Functions extends Judging>(program: Program<Functions>, host: Host): Functions {
    const { kernel, tape, levels } = this.scanner;
    kernel.bytes.fill(0, DECLARATIONS_READ, DECLARATIONS_READ + MAX_CACHED_NAMES);
    this.forgetTraits();
    const functions = kernel.start(program, {
      ...host,
      traitsOfName: (record) => this.traitsOfName(tape.tokenAt(record)),
      readDeclarations: (record) => this.readDeclarations(tape.tokenAt(record)),
      saysPreserve: (record) => this.saysPreserve(tape.tokenAt(record)),
    });
    functions.startJudging(levels, this.options.minify === true);
    return functions;
  }

  private traitsOfName(token: number): number {
    const { names, tape, dtd, base } = this.scanner;
    const name = names[tape.nameId(token)];
    const [prefix, localName] = [prefixOf(name), localNameOf(name)];
    if (!this.hasRoot) this.vocabularies.recognise(name, dtd.doctype?.publicId);
    this.hasRoot = true;
    if (localName === 'SignedInfo' && this.signaturePrefixes.has(prefix))
      this.signature ??= base + tape.start(token);
    const isPreserved =
      this.preserved.has(name) ||
      this.preserved.has(localName) ||
      dtd.attributes.get(name)?.get('xml:space')?.defaultValue === 'preserve';
    return this.vocabularies.traitsOf(prefix, localName) | (isPreserved ? PRESERVED : 0);
  }

  private readDeclarations(token: number): void {
    const tag = this.split(token);
    for (let slot = 0; slot < tag.count; slot++) {
      const prefix = tag.attributes[slot].name.declares;
      if (prefix === undefined) continue;
      const uri = tag.valueIn(slot, this.scanner.bytes);
      if (uri === XML_SIGNATURE) this.signaturePrefixes.add(prefix);
      if (uri === XML_SIGNATURE || this.vocabularies.declare(prefix, uri)) this.forgetTraits();
    }
  }

  private saysPreserve(token: number): boolean {
    const tag = this.split(token);
    const slot = tag.find(tag.names.intern('xml:space'));
    return slot >= 0 && tag.valueIn(slot, this.scanner.bytes).trim() === 'preserve';
  }

  private split(token: number): TagSplitter {
    const { scanner, splitter } = this;
    const { tape, names } = scanner;
    const element = splitter.names.intern(names[tape.nameId(token)]);
    splitToken(splitter, element, scanner, tape.type(token), tape.start(token));
    return splitter;
  }

  private forgetTraits(): void {
    this.scanner.kernel.bytes.fill(0, NAME_TRAITS, NAME_TRAITS + MAX_CACHED_NAMES);
  }
}
