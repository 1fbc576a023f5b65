// What can be typed next in an XPath. The expression is unfinished, so it is skimmed, not parsed.
// The window bundles this file, which must therefore not import the engine.

export interface FunctionSignature {
  readonly name: string;
  /** Their types. One that may be left out is in square brackets. */
  readonly parameters: readonly string[];
  readonly result: string;
}

export interface Language {
  readonly functions: readonly FunctionSignature[];
  readonly axes: readonly string[];
}

/** What a document has in the elements of one name. The document itself has the name ''. */
export interface ElementNames {
  readonly name: string;
  readonly children: readonly string[];
  readonly attributes: readonly string[];
}

export interface CompletionWords extends Language {
  readonly elements: readonly ElementNames[];
}

export interface Completion {
  readonly kind: 'element' | 'attribute' | 'variable' | 'function' | 'axis' | 'node test';
  readonly label: string;
  /** What follows a function's name in its signature. */
  readonly detail: string;
  readonly insert: string;
}

export interface Suggestions {
  /** The word that a completion replaces. */
  readonly from: number;
  readonly to: number;
  readonly completions: readonly Completion[];
  /** The innermost call around the caret, and which of its parameters is being typed. */
  readonly call: { readonly signature: FunctionSignature; readonly parameter: number } | undefined;
}

const MAX_COMPLETIONS = 100;
const NODE_TESTS = ['text', 'node', 'comment', 'processing-instruction'];

const NAME_PART = String.raw`[\p{L}\p{N}\p{M}_.·-]`;
const LOCAL_NAME = String.raw`[\p{L}_]${NAME_PART}*`;
const NAME = `${LOCAL_NAME}(?::(?![:=])(?:${LOCAL_NAME})?)?`;
const TOKEN = String.raw`(?<name>${NAME})|(?<value>"[^"]*"?|'[^']*'?|\d[\d.]*)|\(:|::|//|\.\.|\S`;

/** An open bracket, or the whole expression. */
interface Scope {
  /** The name of the context element; undefined where it cannot be told. */
  readonly context: string | undefined;
  readonly callee?: string;
  readonly isPredicate?: boolean;
  commas: number;
}

/** Follows an expression token by token, to know what its next step would start from. */
class Skimmer {
  readonly scopes: Scope[] = [{ context: '', commas: 0 }];
  readonly variables = new Set<string>();
  /** The element that the path has reached. */
  element: string | undefined = '';
  /** What the next step follows: `/`, `//`, `@`, `$`, an axis, or '' at the start of a path. */
  lead = '';
  /** After an operand, a name is an operator such as `and`. */
  followsOperand = false;
  private lastName: string | undefined;
  private elementBeforeName: string | undefined;

  private get scope(): Scope {
    return this.scopes[this.scopes.length - 1];
  }

  name(name: string): void {
    if (this.followsOperand) {
      this.startOperand();
      return;
    }
    if (this.lead === '$') this.variables.add(name);
    this.elementBeforeName = this.element;
    this.endOperand(['$', '@', 'attribute'].includes(this.lead) ? undefined : name);
    this.lastName = name;
  }

  symbol(symbol: string): void {
    const { lastName, followsOperand, element } = this;
    this.lastName = undefined;
    if (symbol === '/' || symbol === '//') this.startStep(symbol, followsOperand ? element : '');
    else if (symbol === '::') this.startStep(lastName ?? '//', this.elementBeforeName);
    else if (symbol === '@') this.startStep('@', this.lead === '//' ? undefined : element);
    else if (symbol === '$') this.startStep('$', undefined);
    else if (symbol === '!') this.startStep('', element);
    else if (symbol === '.') this.endOperand(element);
    else if (symbol === '..' || (symbol === '*' && !followsOperand)) this.endOperand(undefined);
    else if (symbol === '[') this.open({ context: element, isPredicate: true, commas: 0 });
    else if (symbol === '(' || symbol === '{') {
      const context = lastName === undefined ? element : this.elementBeforeName;
      this.open({ context, callee: symbol === '(' ? lastName : undefined, commas: 0 });
    } else if (')]}'.includes(symbol)) {
      const closed = this.scopes.length > 1 ? this.scopes.pop() : undefined;
      this.endOperand(closed?.isPredicate ? closed.context : undefined);
    } else {
      if (symbol === ',') this.scope.commas++;
      this.startOperand();
    }
  }

  endOperand(element: string | undefined): void {
    this.element = element;
    this.followsOperand = true;
    this.lastName = undefined;
  }

  private open(scope: Scope): void {
    this.scopes.push(scope);
    this.startOperand();
  }

  private startOperand(): void {
    this.startStep('', this.scope.context);
  }

  private startStep(lead: string, element: string | undefined): void {
    this.lead = lead;
    this.element = element;
    this.followsOperand = false;
    this.lastName = undefined;
  }
}

/** Comments nest. One that is not closed ends at infinity. */
function commentEnd(text: string, start: number): number {
  let depth = 0;
  for (const { 0: mark, index } of text.slice(start).matchAll(/\(:|:\)/g)) {
    depth += mark === '(:' ? 1 : -1;
    if (depth === 0) return start + index + mark.length;
  }
  return Infinity;
}

/** `word` is the name that the text ends in. It is undefined inside a string, number or comment. */
function skim(text: string): { skimmer: Skimmer; word: string | undefined } {
  const skimmer = new Skimmer();
  const tokens = new RegExp(TOKEN, 'gu');
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    const isLast = tokens.lastIndex === text.length;
    if (match.groups?.name) {
      if (isLast) return { skimmer, word: token };
      skimmer.name(token);
    } else if (match.groups?.value) {
      if (isLast) return { skimmer, word: undefined };
      skimmer.endOperand(undefined);
    } else if (token === '(:') {
      const end = commentEnd(text, match.index);
      if (end > text.length) return { skimmer, word: undefined };
      tokens.lastIndex = end;
    } else skimmer.symbol(token);
  }
  return { skimmer, word: '' };
}

const localPart = (name: string): string => name.slice(name.indexOf(':') + 1);

function plain(kind: Completion['kind'], labels: Iterable<string>, before = ''): Completion[] {
  return [...new Set(labels)].map((name) => {
    const label = before + name;
    return { kind, label, detail: '', insert: label };
  });
}

function functionCompletion({ name, parameters, result }: FunctionSignature): Completion {
  const detail = `(${parameters.join(', ')}) as ${result}`;
  const insert = name + (parameters.length > 0 ? '(' : '()');
  return { kind: 'function', label: name, detail, insert };
}

/** All that may stand where the skimmer is, with the document's own names first. */
function candidates(
  { lead, element, variables }: Skimmer,
  { elements, functions, axes }: CompletionWords,
  namesOnly: boolean,
): Completion[] {
  if (lead === '$') return plain('variable', variables);
  const named = elements.filter(({ name }) => name === element || localPart(name) === element);
  const parents = named.length > 0 ? named : elements;
  const attributes = parents.flatMap((parent) => parent.attributes);
  if (lead === '@' || lead === 'attribute') return plain('attribute', attributes);

  const isChildStep = lead === '' || lead === '/' || lead === 'child';
  const children = (isChildStep ? parents : elements).flatMap((parent) => parent.children);
  const found = plain('element', children);
  const startsStep = lead === '' || lead === '/';
  if (startsStep && named.length > 0) found.push(...plain('attribute', attributes, '@'));
  if (namesOnly) return found;

  const tests = NODE_TESTS.map((name) => `${name}()`);
  if (lead !== '') found.push(...plain('node test', tests));
  if (startsStep) found.push(...functions.map(functionCompletion));
  if (lead === '') found.push(...plain('node test', tests));
  const steps = axes.map((axis) => `${axis}::`);
  return startsStep || lead === '//' ? [...found, ...plain('axis', steps)] : found;
}

/** Those that start with the word, and then those that have a part which does: `join` finds `string-join`. */
function matching(all: readonly Completion[], word: string): Completion[] {
  const typed = word.toLowerCase();
  const starting: Completion[] = [];
  const others: Completion[] = [];
  for (const completion of all) {
    const label = completion.label.toLowerCase().replace(/^@/, '');
    if (label.startsWith(typed)) starting.push(completion);
    else if ([':', '-', '_'].some((mark) => label.includes(mark + typed))) others.push(completion);
  }
  return [...starting, ...others].slice(0, MAX_COMPLETIONS);
}

function callAround({ scopes }: Skimmer, { functions }: Language): Suggestions['call'] {
  for (const { callee, commas } of [...scopes].reverse()) {
    const signature = functions.find(({ name }) => name === callee?.replace(/^fn:/, ''));
    if (signature)
      return { signature, parameter: Math.min(commas, signature.parameters.length - 1) };
  }
  return undefined;
}

/** Unless completions are asked for, they are given only where a name has been begun or must follow. */
export function suggest(
  text: string,
  caret: number,
  vocabulary: CompletionWords,
  isAskedFor = false,
): Suggestions {
  const { skimmer, word } = skim(text.slice(0, caret));
  const call = callAround(skimmer, vocabulary);
  const isWanted = isAskedFor || word !== '' || skimmer.lead !== '' || text[caret - 1] === '[';
  if (word === undefined || skimmer.followsOperand || !isWanted)
    return { from: caret, to: caret, completions: [], call };

  // At the start of a name, the completion goes before it. Within one, it replaces the name.
  const rest = word === '' ? '' : new RegExp(`^${NAME_PART}*`, 'u').exec(text.slice(caret))?.[0];
  const to = caret + (rest?.length ?? 0);
  const hasFn = word.startsWith('fn:');
  const all = candidates(skimmer, vocabulary, word === '' && !isAskedFor);
  const typed = hasFn ? word.slice('fn:'.length) : word;
  const fitting = hasFn
    ? all.filter(({ kind, label }) => kind === 'function' && !label.includes(':'))
    : all;
  let completions = matching(fitting, typed);
  if (text[to] === '(')
    completions = completions.map((one) => ({ ...one, insert: one.insert.replace(/\(\)?$/, '') }));
  const isComplete = completions.length === 1 && completions[0].insert === typed;
  return { from: caret - typed.length, to, completions: isComplete ? [] : completions, call };
}

/** From a document's paths, each of which comes after its parent's. */
export function namesOnPaths(
  paths: readonly {
    readonly name: string;
    readonly depth: number;
    readonly attributes: readonly { readonly name: string }[];
  }[],
): ElementNames[] {
  const elements = new Map<string, { children: Set<string>; attributes: Set<string> }>();
  const ancestors = [''];
  const entryOf = (name: string): { children: Set<string>; attributes: Set<string> } => {
    const entry = elements.get(name) ?? { children: new Set(), attributes: new Set() };
    elements.set(name, entry);
    return entry;
  };
  for (const { name, depth, attributes } of paths) {
    ancestors[depth] = name;
    entryOf(ancestors[depth - 1]).children.add(name);
    const entry = entryOf(name);
    for (const attribute of attributes) entry.attributes.add(attribute.name);
  }
  return [...elements].map(([name, { children, attributes }]) => ({
    name,
    children: [...children],
    attributes: [...attributes],
  }));
}
