import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Props } from 'editorconfig';
import type { ProjectStyle } from '../../core/format/style';
import { FileError } from '../file-error';
import { editorconfig } from '../libraries';

/** The library takes longer to load than most files take to format. */
function hasEditorConfig(path: string): boolean {
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    if (existsSync(join(folder, '.editorconfig'))) return true;
    if (folder === dirname(folder)) return false;
  }
}

function propertiesOf(path: string): Props {
  const library = editorconfig();
  try {
    return library.parseSync(path);
  } catch (cause) {
    const reason = 'it is not in UTF-8, or its syntax is wrong';
    throw new FileError('damaged', `Cannot read the .editorconfig for ${path}: ${reason}.`, {
      cause,
    });
  }
}

/** What the .editorconfig files in a file's folder, and above it, say of its layout. */
export function projectStyleOf(path: string | undefined): ProjectStyle | undefined {
  if (path === undefined || !hasEditorConfig(resolve(path))) return undefined;
  const properties = propertiesOf(resolve(path));
  const { indent_style: style, indent_size: size, insert_final_newline: finalNewline } = properties;
  return {
    indentStyle: (['tab', 'space'] as const).find((one) => one === style),
    indentSize: typeof size === 'number' && Number.isInteger(size) && size >= 0 ? size : undefined,
    insertFinalNewline: typeof finalNewline === 'boolean' ? finalNewline : undefined,
  };
}
