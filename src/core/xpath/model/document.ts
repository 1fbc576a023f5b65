import type { DocumentReader } from '../../content/document-reader';
import type { Job } from '../../job';
import { type ExpandedDocument, expandEntities } from '../../content/expanded-document';
import { Model } from './model';

let opened = 0;

/** One of the documents that a query reads. */
export class QueryDocument extends Model {
  /** Puts the nodes of different documents in a fixed order. */
  readonly serial = opened++;

  private constructor(
    readonly expanded: ExpandedDocument,
    /** Where it was read from, and what its relative addresses are resolved against. */
    readonly uri: string | undefined,
    readonly baseUri: string | undefined,
    isCancelled: (() => boolean) | undefined,
  ) {
    super(expanded.reader, isCancelled);
  }

  static *open(
    reader: DocumentReader,
    {
      uri,
      baseUri = uri,
      isCancelled,
    }: { uri?: string; baseUri?: string; isCancelled?: () => boolean } = {},
  ): Job<QueryDocument> {
    return new QueryDocument(yield* expandEntities(reader), uri, baseUri, isCancelled);
  }
}
