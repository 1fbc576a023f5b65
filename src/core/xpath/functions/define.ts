// How a function of the library is declared.

import { QName } from '../../datatypes/atomic-types';
import { FN_NAMESPACE, USUAL_PREFIXES } from '../context';
import type { Frame } from '../run/frame';
import { parseSequenceType } from '../syntax/type-parser';
import type { Item, Sequence, Signature } from '../values/items';
import type { SequenceType } from '../values/types';

export interface Parameter {
  readonly type: SequenceType;
  readonly isOptional: boolean;
  /** What is passed where the argument is left out. */
  readonly implied: '.' | 'string(.)' | undefined;
  readonly isStreamed: boolean;
}

/** Hands over the items of an argument as they are made, until `visit` returns true. It then returns true too. */
export type Stream<Value> = (visit: (value: Value) => boolean) => boolean;

/**
 * Its arguments have been converted to the declared types.
 * - A parameter for one item gets that item, and `undefined` for none or where it is left out.
 * - One with `*` or `+` gets a Sequence, which is an array if its type is atomic.
 * - Values of a named atomic type come without their types: xs:date as a DateTime, xs:integer as a bigint.
 *   Those of xs:anyAtomicType and xs:numeric come as items.
 *
 * It returns a Sequence if its result has `*` or `+`, and otherwise an item or `undefined`.
 */
export type Implementation = (frame: Frame, ...args: never[]) => Item | Sequence | undefined;

export class FunctionDefinition {
  private parsed: { parameters: Parameter[]; signature: Signature } | undefined;

  constructor(
    readonly name: QName,
    private readonly parameterList: string,
    private readonly resultType: string,
    readonly implementation: Implementation,
    /** The part of the focus that it reads for itself. */
    readonly focus?: 'position' | 'size' | 'all',
  ) {}

  get parameters(): readonly Parameter[] {
    return this.parse().parameters;
  }

  /** With all its parameters. */
  get signature(): Signature {
    return this.parse().signature;
  }

  /** Whether its last parameter can be given any number of times. */
  get isVariadic(): boolean {
    return this.parameterList.endsWith('...');
  }

  takes(arity: number): boolean {
    const { parameters } = this;
    const least = parameters.filter(({ isOptional }) => !isOptional).length;
    return arity >= least && (arity <= parameters.length || this.isVariadic);
  }

  parameterAt(index: number): Parameter {
    return this.parameters[Math.min(index, this.parameters.length - 1)];
  }

  signatureFor(arity: number): Signature {
    const parameters = Array.from({ length: arity }, (_, at) => this.parameterAt(at).type);
    return { parameters, result: this.signature.result };
  }

  /** Only on first use, since most functions are never called. */
  private parse(): { parameters: Parameter[]; signature: Signature } {
    if (this.parsed) return this.parsed;
    const written = this.parameterList
      .replace(/\.\.\.$/, '')
      .split(';')
      .map((part) => part.trim());
    const parameters = written
      .filter((part) => part !== '')
      .map((part): Parameter => {
        const [declared, implied] = part.replace(/^\[|\]$/g, '').split(' = ') as [
          string,
          Parameter['implied'],
        ];
        const type = parseSequenceType(declared.replace(/^each /, ''));
        return {
          type,
          implied,
          isOptional: part.startsWith('[') || implied !== undefined,
          isStreamed: declared.startsWith('each '),
        };
      });
    const signature = {
      parameters: parameters.map(({ type }) => type),
      result: parseSequenceType(this.resultType),
    };
    return (this.parsed = { parameters, signature });
  }
}

/**
 * Declares a function, such as `map:get` or, in the standard namespace, `substring`. Its parameters
 * are sequence types with semicolons between, each of which can be written in one of these ways:
 * - `[xs:string]` may be left out;
 * - `node()? = .` and `xs:string? = string(.)` take the context item if they are;
 * - `each item()*` is passed as a Stream;
 * - `xs:anyAtomicType?...`, at the end, may be repeated.
 */
export function define(
  name: string,
  parameters: string,
  result: string,
  implementation: Implementation,
  focus?: FunctionDefinition['focus'],
): FunctionDefinition {
  const [prefix, local] = name.includes(':') ? name.split(':') : ['fn', name];
  const qname = new QName(USUAL_PREFIXES[prefix] ?? FN_NAMESPACE, local, prefix);
  return new FunctionDefinition(qname, parameters, result, implementation, focus);
}
