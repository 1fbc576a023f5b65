import { CODES } from '../../diagnostics/codes';
import { type Fault, guess, replace, sure } from '../../diagnostics/fault';
import { nearestName } from '../../diagnostics/nearest-name';
import { clip, quoted } from '../../diagnostics/wording';
import { describeCharacter } from '../../text/unicode/describe';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { ScanInput, NOT_FOUND } from '../input';
import { entitiesTooDeep } from '../limit';
import { htmlEntityCodePoint } from '../syntax/html-entities';
import { PREDEFINED_ENTITIES, readReference } from '../syntax/references';
import { MAX_ENTITY_DEPTH, REFERENCE } from '../values';
import type { Dtd, Entity } from './dtd';
import { ALLOW_EXTERNAL_ENTITIES, type ExternalReader } from './external';

type Problem = Pick<Fault, 'code' | 'message' | 'help'>;

/** What a reference to an entity amounts to. */
export interface EntityUse {
  /** Bytes after full expansion. */
  readonly size: number;
  /** Whether it is read and holds nothing but characters. */
  readonly isText: boolean;
  /** Prefixes that its tags use and do not bind. */
  readonly freePrefixes: readonly string[];
  readonly problem?: Problem;
}

/** Scans a replacement text as content. `size` counts only the entities that it refers to. */
export type ContentScanner = (text: Uint8Array) => EntityUse;
export type ReferenceSite = 'content' | 'attribute';

const MAX_HINTS = 1000;
/** These name the innermost entity already, and each level would only lengthen the message. */
const PASSED_ON: readonly Problem['code'][] = [
  'recursive-entity',
  'unresolved-entity',
  'external-entity-skipped',
  'invalid-entity',
  'limit-exceeded',
];
const CHARACTER: EntityUse = { size: 1, isText: true, freePrefixes: [] };
const failed = (code: Problem['code'], message: string, help: string): EntityUse => ({
  size: 0,
  isText: false,
  freePrefixes: [],
  problem: { code, message, help },
});

/** Checks each general entity once for content and once for attributes, without expanding it. */
export class EntityChecker {
  private readonly known = {
    content: new Map<string, EntityUse>(),
    attribute: new Map<string, EntityUse>(),
  };
  private readonly active = new Set<string>();
  private nestedTooDeep = false;
  private readonly hints = new Map<string, string | undefined>();

  constructor(
    private readonly dtd: Dtd,
    private readonly external: ExternalReader | undefined,
    private readonly scanContent: ContentScanner,
  ) {}

  /** `from` and `to` are the place of the reference, for when a limit ends the reading. */
  use(name: string, site: ReferenceSite, from: number, to: number): EntityUse {
    if (PREDEFINED_ENTITIES.has(name)) return CHARACTER;
    const entity = this.dtd.entities.get(name);
    if (!entity) return this.undeclared(name);
    if (this.active.has(name)) {
      const help = 'take the loop out of its declaration';
      return failed('recursive-entity', `the entity &${clip(name)}; refers to itself`, help);
    }
    let use = this.known[site].get(name);
    if (use) return use;
    if (this.active.size >= MAX_ENTITY_DEPTH) this.nestedTooDeep = true;
    this.active.add(name);
    use = this.nestedTooDeep ? CHARACTER : this.inspect(entity, site);
    if (use.problem) use = { ...use, size: this.sizeDespiteProblem(entity, site) };
    this.active.delete(name);
    if (this.nestedTooDeep && this.active.size === 0) throw entitiesTooDeep(from, to);
    this.known[site].set(name, use);
    return use;
  }

  /** The fault at a reference that has a problem, or undefined where another fault explains it. */
  faultAt(name: string, problem: Problem, from: number, to: number): Fault | undefined {
    const isUndeclared = !this.dtd.entities.has(name);
    if (problem.code === 'undefined-entity' && this.dtd.isBroken) return undefined;
    if (problem.code === 'unresolved-entity' || problem.code === 'external-entity-skipped') {
      return { ...problem, from, to };
    }
    const codePoint = isUndeclared ? htmlEntityCodePoint(name) : undefined;
    if (codePoint) {
      const reference = `&#${codePoint};`;
      return {
        code: problem.code,
        from,
        to,
        message: `&${name}; is an HTML entity, which XML does not define`,
        help: `write ${reference} for ${describeCharacter(codePoint)}`,
        fix: sure(`Write ${reference}`, replace(from, to, reference)),
      };
    }
    const meant = isUndeclared ? this.meantBy(name) : undefined;
    if (meant) {
      const fix = guess(`Write &${meant};`, replace(from, to, `&${meant};`));
      return { ...problem, from, to, help: `did you mean &${meant};?`, fix };
    }
    return {
      ...problem,
      from,
      to,
      help: isUndeclared ? problem.help : `${problem.help}, or write &amp; to keep it as text`,
      fix: guess('Keep it as text', replace(from, from + 1, '&amp;')),
    };
  }

  private meantBy(name: string): string | undefined {
    const { hints } = this;
    if (!hints.has(name) && hints.size < MAX_HINTS)
      hints.set(name, nearestName(name, this.names()));
    return hints.get(name);
  }

  private *names(): Generator<string> {
    yield* PREDEFINED_ENTITIES.keys();
    yield* this.dtd.entities.keys();
  }

  /** Section 4.1, "Entity Declared": with declarations outside the document it is no fatal error. */
  private undeclared(name: string): EntityUse {
    const { hasExternalParts, isStandalone, unread } = this.dtd;
    const reference = `&${clip(name)};`;
    const help = `declare it with <!ENTITY ${clip(name)} "…">, or write &amp; for a plain "&"`;
    if (!hasExternalParts || isStandalone) {
      return failed('undefined-entity', `the entity ${reference} is not defined`, help);
    }
    if (unread === undefined) {
      return failed('unresolved-entity', `the DTD does not declare the entity ${reference}`, help);
    }
    return failed(
      'unresolved-entity',
      `the entity ${reference} may be declared in ${quoted(unread)}, which was not read`,
      'put a copy of that file on this computer, and let the DOCTYPE name it',
    );
  }

  private inspect(entity: Entity, site: ReferenceSite): EntityUse {
    const reference = `&${clip(entity.name)};`;
    const invalid = (why: string, help: string): EntityUse =>
      failed('invalid-entity', `the entity ${reference} ${why}`, help);
    if (entity.isExternallyDeclared && this.dtd.isStandalone) {
      return invalid(
        'is declared outside a document that says it is standalone',
        'write standalone="no"',
      );
    }
    if (entity.notation !== undefined) {
      return invalid(
        'is unparsed data',
        'name it, without "&" and ";", in an attribute of type ENTITY',
      );
    }
    if (entity.unreadPart !== undefined) {
      const message = `the entity ${reference} takes its text from ${quoted(entity.unreadPart)}, which was not read`;
      return failed('external-entity-skipped', message, ALLOW_EXTERNAL_ENTITIES);
    }
    if (entity.systemId !== undefined && site === 'attribute') {
      return invalid('is external, so no attribute can use it', 'write out its text');
    }
    if (entity.systemId !== undefined && entity.text === undefined) {
      const read = this.external?.read(entity, entity.base, this.dtd);
      const notRead = `the external entity ${reference} (${quoted(entity.systemId)}) was not read`;
      if (!read) return failed('external-entity-skipped', notRead, ALLOW_EXTERNAL_ENTITIES);
      if ('refused' in read) {
        return failed(
          'external-entity-skipped',
          `${notRead}: ${read.refused}`,
          'only local files are read',
        );
      }
      if (read.flaw)
        return invalid(`is malformed: ${read.flaw}`, `mend ${quoted(entity.systemId)}`);
      entity.text = read.text;
    }
    const text = encodeUtf8(entity.text ?? '');
    const inner =
      site === 'content' ? this.scanContent(text) : this.scanAttribute(new ScanInput(text));
    const use = { ...inner, size: inner.size + text.length };
    const { problem } = inner;
    if (!problem || PASSED_ON.includes(problem.code)) return use;
    const why = problem.message.replace('the file ends', 'the end comes');
    return invalid(`cannot stand here: in its text, ${why}`, 'mend its declaration');
  }

  /** A scan ends at the first error, but a reader that recovers expands all that comes after. */
  private sizeDespiteProblem({ text = '' }: Entity, site: ReferenceSite): number {
    let size = encodeUtf8(text).length;
    for (const [, name] of text.matchAll(REFERENCE)) size += this.use(name, site, 0, 0).size;
    return size;
  }

  private scanAttribute(input: ScanInput): EntityUse {
    if (input.find('<', 0) !== NOT_FOUND)
      return failed('bare-less-than', 'there is a "<", which no attribute can hold', '');
    let size = 0;
    let warning: Problem | undefined;
    for (let at = input.find('&', 0); at !== NOT_FOUND; at = input.find('&', at + 1)) {
      const reference = readReference(input, at, this.dtd.isVersion11, () => false);
      if (reference.kind === 'fault') return { ...CHARACTER, problem: reference.fault };
      if (reference.kind === 'character') continue;
      const use = this.use(reference.name, 'attribute', at, reference.end);
      if (use.problem && CODES[use.problem.code].severity === 'error') return use;
      warning ??= use.problem;
      size += use.size;
    }
    return { ...CHARACTER, size, problem: warning };
  }
}
