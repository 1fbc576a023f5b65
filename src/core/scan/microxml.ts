// MicroXML is a subset of XML, so this runs after the scanner has read a construct as XML.
import type { Fix } from '../diagnostics/diagnostic';
import { guess, remove, replace, sure } from '../diagnostics/fault';
import { quoted } from '../diagnostics/wording';
import { describeCharacter, isNoncharacter } from '../text/unicode/describe';
import { codePointAt, sequenceLength } from '../text/unicode/utf8';
import { CR, GREATER_THAN } from '../text/ascii';
import { isXmlCharacter } from '../text/characters';
import { ScanInput } from './input';
import { commentOut } from './recovery/comment-out';
import type { ScanState } from './scan-state';
import { characterReference, PREDEFINED_ENTITIES, referenceNumber } from './syntax/references';
import { readStartTag } from './syntax/start-tag';
import * as kinds from './token-kinds';

type Refuse = (from: number, to: number, message: string, help: string, fix?: Fix) => void;

/** Checks the tokens of the latest construct, which start at `firstToken` on the tape. */
export function checkMicroXml(state: ScanState, firstToken: number): void {
  const { tape, window } = state;
  const refuse: Refuse = (from, to, message, help, fix) => {
    state.faults.push({ code: 'not-microxml', from, to, message, help, fix });
  };
  for (let token = firstToken; token < tape.length; token++) {
    const from = window.base + tape.start(token);
    const to = window.base + tape.end(token);
    const input = new ScanInput(window.bytes.subarray(tape.start(token), tape.end(token)), from);
    const type = tape.type(token);
    checkCharacters(input, refuse);
    const encoding = from === 0 && to > 0 ? (state.options.inputEncoding?.() ?? 'UTF-8') : 'UTF-8';
    if (encoding !== 'UTF-8')
      refuse(0, 0, `MicroXML is always UTF-8, but this file is ${encoding}`, 'save it as UTF-8');
    switch (type & kinds.KIND_MASK) {
      case kinds.DECLARATION:
        refuse(
          from,
          to,
          'MicroXML has no XML declaration',
          'delete it; MicroXML is always UTF-8',
          sure('Delete it', remove(from, to)),
        );
        break;
      case kinds.DOCTYPE:
      case kinds.INSTRUCTION: {
        const what =
          (type & kinds.KIND_MASK) === kinds.DOCTYPE ? 'DOCTYPE' : 'processing instructions';
        refuse(
          from,
          to,
          `MicroXML has no ${what}`,
          'delete it, or turn it into a comment',
          guess('Turn it into a comment', commentOut(input, from, to)),
        );
        break;
      }
      case kinds.CDATA: {
        const text = input
          .text(from + 9, to - 3)
          .replaceAll('&', '&amp;')
          .replaceAll('<', '&lt;')
          .replaceAll('>', '&gt;');
        const fix =
          type & kinds.BROKEN ? undefined : sure('Escape the text', replace(from, to, text));
        refuse(
          from,
          to,
          'MicroXML has no CDATA sections',
          'write the text with &lt;, &gt; and &amp;',
          fix,
        );
        break;
      }
      case kinds.START_TAG:
        checkTag(state, input, refuse);
        break;
      case kinds.TEXT:
      case kinds.REFERENCE:
        checkData(state, input, from, to, refuse);
    }
  }
}

function checkTag(state: ScanState, input: ScanInput, refuse: Refuse): void {
  const tag = readStartTag(input, input.base);
  for (const { name, from, to } of [tag, ...tag.attributes]) {
    if (name.includes(':'))
      refuse(
        from,
        to,
        `MicroXML has no namespaces, so ${quoted(name)} cannot hold a colon`,
        'use a name without a prefix',
      );
  }
  for (const { name, from, to, value } of tag.attributes) {
    if (name === 'xmlns')
      refuse(
        from,
        to,
        'MicroXML has no namespaces, so no attribute can be called "xmlns"',
        'delete it',
        guess('Delete it', remove(from, value.next)),
      );
    checkData(state, input, value.from, value.to, refuse);
  }
}

/** XML allows these, though it discourages them. */
function isRefused(codePoint: number): boolean {
  return (
    isXmlCharacter(codePoint) &&
    ((codePoint >= 0x7f && codePoint < 0xa0) || isNoncharacter(codePoint))
  );
}

function checkCharacters({ bytes, base }: ScanInput, refuse: Refuse): void {
  for (let at = 0; at < bytes.length; at++) {
    const length = bytes[at] < 0x7f ? 0 : sequenceLength(bytes, at);
    if (length === 0 || !isRefused(codePointAt(bytes, at))) continue;
    const [from, to] = [base + at, base + at + length];
    refuse(
      from,
      to,
      `MicroXML forbids ${describeCharacter(codePointAt(bytes, at))}`,
      'delete it',
      guess('Delete it', remove(from, to)),
    );
  }
}

function checkData(
  state: ScanState,
  input: ScanInput,
  from: number,
  to: number,
  refuse: Refuse,
): void {
  for (let at = from; at < to; at++) {
    if (input.at(at) === GREATER_THAN && !input.has(Math.max(from, at - 2), ']]>')) {
      refuse(
        at,
        at + 1,
        'in MicroXML, ">" must always be escaped',
        'write &gt;',
        sure('Write &gt;', replace(at, at + 1, '&gt;')),
      );
    }
    if (!input.has(at, '&')) continue;
    const end = input.skipNameCharacters(input.has(at, '&#') ? at + 2 : at + 1) + 1;
    if (!input.has(end - 1, ';')) continue;
    const name = input.text(at + 1, end - 1);
    const codePoint = referenceNumber(name.slice(1));
    if (state.dtd.entities.has(name) && !PREDEFINED_ENTITIES.has(name)) {
      refuse(at, end, 'MicroXML has only the five predefined entities', 'write out its text');
    } else if (name.startsWith('#') && (codePoint === CR || isRefused(codePoint))) {
      refuse(
        at,
        end,
        `MicroXML forbids a reference to ${describeCharacter(codePoint)}`,
        'delete it',
        guess('Delete it', remove(at, end)),
      );
    } else if (/^#\d/.test(name) && isXmlCharacter(codePoint)) {
      const hex = characterReference(codePoint);
      refuse(
        at,
        end,
        'MicroXML has only hexadecimal character references',
        `write ${hex}`,
        sure(`Write ${hex}`, replace(at, end, hex)),
      );
    }
  }
}
