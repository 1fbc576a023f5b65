import { pathToFileURL } from 'node:url';
import type { Splice } from '../../../core/diagnostics/diagnostic';
import { insert, replace } from '../../../core/diagnostics/fault';
import { NO_ROW } from '../../../core/index/node-index';
import { parseXml, rangeOf, topRow, type ParsedXml } from '../parsed-xml';
import { spliced } from '../virtual-files';
import type { Subject } from '../subject';

const LITERAL = `"[^"]*"|'[^']*'`;
const SUBSET = new RegExp(`^(?:[^["']|${LITERAL})*\\[(.*)\\]\\s*>$`, 's');
const SUBSET_PART = new RegExp(`<!--.*?-->|<\\?.*?\\?>|<!(?:[^>"']|${LITERAL})*>|%[^;]*;`, 'gs');

/**
 * The document as it would be if its DOCTYPE named the DTD at `path`. Of its internal subset, only
 * the entities stay: its text needs them, while its other declarations would clash.
 */
export function withChosenDtd({ document, load, options }: Subject, path: string): ParsedXml {
  const { bytes, reader } = document;
  const { index } = reader;
  const root = topRow(index, 'element');
  const doctype = topRow(index, 'doctype');
  const head = `<!DOCTYPE ${index.name(root)} SYSTEM "${pathToFileURL(path).href}"`;
  const splices: Splice[] = [];

  // "Standalone" is a claim about the document's own DTD.
  const declaration = topRow(index, 'declaration');
  if (declaration !== NO_ROW) {
    const { from, to } = rangeOf(index, declaration);
    const text = bytes.toString('utf8', from, to);
    splices.push(replace(from, to, text.replace(/standalone\s*=\s*(["'])yes\1/, '')));
  }
  if (doctype === NO_ROW) splices.push(insert(index.start(root), `${head}>`));
  else {
    const { from, to } = rangeOf(index, doctype);
    const subset = SUBSET.exec(bytes.toString('utf8', from, to))?.[1] ?? '';
    const entities = subset.replace(SUBSET_PART, (part) =>
      /^(<!ENTITY|%)/.test(part) ? part : '',
    );
    splices.push(replace(from, to, `${head} [${entities}]>`));
  }
  return parseXml(spliced(bytes, splices), load, options);
}
