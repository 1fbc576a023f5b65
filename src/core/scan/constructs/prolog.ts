import { type Fault, guess, remove } from '../../diagnostics/fault';
import { DtdCursor } from '../dtd/cursor';
import { DoctypeReader } from '../dtd/doctype';
import { emptyDtd } from '../dtd/dtd';
import { END } from '../input';
import { commentOut } from '../recovery/comment-out';
import type { ScanState } from '../scan-state';
import { readDeclaration } from '../syntax/declaration';
import { DECLARATION, DOCTYPE, STRAY } from '../token-kinds';

/** [23] XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>' */
export function readXmlDeclaration(state: ScanState, from: number): number {
  const { window, dtd, outsideNow: outside } = state;
  const declaration = readDeclaration(window, from, 'version');
  const { end, fault } = declaration;
  if (fault && window.at(end) === END && !window.has(end - 1, '>')) {
    state.cut = { from, inside: 'the XML declaration', mend: [remove(from, end)] };
    return state.emit(STRAY, from, end);
  }
  if (!outside?.addDeclaration(from, declaration)) {
    if (!outside) {
      state.faults.push({
        code: 'misplaced-declaration',
        from,
        to: end,
        message: 'an XML declaration can stand only at the very start of a file',
        help: 'delete this one; it probably came in with a document that was pasted here',
        fix: guess('Delete it', remove(from, end)),
      });
    }
    return state.emit(STRAY, from, end);
  }
  dtd.isVersion11 = declaration.version === '1.1';
  dtd.isStandalone = declaration.standalone ?? false;
  return state.emit(DECLARATION, from, end);
}

export function readDoctype(state: ScanState, from: number): number {
  const { window, outsideNow: outside } = state;
  const isInPlace = outside?.awaitsDoctype ?? false;
  const { isVersion11, isStandalone, isMicroXml } = state.dtd;
  const dtd = { ...emptyDtd(), isVersion11, isStandalone, isMicroXml };
  const faults: Fault[] = [];
  const cursor = new DtdCursor(window, from, dtd, state.external, state.limits, faults);
  const end = new DoctypeReader(cursor, state.checkerFor(dtd)).read();

  if (!isInPlace) {
    const fault: Fault = {
      code: 'misplaced-doctype',
      from,
      to: window.skipName(from + 2),
      message: state.dtd.doctype
        ? 'a document can have only one DOCTYPE'
        : 'the DOCTYPE must stand before the root element',
      help: 'move it to the top, just after the XML declaration, or turn it into a comment',
      fix: guess('Turn it into a comment', commentOut(window, from, end)),
    };
    if (outside) outside.addPrologPart(fault);
    else state.faults.push(fault);
    return state.emit(STRAY, from, end);
  }
  if (dtd.isBroken && window.at(window.skipSpace(end)) === END && !window.has(end - 1, '>')) {
    state.cut = { from, inside: 'the DOCTYPE', mend: commentOut(window, from, end) };
  } else for (const fault of faults) state.faults.push(fault);
  outside?.addDoctype();
  state.dtd = dtd;
  state.entities = state.checkerFor(dtd);
  return state.emit(DOCTYPE, from, end, state.names.intern(dtd.doctype?.name ?? ''));
}
