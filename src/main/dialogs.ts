import { dirname, join } from 'node:path';
import { BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import { XML_EXTENSIONS } from '../node/resources/xml-extensions';
import type { Conversion, ResultChoice } from '../shared/queries';

const FILTERS = [
  { name: 'All files', extensions: ['*'] },
  { name: 'XML files', extensions: [...XML_EXTENSIONS, 'gz'] },
];

export async function chooseFilesToOpen(): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(BrowserWindow.getAllWindows()[0], {
    filters: FILTERS,
    properties: ['openFile', 'multiSelections'],
  });
  return canceled ? [] : filePaths;
}

export function chooseSchema(documentPath: string | undefined): Promise<string | undefined> {
  return chooseFile({
    title: 'Choose a schema',
    defaultPath: documentPath === undefined ? undefined : dirname(documentPath),
    filters: [{ name: 'Schemas', extensions: ['xsd', 'rng', 'dtd'] }, FILTERS[0]],
  });
}

export function chooseCatalog(): Promise<string | undefined> {
  return chooseFile({ title: 'Choose an XML catalog', filters: FILTERS });
}

async function chooseFile(options: OpenDialogOptions): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(BrowserWindow.getAllWindows()[0], {
    ...options,
    properties: ['openFile'],
  });
  return canceled ? undefined : filePaths.at(0);
}

export async function chooseSavePath(document: {
  readonly name: string;
  readonly path: string | undefined;
}): Promise<string | undefined> {
  const name = document.name.replace(/[\\/:]/g, '-');
  const { canceled, filePath } = await dialog.showSaveDialog(BrowserWindow.getAllWindows()[0], {
    title: 'Save As',
    defaultPath: document.path ?? (/\.\w+$/.test(name) ? name : `${name}.xml`),
    filters: FILTERS,
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return canceled || !filePath ? undefined : filePath;
}

export async function chooseExportPath(
  document: { readonly name: string; readonly path: string | undefined },
  kind:
    | 'min'
    | 'formatted'
    | 'part'
    | Conversion['to']
    | `results.${'txt' | Exclude<ResultChoice['format'], 'text'>}`,
): Promise<string | undefined> {
  // A name of its own, so that accepting the suggestion never replaces the original.
  const [, stem, extension] = /^(.+?)((?:\.[^.]+)?(?:\.gz)?)$/i.exec(document.name) ?? [];
  const isXml = kind === 'min' || kind === 'formatted' || kind === 'part';
  const name = `${stem}.${kind}${isXml ? extension || '.xml' : ''}`;
  const type = kind.replace('results.', '');
  const { canceled, filePath } = await dialog.showSaveDialog(BrowserWindow.getAllWindows()[0], {
    title: 'Export',
    defaultPath: document.path === undefined ? name : join(dirname(document.path), name),
    filters: isXml ? FILTERS : [{ name: type.toUpperCase(), extensions: [type] }, FILTERS[0]],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return canceled || !filePath ? undefined : filePath;
}
