// What a file has besides its bytes: owner, permissions, access control list (ACL) and extended
// attributes. A save makes a new file, which has none of these unless they are carried over.
import { fchmodSync, fchownSync, fstatSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ifPossible } from '../file-error';
import { childProcess, xattr } from '../libraries';

type Attributes = ReadonlyMap<string, Uint8Array>;

/**
 * A file's permissions and ownership, as data that can cross threads. What is left out keeps its
 * default.
 */
export interface FileMetadata {
  readonly mode: number;
  readonly uid?: number;
  readonly gid?: number;
  /** On Linux the ACL is one of them. */
  readonly attributes?: Attributes | 'unreadable';
}

const POSIX_ACL = 'system.posix_acl_access';
/** The system writes these itself, or drops them at any change of the content. */
const SYSTEM_ATTRIBUTES = /^(security\.(ima|evm|capability)|com\.apple\.provenance)$/;
const GROUP_BITS = 0o070;

/** Undefined where there is no such file. */
export function readMetadata(path: string): FileMetadata | undefined {
  return ifPossible(() => {
    const { mode, uid, gid } = statSync(path);
    if (process.platform === 'win32') return { mode: mode & 0o777 };
    return { mode: mode & 0o7777, uid, gid, attributes: readAttributes(realpathSync(path)) };
  });
}

function readAttributes(path: string): Attributes | 'unreadable' {
  const attributes = new Map<string, Uint8Array>();
  try {
    for (const name of xattr().listAttributesSync(path)) {
      if (SYSTEM_ATTRIBUTES.test(name)) continue;
      const value = xattr().getAttributeSync(path, name);
      if (!value) return 'unreadable';
      attributes.set(name, Uint8Array.from(value));
    }
  } catch (error) {
    // ENOTSUP, on Linux and on macOS: this file system has no attributes.
    if (!/\(os error (95|45)\)/.test(String(error))) return 'unreadable';
  }
  return attributes;
}

/** For a copy under another name: it is the user's own, and no more readable than the original. */
export function metadataForCopy({ mode, gid, attributes }: FileMetadata): FileMetadata {
  const writable = (mode & 0o777) | 0o200;
  if (attributes === 'unreadable') return { mode: writable, attributes };
  const acl = attributes?.get(POSIX_ACL);
  if (acl) return { mode: writable, gid, attributes: new Map([[POSIX_ACL, acl]]) };
  const isForGroupOnly = (mode & 0o044) === 0o040;
  return { mode: writable, gid: isForGroupOnly ? gid : undefined };
}

/**
 * Gives an open file this metadata, and says whether it now has all of it. Without the right group
 * or ACL, the group's permissions would go to other people, so they are then left out.
 */
export function applyMetadata(fd: number, path: string, metadata: FileMetadata): boolean {
  const { mode, uid, gid, attributes } = metadata;
  if (gid !== undefined) ifPossible(() => fchownSync(fd, -1, gid));
  const hasGroup = gid === undefined || fstatSync(fd).gid === gid;
  const hasAttributes = !attributes || writeAttributes(path, attributes, hasGroup);
  if (uid !== undefined) ifPossible(() => fchownSync(fd, uid, -1));
  const hasOwner = uid === undefined || fstatSync(fd).uid === uid;
  const isWhole = hasGroup && hasAttributes && hasOwner;
  const safeMode = isWhole ? mode : mode & (hasGroup && hasAttributes ? 0o777 : 0o777 ^ GROUP_BITS);
  ifPossible(() => fchmodSync(fd, safeMode));
  return isWhole && (fstatSync(fd).mode & 0o7777) === mode;
}

function writeAttributes(
  path: string,
  wanted: Attributes | 'unreadable',
  withAcl: boolean,
): boolean {
  const present = readAttributes(path);
  if (wanted === 'unreadable' || present === 'unreadable') return false;
  try {
    // A new file inherits its folder's default ACL, which the old one may not have had.
    if (present.has(POSIX_ACL)) xattr().removeAttributeSync(path, POSIX_ACL);
    for (const [name, value] of wanted) {
      const old = present.get(name);
      if (name !== POSIX_ACL && !(old && Buffer.compare(old, value) === 0))
        xattr().setAttributeSync(path, name, value);
    }
    // It comes last, because it can take away the permission to set the others.
    const acl = wanted.get(POSIX_ACL);
    if (acl && withAcl) xattr().setAttributeSync(path, POSIX_ACL, acl);
    return !acl || withAcl;
  } catch {
    return false;
  }
}

/**
 * Whether a file on Windows or macOS has an ACL that a new file in its folder would not get.
 * Node cannot read or copy those, so the system's own program is asked. In doubt the answer is yes.
 */
export function hasUncopyableAcl(path: string): boolean {
  const { platform, env } = process;
  if (platform !== 'win32' && platform !== 'darwin') return false;
  const [program, ...args] =
    platform === 'win32'
      ? [join(env.SystemRoot ?? 'C:\\Windows', 'System32', 'icacls.exe'), path]
      : ['/bin/ls', '-lde', path];
  const { spawnSync } = childProcess();
  const { status, stdout } = spawnSync(program, args, { encoding: 'latin1', windowsHide: true });
  return status !== 0 || listsOwnAclEntry(stdout, platform);
}

/** icacls prints `user:(I)(F)` for an inherited entry, and ls ` 0: user:x inherited allow read`. */
export function listsOwnAclEntry(listing: string, platform: 'win32' | 'darwin'): boolean {
  const ownEntry = platform === 'win32' ? /:\((?!I\))/ : /^ *\d+: (?!.* inherited (allow|deny) )/m;
  return ownEntry.test(listing);
}
