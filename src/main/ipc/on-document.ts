import type { OpenDocument } from '../../node/session/documents/open-document';
import type { Workspace } from '../../node/session/documents/workspace';

type OnDocument = <Input extends { id: number }, Value>(
  act: (document: OpenDocument, input: Input) => Value,
) => (input: Input) => Value | undefined;

/** Makes handlers of requests that name a document. One that has been closed gives no answer. */
export function onDocumentIn(workspace: Workspace): OnDocument {
  return (act) => (input) => {
    const document = workspace.get(input.id);
    return document && act(document, input);
  };
}
