// What `import … from 'vitest'` gives under Wine: Vitest's own runner and matchers, without the
// part that compiles tests. scripts/lib/windows-tests.js has compiled them already.
import { setTimeout } from 'node:timers/promises';
import {
  ASYMMETRIC_MATCHERS_OBJECT,
  chai,
  GLOBAL_EXPECT,
  JestAsymmetricMatchers,
  JestChaiExpect,
  JestExtend,
  setState,
} from '@vitest/expect';
import { startTests, type File, type Task } from '@vitest/runner';
import { getTasks } from '@vitest/runner/utils';

export {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  it,
  onTestFinished,
  test,
} from '@vitest/runner';

const TIMEOUT_MS = 120_000;

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin);

/** `expect.poll(read).toBe(value)` tries until the matcher passes. */
function poll(read: () => unknown, { timeout = 10_000, interval = 50 } = {}, isNegated = false) {
  const match = async (matcher: string, args: unknown[]) => {
    for (const deadline = Date.now() + timeout; ; await setTimeout(interval)) {
      try {
        const assertion = chai.expect(await read());
        return (isNegated ? assertion.not : assertion)[matcher](...args);
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
    }
  };
  const get = (_: object, name: string): unknown =>
    name === 'not'
      ? poll(read, { timeout, interval }, true)
      : (...args: unknown[]) => match(name, args);
  return new Proxy({}, { get });
}

export const expect = Object.assign(
  (value: unknown, message?: string) => chai.expect(value, message),
  chai.expect,
  { poll },
  Reflect.get(globalThis, ASYMMETRIC_MATCHERS_OBJECT),
);
Reflect.set(globalThis, GLOBAL_EXPECT, expect);
setState({ assertionCalls: 0 }, expect);

function describeFailure({ name, result }: Task): string[] {
  return (result?.errors ?? []).map(
    ({ message, stack, diff }) => `\nFAILED ${name}\n${stack ?? message}\n${diff ?? ''}`,
  );
}

/** Runs one compiled test file, prints how it went, and ends the process. */
export async function runFile(path: string): Promise<never> {
  const files: File[] = await startTests([path], {
    config: {
      root: '.',
      setupFiles: [],
      passWithNoTests: false,
      sequence: { seed: 0, hooks: 'stack', setupFiles: 'list' },
      maxConcurrency: 1,
      testTimeout: TIMEOUT_MS,
      hookTimeout: TIMEOUT_MS,
      retry: 0,
    },
    importFile: () => import(/* @vite-ignore */ path),
  } as never);
  const tasks = getTasks(files);
  const tests = tasks.filter(({ type }) => type === 'test');
  const passed = tests.filter(({ result }) => result?.state === 'pass').length;
  const failed = tests.filter(({ result }) => result?.state === 'fail').length;
  const counts = `${passed} passed, ${failed} failed, ${tests.length - passed - failed} skipped`;
  console.log([counts, ...tasks.flatMap(describeFailure)].join('\n'));
  process.exit(tasks.some(({ result }) => result?.state === 'fail') ? 1 : 0);
}
