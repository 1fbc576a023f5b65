import { quoted } from '../diagnostics/wording';
import { type Job, stage } from '../job';
import { DocumentReader } from '../content/document-reader';
import { buildIndex } from '../index/index-builder';
import { XPathError } from '../xpath/error';
import { evaluateXPath, prepareXPath, type XPathVersion } from '../xpath/evaluate';
import type { ByteSource } from '../text/byte-source';
import type { Helpers } from '../content/parts';
import type { ParseOptions } from '../scan/options';
import { parseRecordPath } from './record-path';
import { ConversionError, type SurveyedContent, selectRows, StreamSelector } from './selection';
import type { WriteOptions } from './write-selection';

export interface ConversionRequest extends WriteOptions {
  /** A name, path or XPath. Without it, JSON has the document and the others its own records. */
  readonly records?: string;
  /** The version of an XPath in `records`. By default it is 1.0 if it can be, and otherwise 3.1. */
  readonly xpath?: '1.0' | '3.1';
}

/** Chooses what to convert, as a stream wherever the request allows. */
export function selectFromSource(
  source: ByteSource,
  options: ParseOptions,
  { to, records, xpath }: ConversionRequest,
  helpers?: Helpers,
): Job<SurveyedContent> {
  const isForColumns = to === 'csv';
  const selector = new StreamSelector(source, options, isForColumns, helpers);
  if (records === undefined) return to === 'json' ? selector.document() : selector.ownRecords();
  const path = parseRecordPath(records);
  if (path) return selector.recordsOn(path, records);
  return selectByXPath(source, options, records, xpath, isForColumns);
}

const STAGES = 3;

function withHelp({ message, help }: { message: string; help?: string }): string {
  const text = help ? `${message}; ${help}` : message;
  return text.endsWith('?') ? text : `${text}.`;
}

/** The elements that an XPath gives, as records. This needs the whole document's index. */
function* selectByXPath(
  source: ByteSource,
  options: ParseOptions,
  path: string,
  xpath: XPathVersion | undefined,
  isForColumns: boolean,
): Job<SurveyedContent> {
  try {
    // A mistake in the path is reported before a large file is read.
    prepareXPath(path, { xpath });
    const { index, findings } = yield* stage(buildIndex(source, options), 0, STAGES);
    const result = yield* stage(
      evaluateXPath(new DocumentReader(index, source), path, { xpath }),
      1,
      STAGES,
    );
    const rows = result.type === 'nodes' ? result.nodes.elementRows() : [];
    if (result.type !== 'nodes' || rows.length === 0) {
      const reason = result.type === 'nodes' && result.whyEmpty;
      const cause = reason ? withHelp(reason) : 'records must be elements of this document.';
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
