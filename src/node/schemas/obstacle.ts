import type { DiagnosticCode } from '../../core/diagnostics/codes';
import type { Verdict } from '../../core/diagnostics/validation';

export const OBSTACLE_CODES = {
  'no-schema': 'no-schema',
  'schema-not-read': 'schema-not-read',
  'schema-broken': 'schema-broken',
  'schema-unsupported': 'schema-unsupported',
  'too-large': 'too-large-to-validate',
  incomplete: 'not-validated',
} as const satisfies Partial<Record<Verdict, DiagnosticCode>>;

/** Why a schema could not be applied. */
export class Obstacle extends Error {
  constructor(
    readonly verdict: keyof typeof OBSTACLE_CODES,
    /** For the summary, after "not validated: ". */
    readonly brief: string,
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}

/** The last part of a path or an address, without a query. */
export function fileNameOf(address: string): string {
  const path = /^[a-z]+:\/\//i.test(address) ? address.replace(/[?#].*/s, '') : address;
  return path.split(/[\\/]/).findLast((part) => part !== '') ?? address;
}

export function notRead(
  address: string,
  reason: string,
  { namedIn, beside }: { namedIn?: string; beside?: string } = {},
): Obstacle {
  const origin = namedIn === undefined ? '' : `, which ${fileNameOf(namedIn)} needs,`;
  const copy =
    namedIn === undefined
      ? 'choose a local copy (--schema), or map the address in a catalog (--catalog)'
      : 'map the address to a local copy in a catalog (--catalog)';
  return new Obstacle(
    'schema-not-read',
    `${fileNameOf(address)} was not read`,
    `"${address.slice(0, 200)}"${origin} was not read: ${reason}`,
    beside === undefined
      ? copy
      : `a file named ${fileNameOf(beside)} lies close by; if it is the same, use it (--use-files-beside)`,
  );
}

export function broken(path: string, line: number | undefined, flaw: string): Obstacle {
  const name = fileNameOf(path);
  const where = line ? `${name}, line ${line}` : name;
  const message = `the schema has an error, in ${where}: ${flaw}`;
  return new Obstacle('schema-broken', `${name} has errors`, message, `mend ${path}`);
}

export function unsupported(path: string, what: string, help: string, detail = ''): Obstacle {
  const brief = `${fileNameOf(path)} ${what}`;
  return new Obstacle(
    'schema-unsupported',
    brief,
    `${brief}, which is not supported${detail}`,
    help,
  );
}

export function incomplete(reason: string, help: string): Obstacle {
  return new Obstacle('incomplete', reason, `the document was not validated: ${reason}`, help);
}

export function tooLarge(reason: string): Obstacle {
  const help = 'split it into smaller documents, or use a validator that streams';
  return new Obstacle('too-large', reason, `the document was not validated: ${reason}`, help);
}
