import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ExternalLoader, ExternalResult } from '../../core/scan/options';
import { causeOf, FileError } from '../file-error';
import { readText } from './read-text';
import type { Resource } from './resource';

const MAX_MEGABYTES = 256;
const REMOTE = { refused: 'it is a remote address' };

/** Two slashes start a network share on Windows; `\??\` reaches shares and devices too. */
const SHARE_OR_DEVICE = /^([\\/]{2}|[\\/]\?\?[\\/])/;
/** A scheme has two letters or more; one is a Windows drive. */
const SCHEME = /^[a-z][a-z\d+.-]+:/i;

/**
 * Reads DTDs and entities from regular local files, and from nowhere else. Without a document,
 * names are relative to the working folder.
 */
export function localLoader(document: Resource | string | undefined): ExternalLoader {
  return ({ systemId, base = document }) => {
    const spellings = localPaths(systemId.trim());
    if (!spellings) return REMOTE;
    const paths = spellings.map((path) =>
      typeof base === 'string' ? resolve(base, '..', path) : (base?.resolve(path) ?? resolve(path)),
    );
    try {
      const found = paths.find((path) => statSync(path, { throwIfNoEntry: false }));
      return found === undefined ? { refused: 'there is no such file' } : readRegularFile(found);
    } catch (error) {
      if (error instanceof FileError && error.kind === 'too-large') {
        return { refused: `it is larger than ${MAX_MEGABYTES} MB` };
      }
      if (error instanceof FileError && error.kind === 'damaged') {
        return { refused: 'its gzip data is damaged' };
      }
      return { refused: causeOf(error instanceof FileError ? (error.cause ?? error) : error)[1] };
    }
  };
}

/** The paths that an identifier may mean, likeliest first; undefined for a remote one. */
export function localPaths(systemId: string): string[] | undefined {
  const paths = spellingsOf(systemId);
  return paths?.some((path) => SHARE_OR_DEVICE.test(path)) ? undefined : paths;
}

function spellingsOf(systemId: string): string[] | undefined {
  try {
    if (!SCHEME.test(systemId)) return [decodeURIComponent(systemId), systemId];
  } catch {
    // A "%" that starts no escape is part of the name.
    return [systemId];
  }
  if (!/^file:/i.test(systemId)) return undefined;
  if (!/^file:[\\/]/i.test(systemId)) return localPaths(`./${systemId.slice('file:'.length)}`);
  try {
    return [fileURLToPath(systemId)];
  } catch {
    return undefined;
  }
}

function readRegularFile(path: string): ExternalResult {
  const stats = statSync(path);
  if (stats.isDirectory()) return { refused: 'it is a folder' };
  if (!stats.isFile()) return { refused: 'it is a device or a pipe, not a regular file' };
  const { text, fault } = readText({ path }, { maxBytes: MAX_MEGABYTES * 1024 * 1024 });
  return { text, location: path, encodingFault: fault };
}
