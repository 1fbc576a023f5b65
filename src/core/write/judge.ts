import { Input } from '../parse/input';
import { MAX_CACHED_NAMES } from '../parse/kernel/layout';
import type { Host, Program } from '../parse/kernel/program';
import type { Scanner } from '../parse/scanner';
import { rereadStartTag } from '../parse/tag-attributes';
import { HAS_XML_SPACE } from '../parse/token-kinds';
import { attributeValue } from '../parse/values';
import { PRESERVED_NAMES } from './workspace';

/** What a program has that includes assembly/judge.ts. */
export interface Judging {
  startJudging(levels: number): void;
}

/** Starts such a program on a scanner's tape, and tells it which elements are to be preserved. */
export function startJudge<Functions extends Judging>(
  program: Program<Functions>,
  scanner: Scanner,
  preserve: readonly string[] = [],
  host: Host = {},
): Functions {
  const names = new Set(preserve);
  const isPreserved = (record: number): boolean => {
    const token = scanner.tape.tokenAt(record);
    const name = scanner.names[scanner.tape.nameId(token)];
    if (names.has(name) || names.has(name.slice(name.indexOf(':') + 1))) return true;
    return scanner.tape.type(token) & HAS_XML_SPACE
      ? saysPreserve(scanner, name, token)
      : scanner.dtd.attributes.get(name)?.get('xml:space')?.defaultValue === 'preserve';
  };
  scanner.kernel.bytes.fill(0, PRESERVED_NAMES, PRESERVED_NAMES + MAX_CACHED_NAMES);
  const functions = scanner.kernel.start(program, { ...host, isPreserved });
  functions.startJudging(scanner.levels);
  return functions;
}

function saysPreserve({ bytes, tape, dtd }: Scanner, element: string, token: number): boolean {
  const input = new Input(bytes.subarray(tape.start(token), tape.end(token)));
  const space = rereadStartTag(input, 0, element).attributes.find(
    ({ name }) => name === 'xml:space',
  );
  const source = space ? input.text(space.value.from, space.value.to) : '';
  return attributeValue(source, dtd, element, 'xml:space').trim() === 'preserve';
}
