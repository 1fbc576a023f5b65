// A template, which is XML only once it has been rendered. Many templates are well-formed, or have
// ordinary faults, so a file is called one only where a directive is what causes a fault.
import type { DiagnosticCode } from '../../../diagnostics/codes';
import type { Fault, Place } from '../../../diagnostics/fault';
import { NOT_FOUND } from '../../input';
import type { ScanState } from '../../scan-state';
import { byteText, type Cause, everything } from './cause';

interface Syntax {
  readonly opening: RegExp;
  readonly closing: string;
  readonly languages: string;
  /** Plain XML uses it too, for placeholders in values and text. */
  readonly onlyInTags?: boolean;
}

const SYNTAXES: readonly Syntax[] = [
  { opening: /<%/g, closing: '%>', languages: 'ERB, JSP, ASP or EJS' },
  { opening: /<\?(php\b|=\s*[\w$(])/g, closing: '?>', languages: 'PHP' },
  { opening: /\{%/g, closing: '%}', languages: 'Jinja, Django, Liquid or Twig' },
  { opening: /\{#[ -]/g, closing: '#}', languages: 'Jinja, Django or Twig' },
  { opening: /\{\{/g, closing: '}}', languages: 'Mustache, Handlebars, Jinja or Go' },
  { opening: /<#[@=+ \r\n]/g, closing: '#>', languages: 'T4' },
  {
    opening:
      /<#(--|(if|list|assign|include|import|macro|ftl|escape|switch|setting|compress)\b)|<@[a-z][\w.]*[ /]/g,
    closing: '>',
    languages: 'FreeMarker',
  },
  { opening: /\[%/g, closing: '%]', languages: 'Template Toolkit' },
  { opening: /#(if|elseif|foreach|set|parse|macro) ?\(/g, closing: ')', languages: 'Velocity' },
  {
    opening: /@((if|for|foreach|while) ?\(|\{|(model|using|inherits) )/g,
    closing: '\n',
    languages: 'Razor',
  },
  { opening: /\{(if |foreach |assign |\$)/g, closing: '}', languages: 'Smarty' },
  {
    opening: /\$\{/g,
    closing: '}',
    languages: 'FreeMarker, Velocity or a script',
    onlyInTags: true,
  },
];

/** Faults that a directive brings about where a name or a value should stand. */
const IN_TAG: ReadonlySet<DiagnosticCode> = new Set([
  'malformed-tag',
  'invalid-name',
  'missing-attribute-value',
  'missing-equals',
]);
/** Faults in the code between a directive's delimiters. */
const IN_CODE: ReadonlySet<DiagnosticCode> = new Set([
  'bare-less-than',
  'bare-ampersand',
  'quote-in-value',
  'unclosed-quote',
  'missing-space',
  'unclosed-tag',
  'unquoted-attribute',
  'malformed-instruction',
  'malformed-declaration',
]);
const UNPAIRED: ReadonlySet<DiagnosticCode> = new Set([
  'unclosed-element',
  'stray-end-tag',
  'mismatched-end-tag',
]);
const BRANCH = /^\W+(php\s+)?(\} ?)?(if|else|elif|elsif|elseif|unless)\b/;

const REACH_BYTES = 512;
const MAX_DIRECTIVE_BYTES = 16 << 10;
const LONGEST_OPENING = 12;

interface Directive extends Place {
  readonly syntax: Syntax;
}

/** The directives that start between `from` and `to`. */
function directivesIn({ window }: ScanState, from: number, to: number): Directive[] {
  const text = byteText(window, from, to);
  return SYNTAXES.flatMap((syntax) =>
    Array.from(text.matchAll(syntax.opening)).flatMap(({ 0: opening, index }) => {
      const start = from + index;
      const close = window.find(
        syntax.closing,
        start + opening.length,
        start + MAX_DIRECTIVE_BYTES,
      );
      return close === NOT_FOUND
        ? []
        : [{ from: start, to: close + syntax.closing.length, syntax }];
    }),
  );
}

function causes({ window }: ScanState, directive: Directive, fault: Fault): boolean {
  const { code } = fault;
  const isWithin = directive.from <= fault.from && fault.from < directive.to;
  const startsInFault = directive.from >= fault.from && directive.from < fault.to;
  if (IN_TAG.has(code)) return isWithin || startsInFault;
  // `<{{name}}>`
  if (code === 'bare-less-than' && directive.from === fault.to) return true;
  if (directive.syntax.onlyInTags) return false;
  if (UNPAIRED.has(code)) {
    // A tag that only one branch of a condition writes.
    const isBranch = BRANCH.test(byteText(window, directive.from, directive.to));
    const isEnclosed = /^(\{[%{/]|#e|<\?php|\[%)/;
    if (!isBranch || window.skipSpace(directive.to) !== fault.from) return false;
    const next = window.skipSpace(fault.to);
    return isEnclosed.test(byteText(window, next, next + LONGEST_OPENING));
  }
  // Wiki text has prose between double braces, so the fault must look like an operator.
  if (directive.syntax.closing === '}}' && isWithin && directive.from < fault.from) {
    const around = byteText(window, fault.from - 1, fault.from + 2);
    if (code === 'bare-ampersand') return /&&|\{&/.test(around);
    if (code === 'bare-less-than')
      return !byteText(window, directive.from, fault.from).includes('|');
  }
  if (code === 'unclosed-tag' && directive.from === window.skipSpace(fault.to)) return true;
  return isWithin || (code === 'unquoted-attribute' && startsInFault);
}

/** `construct` is the one in which `fault` came to light. */
export function templateAt(state: ScanState, construct: Place, fault: Fault): Cause | undefined {
  const floor = state.floor(construct.from);
  const { code, from } = fault;
  if (from < floor || !(IN_TAG.has(code) || IN_CODE.has(code) || UNPAIRED.has(code)))
    return undefined;
  const { window } = state;
  // A directive that starts with "<" ends the tag that it stands in, and so lies beyond it.
  const end =
    code === 'unclosed-tag'
      ? window.skipSpace(fault.to) + LONGEST_OPENING
      : Math.min(fault.to + LONGEST_OPENING, from + REACH_BYTES, construct.to);
  const directive = directivesIn(state, Math.max(floor, from - REACH_BYTES), end).find((one) =>
    causes(state, one, fault),
  );
  return directive && template(state, directive, directive.syntax.languages);
}

/** For text outside the root, or a start of the file, that has no place in XML. */
export function templateOutsideRoot(state: ScanState, from: number): Cause | undefined {
  const { window } = state;
  const at = window.skipSpace(from);
  const frontMatter = /^---\r?\n([\w-]+:[^<]*\n)?---\r?\n/.exec(
    byteText(window, at, at + REACH_BYTES),
  );
  if (frontMatter && state.outside?.isBeforeRoot)
    return template(state, { from: at, to: at + 3 }, 'Jekyll or another site generator');
  const directive = directivesIn(state, at, at + LONGEST_OPENING).find((one) => one.from === at);
  return directive && template(state, directive, directive.syntax.languages);
}

function template({ window }: ScanState, { from, to }: Place, languages: string): Cause {
  return {
    fault: {
      code: 'template',
      from,
      to: window.skipSpaceBack(to, from),
      message: `this is a template (${languages}), which is not XML until it has been rendered`,
      help: 'render it, and check the result; escaping its code would break it',
    },
    explains: everything,
  };
}
