// Runs QT3, the W3C's test suite for XPath and XQuery, from its own catalog.

import { XPathError } from '../../../src/core/xpath/error';
import { describe, toArray } from '../../../src/core/xpath/values/items';
import { holds, type Outcome } from './assertions';
import { all, applicableCases, attribute, type Located, textOf } from './catalog';
import { missingSource, setUp } from './environment';

/** `run` gives undefined for a pass; otherwise what was expected and what came. */
export function* qt3Cases(folder: string, wanted: (set: string) => boolean = () => true) {
  for (const { set, testCase, environment } of applicableCases(folder, wanted))
    yield {
      set,
      name: attribute(testCase.element, 'name')!,
      run: () => runCase(testCase, environment),
    };
}

export const CRASH = 'a crash';

const oneLine = (text: string) => text.replace(/\s+/g, ' ').slice(0, 300);

function runCase({ element, file }: Located, environment: Located | undefined) {
  const missing = missingSource(environment);
  if (missing) return `${missing} is not in the suite`;
  const expression = textOf({ element: element.element('test')!, file });
  const [expected] = all(element.element('result'));
  let shown: string;
  try {
    const { evaluate, variables, item } = setUp(file, environment);
    let outcome: Outcome;
    try {
      outcome = { value: evaluate(expression, variables, item) };
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      outcome = { error };
    }
    const assertion = { element: expected, file };
    if (holds(assertion, outcome, (text, more) => evaluate(text, { ...variables, ...more })))
      return undefined;
    shown =
      'error' in outcome
        ? `${outcome.error.code} ${outcome.error.message}`
        : toArray(outcome.value).slice(0, 9).map(describe).join(', ');
  } catch (error) {
    shown = `${CRASH}: ${(error as Error).stack?.slice(0, 400)}`;
  }
  return `${oneLine(expression)}\n  expected ${oneLine(expected.toString())}\n  got ${shown}`;
}
