import { dirname } from 'node:path';
import { readBytes } from '../../core/text/byte-source';
import type { Validation } from '../../core/diagnostics/validation';
import { FIRST_POSITION } from '../../core/text/position';
import { firstInputError } from '../../core/scan/options';
import type { Input } from '../resources/input';
import { asBuffer } from '../libraries';
import { Resolver } from './catalog-loader';
import { Libxml } from './libxml/libxml';
import { incomplete, Obstacle, tooLarge } from './obstacle';
import { MAX_VALIDATED_BYTES, type ValidateOptions } from './options';
import { parseXml, tagNameRange, topRow } from './parsed-xml';
import { noSchema, schemasNamed, schemasWanted } from './plan';
import { Compiled, SchemaRunner } from './schema-runner';
import { Tally } from './tally';

export const NOT_WELL_FORMED = 'not validated: it is not well-formed';

/** libxml2 never frees a compiled schema, so the two are kept and dropped together. */
interface Engine {
  readonly libxml: Libxml;
  readonly compiled: Compiled;
  /** Set where the schemas may hold files that were found beside this folder's documents. */
  readonly folder: string | undefined;
}

/** Validates documents one after another, compiling each schema once. It blocks its thread. */
export class Validator {
  readonly resolver: Resolver;
  private engine: Engine | undefined;

  constructor(private readonly options: ValidateOptions = {}) {
    this.resolver = new Resolver(options);
  }

  async validate(input: Input): Promise<Validation> {
    const { options } = this;
    const bytes = readWithinLimit(input);
    if (!bytes) {
      const tally = new Tally(() => FIRST_POSITION, options);
      const limit = `it is larger than ${MAX_VALIDATED_BYTES / 1e6} MB, the limit for validation`;
      tally.obstruct(tooLarge(limit), { from: 0, to: 0 });
      return tally.conclude();
    }
    const load = this.resolver.loaderFor(input.path);
    const document = parseXml(bytes, load, options);
    const { index, lines } = document.reader;
    const tally = new Tally((offset) => lines.locate(offset), options);
    if (document.findings.errorCount > 0 || firstInputError(input.faults)) {
      return tally.result('not-well-formed', NOT_WELL_FORMED);
    }

    const subject = { document, path: input.path, load, options };
    tally.named = schemasNamed(subject);
    const wanted = schemasWanted(subject, tally.named);
    try {
      if (wanted.length === 0) throw noSchema();
      const { libxml, compiled } = await this.engineFor(input.path);
      new SchemaRunner({ ...subject, libxml }, compiled, tally).run(wanted);
    } catch (error) {
      // A call that was cut short leaves libxml2 in no known state.
      if (wanted.length > 0) this.engine = undefined;
      tally.obstruct(asObstacle(error), tagNameRange(index, topRow(index, 'element')));
    }
    return tally.conclude();
  }

  /** What is found beside one document need not be beside one in another folder. */
  private async engineFor(path: string | undefined): Promise<Engine> {
    const folder = this.options.useFilesBeside && path !== undefined ? dirname(path) : undefined;
    if (!this.engine || this.engine.folder !== folder) {
      this.engine = { libxml: await Libxml.load(), compiled: new Compiled(), folder };
    }
    return this.engine;
  }
}

function readWithinLimit(input: Input): Buffer | undefined {
  const loading = input.load();
  while (input.source.size <= MAX_VALIDATED_BYTES && !loading.next().done);
  loading.return();
  const { size } = input.source;
  return size > MAX_VALIDATED_BYTES ? undefined : asBuffer(readBytes(input.source, 0, size));
}

function asObstacle(error: unknown): Obstacle {
  if (error instanceof Obstacle) return error;
  if (error instanceof RangeError && error.message.includes('call stack')) {
    return incomplete('it or its schema is nested too deeply', 'try another validator');
  }
  if (error instanceof Error && error.name === 'RuntimeError') {
    return incomplete(`libxml2 failed: ${error.message}`, 'try another validator');
  }
  throw error;
}
