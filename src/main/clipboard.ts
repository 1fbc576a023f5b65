/** Some versions of Electron answer at once, others with a promise. */
import { clipboard } from 'electron';

export function readClipboard(): Promise<string> {
  return Promise.resolve(clipboard.readText());
}

/** Resolves to whether there was anything to copy. */
export async function copyToClipboard(text: string | undefined): Promise<boolean> {
  if (text !== undefined) await Promise.resolve(clipboard.writeText(text));
  return text !== undefined;
}
