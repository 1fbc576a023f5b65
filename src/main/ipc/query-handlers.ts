import { basename } from 'node:path';
import type { DocumentReader } from '../../core/content/document-reader';
import { copyToClipboard } from '../clipboard';
import { chooseCatalog, chooseExportPath, chooseSchema } from '../dialogs';
import { FileError } from '../../node/file-error';
import { copyResults, exportResults } from '../../node/session/documents/exporting';
import { pageOf, rowSource } from '../../node/session/documents/paging';
import type { Workspace } from '../../node/session/documents/workspace';
import { JobSlot } from '../../node/session/jobs/job-slot';
import type { Queries } from '../../node/session/queries/queries';
import type { History } from '../history';
import type { SettingsStore } from '../store';
import type { Handlers } from './gateway';

type Topic = 'task' | 'find' | 'history' | 'table' | 'structure' | 'schema';
export type QueryHandlers = Pick<Handlers, Extract<keyof Handlers, `${Topic}.${string}`>>;

export function queryHandlers(
  workspace: Workspace,
  store: SettingsStore,
  history: History,
): QueryHandlers {
  const queriesOf = (id: number): Queries | undefined => workspace.get(id)?.reading.queries;
  const view = <Value>(
    id: number,
    read: (queries: Queries, reader: DocumentReader) => Value,
  ): Value | undefined => {
    const reading = workspace.get(id)?.reading;
    return reading?.view(({ reader }) => read(reading.queries, reader));
  };
  return {
    'task.cancel': ({ id, tasks }) => queriesOf(id)?.cancel(tasks),

    'find.start': ({ id, query }) => queriesOf(id)?.search.start(query),
    'find.page': ({ id, ...range }) =>
      view(id, ({ search }, reader) => pageOf(search.rows(reader), range)),
    'find.get': ({ id, index }) =>
      view(id, ({ search }, reader) => search.rows(reader).slice(index, 1).at(0)),
    'find.nearest': ({ id, offset, direction }) => queriesOf(id)?.search.nearest(offset, direction),
    'find.read': ({ id, index }) => queriesOf(id)?.search.read(index),
    'find.copy': async ({ id, choice }) => {
      const document = workspace.get(id);
      const copied = document && (await copyResults(document, choice));
      await copyToClipboard(copied?.text);
      return copied?.count;
    },
    'find.export': async ({ id, choice }) => {
      const chosen = workspace.get(id);
      const extension = choice.format === 'text' ? 'txt' : choice.format;
      const path = chosen && (await chooseExportPath(chosen, `results.${extension}`));
      const document = workspace.get(id);
      if (!document || path === undefined) return { outcome: 'dismissed' };
      const written = await exportResults(document, path, choice);
      if (!written) return { outcome: 'cancelled' };
      return { outcome: 'written', name: basename(path), ...written };
    },
    'find.language': async () => {
      const outcome = await new JobSlot({ onChange: () => undefined }).run('language', undefined);
      return outcome.type === 'done' ? outcome.result : undefined;
    },
    'find.names': ({ id }) => queriesOf(id)?.elementNames(),

    'history.list': () => history.searches,
    'history.add': (search) => {
      history.add(search);
      return history.searches;
    },
    'history.clear': () => {
      if (!history.clear())
        throw new FileError('other', 'The history could not be cleared on disk.');
    },

    'table.show': ({ id, near }) => {
      const isKnown = near === 0 || view(id, (_, { index }) => near < index.count);
      if (isKnown) void queriesOf(id)?.table.show(near);
    },
    'table.showAgain': ({ id }) => void queriesOf(id)?.table.showAgain(),
    'table.arrange': ({ id, arrangement }) => queriesOf(id)?.table.arrange(arrangement),
    'table.columns': ({ id }) => view(id, ({ table }, reader) => table.columns(reader)),
    'table.page': ({ id, columns, ...range }) =>
      view(id, ({ table }, reader) => pageOf(table.rows(reader, columns), range)),
    'table.cellAt': ({ id, offset }) =>
      view(id, ({ table }, reader) =>
        table.cellAt(reader, Math.min(offset, reader.index.bytesIndexed)),
      ),
    'table.spanOf': ({ id, ...cell }) =>
      view(id, ({ table }, reader) => table.spanOf(reader, cell)),
    'table.copy': async ({ id, columns: { first, count }, ...range }) => {
      const columns = Array.from({ length: count }, (_, at) => first + at);
      const text = await queriesOf(id)?.table.copy({ ...range, columns });
      return copyToClipboard(view(id, () => text));
    },

    'structure.summarize': ({ id }) => queriesOf(id)?.structure.summarize(),
    'structure.page': ({ id, ...range }) =>
      view(id, ({ structure }) =>
        pageOf(
          rowSource(structure.rows, (row) => row),
          range,
        ),
      ),
    'structure.get': ({ id, index }) => queriesOf(id)?.structure.rows.at(index),

    'schema.use': async ({ id, use }) => {
      const document = workspace.get(id);
      if (use === 'same') document?.useSchema(document.schema);
      else if (use !== 'file') document?.useSchema({ use });
      else {
        const path = document && (await chooseSchema(document.path));
        // The tab may have been closed behind the dialog.
        if (path !== undefined) workspace.get(id)?.useSchema({ use, path });
      }
    },
    'schema.catalog': async ({ id, action }) => {
      const path = action === 'choose' ? await chooseCatalog() : undefined;
      if (action === 'choose' && path === undefined) return;
      store.setCatalog(path);
      // A catalog can lead to a DTD, whose entities and defaults change what is read.
      workspace.reload(id);
    },
  };
}
