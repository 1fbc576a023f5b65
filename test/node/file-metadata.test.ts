import { execFileSync } from 'node:child_process';
import { chownSync, linkSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { finish } from '../../src/core/job';
import { exportDocument } from '../../src/node/save/export';
import { listsOwnAclEntry } from '../../src/node/save/file-metadata';
import { saveEdited } from '../../src/node/save/writer';
import { folderWith, isRoot } from './support';

const [FLAT, TIDY] = ['<a><b/></a>', '<a>\n  <b/>\n</a>\n'];

function document(content = FLAT) {
  const folder = folderWith({ 'a.xml': content });
  const sh = (script: string) =>
    execFileSync('sh', ['-c', script], { cwd: folder.root, encoding: 'utf8' });
  return {
    ...folder,
    sh,
    /** What the system's own tools report. */
    metadata: (name: string) =>
      sh(`stat -c '%a %u %g' ${name}; getfacl -cn ${name}; getfattr -d ${name} | tail -n +2`),
    format: (name = 'a.xml') =>
      finish(exportDocument(folder.open(name), { path: folder.path(name) })),
  };
}

describe.runIf(process.platform === 'linux')('a save', () => {
  it.each([
    ['an ACL that shuts the group out', 'chmod 600 a.xml; setfacl -m u:1234:rw,g::--- a.xml'],
    ['attributes', 'setfattr -n user.a -v 0x00ff a.xml; setfattr -n user.empty a.xml'],
    ["the lack of the folder's default ACL", 'setfacl -d -m u:1234:rw .'],
    ['special bits', 'chmod 2754 a.xml'],
    ...(isRoot ? [['the owner', 'chown 1234:1235 a.xml; chmod 4750 a.xml']] : []),
  ])('keeps %s, and still renames', (_, script) => {
    const { sh, metadata, format, text, path } = document();
    sh(script);
    symlinkSync('a.xml', path('link.xml'));
    const [before, { ino }] = [metadata('a.xml'), statSync(path('a.xml'))];
    format('link.xml');
    expect([text('a.xml'), metadata('a.xml')]).toEqual([TIDY, before]);
    expect(statSync(path('a.xml')).ino).not.toBe(ino);
  });

  it('under another name gives nobody more access', () => {
    const { sh, metadata, open, path } = document();
    sh('chmod 600 a.xml; setfacl -m u:1234:rw,g::--- a.xml');
    if (isRoot) chownSync(path('a.xml'), -1, 1235);
    finish(saveEdited(open('a.xml'), path('b.xml')));
    expect(metadata('b.xml')).toBe(metadata('a.xml'));
  });
});

it.each([
  ['grows', FLAT],
  ['shrinks', `<a>${'\n'.repeat(600_000)}<b/></a>`],
])('hard links all get the new content, where the file %s', (_, content) => {
  const { open, path, text, list } = document(content);
  linkSync(path('a.xml'), path('b.xml'));
  const input = open('a.xml');
  finish(exportDocument(input, { path: path('a.xml') }));
  expect([text('a.xml'), text('b.xml'), list()]).toEqual([TIDY, TIDY, ['a.xml', 'b.xml']]);
  const old = Buffer.alloc(content.length);
  input.source.read(old, 0);
  expect(old.equals(Buffer.from(content))).toBe(true);
});

it.each([
  ['win32', 'C:\\a (1).xml NT AUTHORITY\\SYSTEM:(I)(F)\r\n  PC\\ann:(I)(RX,W)\r\n', false],
  ['win32', 'C:\\a.xml PC\\bob:(DENY)(R)\r\n  PC\\ann:(I)(F)\r\n', true],
  ['darwin', '-rw-r--r--+ 1 ann staff 4 a.xml\n 0: user:bob inherited allow read\n', false],
  ['darwin', '-rw-r--r--+ 1 ann staff 4 a.xml\n 0: group:everyone deny delete\n', true],
] as const)("on %s, a file's own ACL is told from an inherited one", (platform, listing, isOwn) => {
  expect(listsOwnAclEntry(listing, platform)).toBe(isOwn);
});
