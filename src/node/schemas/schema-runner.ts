import type { AppliedSchema } from '../../core/diagnostics/validation';
import type { ByteRange } from '../../core/text/position';
import { readPath } from './catalog-loader';
import { applyDtd } from './dtd/apply-dtd';
import { fileNameOf, Obstacle } from './obstacle';
import { whyUnread, whyUnusable, type Wanted } from './plan';
import { RelaxNgSchema } from './relax-ng/relax-ng-schema';
import { openSchema, type SchemaFile, type XmlSchemaFile } from './schema-file';
import { requireEntities, type Subject } from './subject';
import type { Tally } from './tally';
import { applyXsd } from './xsd/apply-xsd';
import { wrongHint } from './xsd/hints';
import { SchemaSet } from './xsd/schema-set';

/** Schemas that one instance of libxml2 has compiled, kept for the next document. */
export class Compiled {
  readonly files = new Map<string, SchemaFile>();
  readonly xsd = new Map<string, SchemaSet>();
  readonly relaxNg = new Map<string, RelaxNgSchema>();
}

function cached<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}

function appliedFrom({ path, language }: SchemaFile): AppliedSchema {
  return { language, name: fileNameOf(path), path };
}

/** Applies schemas to one document. What stops one of them does not stop the others. */
export class SchemaRunner {
  constructor(
    private readonly subject: Subject,
    private readonly compiled: Compiled,
    private readonly tally: Tally,
  ) {}

  run(wanted: readonly Wanted[]): void {
    const xsdFiles = new Map<string, XmlSchemaFile>();
    const xsdLost: [Wanted, Obstacle][] = [];
    let xsdRange: ByteRange | undefined;
    for (const schema of wanted) {
      const obstacle = obstacleOf(() => {
        const file = this.applyUnlessXsd(schema);
        if (!file) return;
        xsdFiles.set(file.path, file);
        const warning = wrongHint(schema, file);
        if (warning) this.tally.note(warning);
        xsdRange ??= schema.range;
      });
      if (obstacle && schema.language === 'XSD') xsdLost.push([schema, obstacle]);
      else if (obstacle) this.tally.obstruct(obstacle, schema.range);
    }
    this.xsd([...xsdFiles.values()], xsdLost, xsdRange);
  }

  /** An XSD file is returned instead, since all of them are applied together. */
  private applyUnlessXsd(schema: Wanted): XmlSchemaFile | undefined {
    const file = schema.namedBy === 'DOCTYPE' ? undefined : this.open(schema);
    if (!file) this.ownDtd(schema);
    else if (file.language === 'DTD') this.dtd(appliedFrom(file), file.path, schema.range);
    else if (file.root && file.language === 'RELAX NG') this.relaxNg(file, schema.range);
    else if (file.root && file.language === 'XSD') return file;
    else throw whyUnusable(file.path, file.language);
    return undefined;
  }

  private open(schema: Wanted): SchemaFile {
    const { path, refused = '' } = schema;
    if (path === undefined) throw whyUnread(schema, refused);
    return cached(this.compiled.files, path, () => {
      const read = readPath(path);
      if ('refused' in read) throw whyUnread(schema, read.refused);
      return openSchema(this.subject, read);
    });
  }

  private ownDtd({ path, address, range }: Wanted): void {
    const name = address === undefined ? 'the internal DTD' : fileNameOf(path ?? address);
    this.dtd({ language: 'DTD', name, path }, undefined, range);
  }

  private dtd(applied: AppliedSchema, chosenPath: string | undefined, range: ByteRange): void {
    this.tally.record([applied], applyDtd(this.subject, { name: applied.name, chosenPath, range }));
  }

  private relaxNg(file: XmlSchemaFile, range: ByteRange): void {
    const { subject, compiled, tally } = this;
    const applied = appliedFrom(file);
    const schema = cached(compiled.relaxNg, file.path, () => new RelaxNgSchema(subject, file));
    this.requireWholeDocument();
    tally.record([applied], schema.apply(subject, applied.name));
    if (!schema.hasSchematronRules) return;
    const message = `the Schematron rules within ${applied.name} were not checked`;
    tally.note({ code: 'rules-not-checked', ...range, message, help: '' });
  }

  /** The files make one schema, and with a namespace missing it would find false faults. */
  private xsd(files: XmlSchemaFile[], lost: [Wanted, Obstacle][], range?: ByteRange): void {
    const { subject, compiled, tally } = this;
    let uncovered = lost;
    if (range) {
      const obstacle = obstacleOf(() => {
        const key = files.map(({ path }) => path).join('\0');
        const set = cached(compiled.xsd, key, () => SchemaSet.of(subject, files));
        uncovered = lost.filter(
          ([{ namespace, refused }]) => !refused || !namespace || !set.namespaces.has(namespace),
        );
        if (uncovered.length > 0) return;
        this.requireWholeDocument();
        const applied = files.map(appliedFrom);
        const names = applied.map(({ name }) => name).join(', ');
        tally.record(applied, applyXsd(subject, set, names));
      });
      if (obstacle) tally.obstruct(obstacle, range);
    }
    for (const [schema, obstacle] of uncovered) tally.obstruct(obstacle, schema.range);
  }

  private requireWholeDocument(): void {
    requireEntities(this.subject.document, 'external-entity-skipped');
    requireEntities(this.subject.document, 'unresolved-entity');
  }
}

function obstacleOf(work: () => void): Obstacle | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    // After running out of memory, libxml2 is fit for nothing more.
    if (error instanceof Obstacle && error.verdict !== 'too-large') return error;
    throw error;
  }
}
