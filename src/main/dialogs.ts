import { dirname, join } from 'node:path';
import { BrowserWindow, dialog } from 'electron';

const XML_EXTENSIONS = 'xml xsd xsl xslt svg rss atom xhtml wsdl plist kml gpx xlf gir gz';
const FILTERS = [
  { name: 'All files', extensions: ['*'] },
  { name: 'XML files', extensions: XML_EXTENSIONS.split(' ') },
];

export async function chooseFilesToOpen(): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(BrowserWindow.getAllWindows()[0], {
    filters: FILTERS,
    properties: ['openFile', 'multiSelections'],
  });
  return canceled ? [] : filePaths;
}

export async function chooseExportPath(
  document: { readonly name: string; readonly path: string | undefined },
  isMinified: boolean,
): Promise<string | undefined> {
  // A name of its own, so that accepting the suggestion never replaces the original.
  const [, stem, extension] = /^(.+?)((?:\.[^.]+)?(?:\.gz)?)$/i.exec(document.name) ?? [];
  const name = `${stem}.${isMinified ? 'min' : 'formatted'}${extension || '.xml'}`;
  const { canceled, filePath } = await dialog.showSaveDialog(BrowserWindow.getAllWindows()[0], {
    title: 'Export',
    defaultPath: document.path === undefined ? name : join(dirname(document.path), name),
    filters: FILTERS,
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return canceled || !filePath ? undefined : filePath;
}
