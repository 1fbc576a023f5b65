import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { applyFixes, dropFixes, planFixes } from '../../../src/node/session/editing/long-edits';
import { restore } from '../../../src/node/session/recovery/restore';
import { checkedStatus, insert, presentText, sessionWith } from './session';

const TEXT = '<r><a/></r>';
const EDITED = '<r><b/><a/></r>';
const SAVED = { outcome: 'saved' };
const PATIENTLY = { timeout: 30_000 };

/** a.xml, open, with <b/> put in. */
async function editedSession(others = {}) {
  const session = sessionWith({ 'a.xml': TEXT, ...others });
  const document = await session.open('a.xml');
  insert(document, 3, '<b/>');
  return { ...session, document };
}

describe('versions', () => {
  test('the check follows each edit, and an undo is a new version of the old text', async () => {
    const { document } = await editedSession();
    expect(document.news().status.edit).toMatchObject({ version: 1, checkedVersion: 0 });
    expect(document.sinceCheck!.map(7)).toBe(11);
    insert(document, 3, '&');
    expect(await checkedStatus(document)).toMatchObject({
      elementCount: 3,
      errorCount: 1,
      edit: { version: 2, checkedVersion: 2, isModified: true },
    });
    document.step('undo');
    document.step('undo');
    expect(await checkedStatus(document)).toMatchObject({
      elementCount: 2,
      errorCount: 0,
      edit: { version: 4, checkedVersion: 4, isModified: false },
    });
  });

  test('a key meant for an earlier version is refused', async () => {
    const { document } = await editedSession();
    const key = { id: 1, revision: 0, version: 0, kind: 'typing', from: 3, to: 3, insert: 'x' };
    expect(() => document.type(key)).toThrow('changed as you typed');
    document.type({ ...key, version: 1 });
    expect(presentText(document)).toBe('<r>x<b/><a/></r>');
  });

  test('a reload keeps edits unless told to discard them', async () => {
    const { document } = await editedSession();
    document.reload();
    expect(presentText(document)).toBe(EDITED);
    document.reload(undefined, true);
    expect(await checkedStatus(document)).toMatchObject({ revision: 1, elementCount: 2 });
    expect(presentText(document)).toBe(TEXT);
  });

  test('a change on disk is read, but not over edits', async () => {
    const { folder, open, document } = await editedSession({ 'b.xml': TEXT });
    const untouched = await open('b.xml');
    for (const name of ['a.xml', 'b.xml']) writeFileSync(folder.path(name), '<other/>');
    await expect.poll(() => untouched.revision, PATIENTLY).toBe(1);
    expect((await checkedStatus(untouched)).elementCount).toBe(1);
    expect((await checkedStatus(document)).disk).toBe('changed');
    expect(presentText(document)).toBe(EDITED);
  });

  test('fixes apply only to the version that they were found in, and can be dropped', async () => {
    const document = await sessionWith({ 'a.xml': '<r>a & b</r>' }).open('a.xml');
    const plan = () => planFixes(document, { withoutGuesses: false });
    await plan();
    insert(document, 3, 'x');
    expect(() => applyFixes(document)).toThrow('Nothing was fixed');

    const dropped = plan();
    await Promise.resolve();
    expect(document.work.name).toBe('planFixes');
    await dropFixes(document);
    expect([await dropped, document.work.name]).toEqual([undefined, undefined]);

    await plan();
    applyFixes(document);
    expect(presentText(document)).toBe('<r>xa &amp; b</r>');
  });

  test('each version is validated anew', async () => {
    const dtd = '<!DOCTYPE r [<!ELEMENT r EMPTY>]>';
    const document = await sessionWith({ 'a.xml': `${dtd}<r></r>` }).open('a.xml');
    const verdict = () => expect.poll(() => document.news().status.schema.verdict, PATIENTLY);
    await verdict().toBe('valid');
    insert(document, dtd.length + 3, 'text');
    await verdict().toBe('invalid');
  });
});

describe('saving', () => {
  test('writes the edits, and an undo past the save is an edit again', async () => {
    const { folder, document, save } = await editedSession();
    expect(await save(document)).toEqual(SAVED);
    expect([folder.text('a.xml'), document.isModified]).toEqual([EDITED, false]);
    document.step('undo');
    expect(document.isModified).toBe(true);
    expect(await save(document)).toEqual(SAVED);
    expect([folder.text('a.xml'), folder.list()]).toEqual([TEXT, ['a.xml']]);
  });

  test('asks before it replaces what another program wrote', async () => {
    const { folder, document, save } = await editedSession();
    writeFileSync(folder.path('a.xml'), '<r><z/></r>');
    expect(await save(document)).toEqual({ outcome: 'conflict' });
    expect(folder.text('a.xml')).toBe('<r><z/></r>');
    expect(await save(document, { overwrite: true })).toEqual(SAVED);
    expect(folder.text('a.xml')).toBe(EDITED);
  });

  test('Save As moves the tab to the new file, unless the dialog is dismissed', async () => {
    const { folder, document, save, recent } = await editedSession();
    expect(await save(document, { as: null })).toEqual({ outcome: 'dismissed' });
    expect([folder.list(), document.isModified]).toEqual([['a.xml'], true]);
    expect(await save(document, { as: 'new.xml' })).toEqual(SAVED);
    expect([folder.text('a.xml'), folder.text('new.xml')]).toEqual([TEXT, EDITED]);
    expect([document.name, recent.has(folder.path('new.xml'))]).toEqual(['new.xml', true]);
  });

  test('asks before it replaces a file whose tab has edits, and then closes that tab', async () => {
    const { folder, document, save, open, workspace } = await editedSession({ 'b.xml': TEXT });
    const other = await open('b.xml');
    insert(other, 3, 'theirs');
    const question = { outcome: 'open-elsewhere', name: 'b.xml' };
    expect(await save(document, { as: 'b.xml' })).toEqual(question);
    expect(folder.text('b.xml')).toBe(TEXT);
    expect(await save(document, { as: null, replaceTab: true })).toEqual(SAVED);
    expect([folder.text('b.xml'), workspace.get(other.id)]).toEqual([EDITED, undefined]);
  });

  test('keeps gzip and the encoding, and asks about a character that does not fit', async () => {
    const head = '<?xml version="1.0" encoding="ISO-8859-1"?><r>';
    const stored = gzipSync(Buffer.from(`${head}é</r>`, 'latin1'));
    const { folder, open, save } = sessionWith({ 'a.xml.gz': stored });
    const document = await open('a.xml.gz');
    insert(document, head.length, '日');
    expect(await save(document)).toMatchObject({ outcome: 'unencodable', takesReferences: true });
    expect(folder.bytes('a.xml.gz')).toEqual(stored);
    expect(await save(document, { references: true })).toEqual(SAVED);
    expect(gunzipSync(folder.bytes('a.xml.gz')).toString('latin1')).toBe(`${head}&#x65E5;é</r>`);
  });
});

describe('recovery', () => {
  /** Ends the app with its edits unsaved, lets `meanwhile` act on the file, and restores them. */
  async function restored(meanwhile: (path: string) => void) {
    const { folder, workspace, start } = await editedSession();
    expect(workspace.keepForShutdown()).toBe(true);
    await workspace.closeAll();
    meanwhile(folder.path('a.xml'));
    const next = start();
    const { recovery, recovered } = next.workspace;
    expect(recovered.map(({ name }) => name)).toEqual(['a.xml']);
    const notes = await restore(next.workspace, recovery, recovered[0]);
    return { ...next, folder, start, notes, document: next.workspace.get(1)! };
  }

  test('the edits come back on their file, and are offered no more once saved', async () => {
    const { folder, document, notes, save, start } = await restored(() => {});
    expect([presentText(document), document.name, notes]).toEqual([EDITED, 'a.xml', []]);
    expect(folder.text('a.xml')).toBe(TEXT);
    await save(document);
    expect([folder.text('a.xml'), start().workspace.recovered]).toEqual([EDITED, []]);
  });

  test('many fixes, which a worker puts aside, come back with what was typed after them', async () => {
    const lines = (line: string) => `<r>\n${line.repeat(20_000)}</r>`;
    const { open, workspace, start } = sessionWith({ 'a.xml': lines('<i>é & b</i>\n') });
    const document = await open('a.xml');
    await planFixes(document, { withoutGuesses: false });
    applyFixes(document);
    insert(document, 3, '<new/>');
    await document.backup.flush();
    expect(document.backup.hasFailed).toBe(false);
    await workspace.closeAll();

    const next = start().workspace;
    await restore(next, next.recovery, next.recovered[0]);
    const expected = lines('<i>é &amp; b</i>\n').replace('<r>', '<r><new/>');
    expect(presentText(next.get(1)!) === expected).toBe(true);
  });

  test.each([
    ['rewritten', 'has changed', (path: string) => writeFileSync(path, '<r><z/></r>')],
    ['added to', 'has changed', (path: string) => appendFileSync(path, '<!-- more -->')],
    ['deleted', 'has been deleted', (path: string) => rmSync(path)],
  ])('where the file was %s, the text gets a tab of its own', async (_, news, meanwhile) => {
    const { document, notes } = await restored(meanwhile);
    expect(presentText(document)).toBe(EDITED);
    expect([document.path, document.isModified]).toEqual([undefined, true]);
    expect(notes.join()).toContain(news);
  });

  test('edits are backed up unasked, and forgotten when the user closes their tab', async () => {
    const { workspace, document } = await editedSession();
    const offered = () => expect.poll(() => workspace.recovery.abandoned().length, PATIENTLY);
    await offered().toBe(1);
    workspace.close(document.id);
    await offered().toBe(0);
  });
});
