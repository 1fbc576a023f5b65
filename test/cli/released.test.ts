import { expect, test } from 'vitest';
import released from '../package/fixtures/released-0.1.0.json';
import { cliWith } from './support';

const choicesOf: Record<string, string[] | undefined> = released.choices;

/** `-o, --output <OUT>` gives `-o VALUE` and `--output VALUE`: a value's name is free to change. */
function spellings(option: string): string[] {
  const value = option.includes('<') ? ' VALUE' : '';
  return option
    .replace(/ [<[].*/, '')
    .split(', ')
    .map((flag) => flag + value);
}

test.each(Object.entries(released.commands))(
  '%s has every flag and choice of release 0.1.0',
  (command, options) => {
    const { status, stdout } = cliWith().xylem([...command.split(' ').slice(1), '--help']);
    expect(status).toBe(0);
    expect(stdout).toContain(`Usage: ${command} `);
    const listed = [...stdout.matchAll(/^ {2}(-\S.*?)(?: {2}|$)/gm)].map(([, option]) => option);
    expect(listed.flatMap(spellings)).toEqual(expect.arrayContaining(options.flatMap(spellings)));
    for (const choice of choicesOf[command] ?? []) expect(stdout).toContain(`"${choice}"`);
  },
);
