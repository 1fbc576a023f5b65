import type { ByteSource } from '../text/byte-source';
import { quoted } from '../diagnostics/wording';
import { type Job, stage } from '../job';
import type { ParseOptions } from '../scan/options';
import { DocumentReader } from '../content/document-reader';
import { buildIndex } from '../index/index-builder';
import { XPathError } from '../xpath/error';
import { evaluateXPath } from '../xpath/evaluate';
import { parseXPath } from '../xpath/syntax/parser';
import { ConversionError, type Selection, selectRows } from './selection';

const STAGES = 3;

function withHelp({ message, help }: { message: string; help?: string }): string {
  const text = help ? `${message}; ${help}` : message;
  return text.endsWith('?') ? text : `${text}.`;
}

/** The elements that an XPath gives, as records. This needs the whole document's index. */
export function* selectByXPath(
  source: ByteSource,
  options: ParseOptions,
  path: string,
  isForColumns: boolean,
): Job<Selection> {
  try {
    // A slip in the path is told before a large file is read.
    parseXPath(path);
    const { index, findings } = yield* stage(buildIndex(source, options), 0, STAGES);
    const result = yield* stage(evaluateXPath(new DocumentReader(index, source), path), 1, STAGES);
    const rows = result.type === 'nodes' ? result.nodes.elementRows() : [];
    if (result.type !== 'nodes' || rows.length === 0) {
      const reason = result.type === 'nodes' && result.whyEmpty;
      const cause = reason ? withHelp(reason) : 'records must be elements.';
      throw new ConversionError(`${quoted(path)} gives no records: ${cause}`, findings);
    }
    const selecting = selectRows(result.nodes.document.reader, rows, path, isForColumns);
    return { ...(yield* stage(selecting, 2, STAGES)), findings };
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    const place = `character ${error.from + 1} of ${quoted(path)}`;
    throw new ConversionError(`at ${place}, ${withHelp(error)}`);
  }
}
