import type { Fix } from '../../diagnostics/diagnostic';
import type { Fault } from '../../diagnostics/fault';
import { clip, quoted } from '../../diagnostics/wording';
import { describeCharacter, isInvisible } from '../../text/unicode/describe';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { PERCENT, SEMICOLON } from '../../text/ascii';
import { isNameStart, isQuote } from '../../text/characters';
import { END, ScanInput, NOT_FOUND } from '../input';
import { entitiesTooDeep, overLimit } from '../limit';
import type { Limits } from '../options';
import { MAX_ENTITY_DEPTH } from '../values';
import type { Dtd, Entity } from './dtd';
import { ALLOW_EXTERNAL_ENTITIES, type ExternalReader, startsLikeDtd } from './external';

/** Even an empty entity costs something, or a tower of them would run for ever. */
const ENTRY_COST_BYTES = 100;
const NO_DTD = 'expected a declaration such as <!ELEMENT …>; the file does not seem to be a DTD';

/** Abandons one declaration. The DOCTYPE's reader catches it and goes on with the next. */
export class DtdError extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

/** The document, an external subset, or the text of a parameter entity. */
interface Frame {
  readonly input: ScanInput;
  at: number;
  readonly entity?: Entity;
  /** The file that this text comes from or was referred to in; undefined for the document. */
  readonly location: string | undefined;
  readonly isFile: boolean;
  /** A file that does not start like a DTD. No message may show any of its text. */
  readonly isPrivate?: boolean;
  /** Entered between declarations, so it must hold whole ones. */
  readonly holdsDeclarations: boolean;
}

/** Where a reference to a parameter entity stands. */
type Site = 'between declarations' | 'in a declaration' | 'in a literal';

export interface Literal {
  readonly input: ScanInput;
  readonly from: number;
  readonly to: number;
}

/** A place in a DTD, which steps into and out of parameter entities. */
export class DtdCursor {
  readonly parameterEntities = new Map<string, Entity>();
  /** After a parameter entity that was not read, later declarations might be overridden ones. */
  missedDeclarations = false;
  /** The last literal read, which is to blame if it ran on over the end of its declaration. */
  lastLiteral: Literal | undefined;
  /** A file that was kept out of the entity value being read. */
  unreadPart: string | undefined;
  private readonly skippedFiles = new Set<string>();
  private readonly frames: Frame[];
  /** The reference in the document through which every deeper frame was entered. */
  private entry = { from: 0, to: 0 };
  private expansion = 0;

  constructor(
    document: ScanInput,
    at: number,
    readonly dtd: Dtd,
    readonly external: ExternalReader,
    readonly limits: Limits,
    readonly faults: Fault[],
  ) {
    this.frames = [
      { input: document, at, location: undefined, isFile: true, holdsDeclarations: true },
    ];
  }

  get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  get depth(): number {
    return this.frames.length - 1;
  }

  get isInExternalFile(): boolean {
    return this.frame.location !== undefined;
  }

  peek(): number {
    return this.frame.input.at(this.frame.at);
  }

  sees(ascii: string): boolean {
    return this.frame.input.has(this.frame.at, ascii);
  }

  take(ascii: string): boolean {
    const found = this.sees(ascii);
    if (found) this.frame.at += ascii.length;
    return found;
  }

  /** Takes the one of `words` that is the next name. */
  takeKeyword(...words: string[]): string | undefined {
    const { input, at } = this.frame;
    const word = input.text(at, input.skipNameCharacters(at));
    return words.includes(word) && this.take(word) ? word : undefined;
  }

  expect(ascii: string, where: string): void {
    if (!this.take(ascii)) throw this.expected(`"${ascii}" ${where}`);
  }

  /** Skips white space inside a declaration. The edges of a parameter entity count as such. */
  skipSpace(): boolean {
    for (let skipped = false; ; skipped = true) {
      const { frame } = this;
      const from = frame.at;
      frame.at = frame.input.skipSpace(from);
      if (this.peek() === END && !frame.holdsDeclarations) this.leave();
      else if (!this.seesParameterReference()) return skipped || frame.at > from;
      else if (this.isInExternalFile) this.enterParameterEntity('in a declaration');
      else throw this.parameterInInternalSubset();
    }
  }

  requireSpace(after: string): void {
    if (!this.skipSpace()) throw this.expected(`a space after ${after}`);
  }

  name(what: string, isToken = false): string {
    const { frame } = this;
    const from = frame.at;
    const to = isToken ? frame.input.skipNameCharacters(from) : frame.input.skipName(from);
    if (to === from) throw this.expected(what);
    if (to - from > this.limits.maxNameLength) {
      const place = this.place(from, to);
      throw overLimit('maxNameLength', this.limits, place.from, place.to);
    }
    frame.at = to;
    return frame.input.text(from, to);
  }

  /** Entities and notations have no prefixes. */
  plainName(what: string): string {
    const from = this.frame.at;
    const name = this.name(what);
    if (name.includes(':')) throw this.error(`${what} cannot hold a colon`, from, this.frame.at);
    return name;
  }

  literal(what: string): Literal {
    const { frame } = this;
    const { input, at } = frame;
    if (!isQuote(this.peek())) throw this.expected(`${what}, in straight quotes`);
    const to = input.find(input.text(at, at + 1), at + 1);
    this.lastLiteral = { input, from: at + 1, to: to === NOT_FOUND ? input.end : to };
    if (to === NOT_FOUND) throw this.error(`${what} has no closing quote`);
    frame.at = to + 1;
    return this.lastLiteral;
  }

  seesParameterReference(): boolean {
    return this.peek() === PERCENT && isNameStart(this.frame.input.codePoint(this.frame.at + 1));
  }

  parameterInInternalSubset(from = this.frame.at): DtdError {
    return this.error(
      'in the internal subset, a parameter entity can stand only between declarations',
      from,
    );
  }

  /** [69] PEReference ::= '%' Name ';'. Returns whether there was a text to step into. */
  enterParameterEntity(site: Site): boolean {
    const holdsDeclarations = site === 'between declarations';
    const { frame, dtd } = this;
    const from = frame.at++;
    const name = this.name('the name of a parameter entity');
    if (this.peek() !== SEMICOLON) throw this.expected(`";" after %${clip(name)}`);
    const to = ++frame.at;
    dtd.hasExternalParts = true;
    const entity = this.parameterEntities.get(name);
    if (!entity) {
      if (dtd.isStandalone && this.depth === 0)
        throw this.error(`%${clip(name)}; is not declared`, from, to);
      const shown = frame.isPrivate ? '%…;' : `%${name};`;
      if (!this.missedDeclarations) this.noteUnread(shown, 'it is not declared', from, to);
      return false;
    }
    if (this.frames.some((open) => open.entity === entity)) {
      throw this.error(`%${clip(name)}; refers to itself`, from, to);
    }
    // Within a declaration, any file at all could become a value or a name, and so reach an output.
    const mayEnterFile = holdsDeclarations || this.external.allowsText;
    const skipped = entity.unreadPart ?? (mayEnterFile ? undefined : entity.systemId);
    if (skipped !== undefined) {
      this.skipFile(skipped, site, from, to);
      return false;
    }
    if (entity.text === undefined) return this.enterFile(entity, from, to, holdsDeclarations);
    this.enter(
      entity.text,
      { entity, location: frame.location, isFile: false, holdsDeclarations },
      from,
      to,
    );
    return true;
  }

  enterFile(entity: Entity, from: number, to: number, holdsDeclarations: boolean): boolean {
    const read = this.external.read(entity, entity.base, this.dtd);
    if ('refused' in read) {
      this.noteUnread(entity.systemId ?? '', read.refused, from, to);
      return false;
    }
    const isPrivate = !this.external.allowsText && !startsLikeDtd(read.text);
    this.enter(
      read.text,
      { entity, location: read.location, isFile: true, isPrivate, holdsDeclarations },
      from,
      to,
    );
    if (read.flaw) throw this.error(read.flaw);
    return true;
  }

  leave(): void {
    this.frames.pop();
  }

  leaveAll(): void {
    this.frames.length = 1;
  }

  /** Counts text that entities add, against the limit. */
  charge(bytes: number): void {
    this.expansion += bytes;
    if (this.expansion <= this.limits.maxEntityExpansion) return;
    const { from, to } = this.place(this.frame.at - 1, this.frame.at);
    throw overLimit('maxEntityExpansion', this.limits, from, to);
  }

  expected(what: string): DtdError {
    const { input, at } = this.frame;
    const codePoint = input.codePoint(at);
    if (codePoint === END) return this.error(`expected ${what}, but the text ends`, at, at);
    const to = Math.max(input.after(at), input.skipNameCharacters(at));
    const isUnseen = isInvisible(codePoint) || (codePoint >= 0 && codePoint <= 0x20);
    const found = isUnseen ? describeCharacter(codePoint) : quoted(input.excerpt(at, to));
    return this.error(`expected ${what}, but found ${found}`, at, to);
  }

  error(message: string, from = this.frame.at, to = from + 1, fix?: Fix): DtdError {
    const file = this.frames.findLast((frame) => frame.isFile && frame.entity);
    const entity = this.frame.entity?.name ?? '';
    const line = file ? file.input.text(0, file.at).split('\n').length : 0;
    const where = file
      ? `in ${quoted(file.entity?.systemId ?? '')}, line ${line}: `
      : this.depth > 0
        ? `in the text of %${clip(entity)};: `
        : 'in the DOCTYPE: ';
    const remedy = fix
      ? fix.title[0].toLowerCase() + fix.title.slice(1)
      : 'mend this declaration, or turn it into a comment';
    const help = file?.isPrivate
      ? 'check that this is the file that was meant'
      : file
        ? 'mend that file'
        : `${remedy}; the body of the document was still checked`;
    const fault: Fault = {
      code: 'malformed-doctype',
      ...this.place(from, to),
      message: where + (file?.isPrivate ? NO_DTD : message),
      help,
    };
    return new DtdError(fix && this.depth === 0 ? { ...fault, fix } : fault);
  }

  /** The place in the document itself for a place in the current frame. */
  place(from: number, to: number): { from: number; to: number } {
    return this.depth > 0 ? this.entry : { from, to: Math.min(to, this.frame.input.end) };
  }

  private enter(text: string, frame: Omit<Frame, 'input' | 'at'>, from: number, to: number): void {
    this.entry = this.place(from, to);
    if (this.depth === MAX_ENTITY_DEPTH) throw entitiesTooDeep(this.entry.from, this.entry.to);
    this.frames.push({ ...frame, input: new ScanInput(encodeUtf8(text)), at: 0 });
    this.charge(text.length + ENTRY_COST_BYTES);
  }

  private skipFile(systemId: string, site: Site, from: number, to: number): void {
    if (site === 'in a literal') this.unreadPart ??= systemId;
    else {
      this.dtd.unread ??= systemId;
      this.missedDeclarations = true;
    }
    if (this.skippedFiles.has(systemId)) return;
    this.skippedFiles.add(systemId);
    this.faults.push({
      code: 'external-entity-skipped',
      ...this.place(from, to),
      message: `"${systemId.slice(0, 200)}" was not read: the DTD would use its text within a declaration`,
      help: ALLOW_EXTERNAL_ENTITIES,
    });
  }

  private noteUnread(name: string, reason: string, from: number, to: number): void {
    this.dtd.unread ??= name;
    this.missedDeclarations = true;
    this.faults.push({
      code: 'dtd-not-read',
      ...this.place(from, to),
      message: `"${name.slice(0, 200)}" was not read: ${reason}`,
      help: 'this is no error, but the entities and default values declared there are unknown',
    });
  }
}
