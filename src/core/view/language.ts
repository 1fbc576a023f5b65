import { atomicTypeNames } from '../datatypes/atomic-types';
import type { FunctionDefinition } from '../xpath/functions/define';
import { STANDARD_FUNCTIONS } from '../xpath/functions/library';
import { AXES } from '../xpath/node-sets/expression';
import { typeText } from '../xpath/values/types';
import type { FunctionSignature, Language } from './completion';

const WITHOUT_CONSTRUCTOR = ['anyAtomicType', 'NOTATION'];

const nameOf = ({ name: { prefix, local } }: FunctionDefinition): string =>
  prefix === 'fn' ? local : `${prefix}:${local}`;

/** One signature for all the forms of a function: the longest, with what the others lack as optional. */
function signatureOf(name: string): FunctionSignature {
  const forms = STANDARD_FUNCTIONS.filter((form) => nameOf(form) === name).sort(
    (one, other) => other.parameters.length - one.parameters.length,
  );
  const [longest] = forms;
  const least = forms[forms.length - 1].parameters.length;
  const parameters = longest.parameters.map(({ type, isOptional }, at) =>
    isOptional || at >= least ? `[${typeText(type)}]` : typeText(type),
  );
  if (longest.isVariadic) parameters.push('…');
  return { name, parameters, result: typeText(longest.signature.result) };
}

/** XPath's functions and axes as plain data, for completion. */
export function describeLanguage(): Language {
  const standard = [...new Set(STANDARD_FUNCTIONS.map(nameOf))].sort().map(signatureOf);
  const constructors = atomicTypeNames()
    .filter((type) => !WITHOUT_CONSTRUCTOR.includes(type))
    .map((type) => ({
      name: `xs:${type}`,
      parameters: ['xs:anyAtomicType?'],
      result: `xs:${type}?`,
    }));
  return { functions: [...standard, ...constructors], axes: AXES };
}
