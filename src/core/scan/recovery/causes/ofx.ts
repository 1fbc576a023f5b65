// OFX 1, the banks' format, is SGML: header lines come first, and a value needs no end tag.
import type { Splice } from '../../../diagnostics/diagnostic';
import { insert, sure } from '../../../diagnostics/fault';
import { GREATER_THAN, SLASH } from '../../../text/ascii';
import { END, type ScanInput, NOT_FOUND } from '../../input';
import type { ScanState } from '../../scan-state';
import { commentOut } from '../comment-out';
import { byteText, type Cause, restOf, TOO_LARGE } from './cause';

const HEADER = /^\s*OFXHEADER\s*:[^<]*/;
/** Without a header: two values in a row that have no end tags. */
const BARE_START = /^\s*<OFX>(?:\s*<[\w.]+>)+[^\s<][^<]*<[\w.]+>[^\s<][^<]*</;
const HEAD_BYTES = 1024;
/** An element with no end tag among this many tags is taken to be a long list. */
const MAX_TAGS_AHEAD = 200;

export function ofx1(state: ScanState, start: number): Cause | undefined {
  const { window } = state;
  const head = byteText(window, start, start + HEAD_BYTES);
  const header = HEADER.exec(head)?.[0];
  if (!header && !BARE_START.test(head)) return undefined;
  const { isWhole } = restOf(window, start);
  const from = window.skipSpace(start);
  const body = start + (header?.length ?? 0);
  const comment = header ? commentOut(window, from, window.skipSpaceBack(body, from)) : [];
  const remedy = `add the end tags${header ? ', and turn the header into a comment' : ''}`;
  const fix = isWhole ? sure('Make it XML', comment, missingEndTags(window, body)) : undefined;
  state.dtd.omitsEndTags = true;
  return {
    fault: {
      code: 'ofx-sgml',
      from,
      to: from + (header ? 'OFXHEADER' : '<OFX>').length,
      message: 'this is an OFX 1 file, which is SGML and not XML: its values need no end tags',
      help: `${fix ? remedy : TOO_LARGE}; or ask the bank for OFX 2, which is XML`,
      fix,
    },
    explains: ({ code }) => code !== 'truncated',
    setAside: [{ from: start, to: body }],
  };
}

function missingEndTags(input: ScanInput, from: number): Splice[] {
  const splices: Splice[] = [];
  for (let at = input.find('<', from); at !== NOT_FOUND; at = input.find('<', at + 1)) {
    const nameEnd = input.skipName(at + 1);
    if (nameEnd === at + 1 || input.at(nameEnd) !== GREATER_THAN) continue;
    const name = input.text(at + 1, nameEnd);
    const end = impliedEnd(input, name, nameEnd + 1);
    if (end !== undefined) splices.push(insert(end, `</${name}>`));
  }
  return splices;
}

/** Where an element whose content starts at `from` ends, if it is a value without an end tag. */
export function impliedEnd(input: ScanInput, name: string, from: number): number | undefined {
  const opened = new Set<string>();
  let at = nextTag(input, from);
  const end = input.skipSpaceBack(at, from);
  for (let count = 0; count < MAX_TAGS_AHEAD && input.at(at) !== END; count++) {
    const isEndTag = input.at(at + 1) === SLASH;
    const nameFrom = at + (isEndTag ? 2 : 1);
    const other = input.text(nameFrom, input.skipName(nameFrom));
    if (isEndTag && other === name) return undefined;
    // Without text, it is an empty value if its parent ends first, or a namesake follows.
    if (end > from || other === name || (isEndTag && !opened.has(other))) return end;
    opened.add(other);
    at = nextTag(input, nameFrom);
  }
  return undefined;
}

/** Passes over CDATA sections, and over the "<" that banks leave unescaped in a payee's name. */
function nextTag(input: ScanInput, from: number): number {
  for (let at = input.findOrEnd('<', from); ; at = input.findOrEnd('<', at + 1)) {
    if (input.has(at, '<![CDATA[')) at = input.findOrEnd(']]>', at);
    if (input.at(at) === END) return at;
    const nameFrom = input.at(at + 1) === SLASH ? at + 2 : at + 1;
    const nameEnd = input.skipName(nameFrom);
    const isTag = input.at(nameEnd) === GREATER_THAN || input.has(nameEnd, '/>');
    if (nameEnd > nameFrom && isTag) return at;
  }
}
