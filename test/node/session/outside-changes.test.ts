import { appendFileSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { fateOfFile, listEdits } from '../../../src/node/session/recovery/restore';
import { saveEdited } from '../../../src/node/save/writer';
import { folderWith } from '../support';
import { edited, knownFile, textOf } from './drafts';

const SMALL = '<r>text</r>';
/** Too large to be held in memory. */
const LARGE = `<r>${'0123456789'.repeat(1_700_000)}</r>`;
const withEdit = (text: string) => `<r>mine ${text.slice(3)}`;
const rewritten = (text: string) => `${text.slice(0, -5)}!</r>`;

function savedText({ folder, draft }: ReturnType<typeof edited>) {
  finish(saveEdited(draft.input(), folder.path('saved.xml')));
  return folder.text('saved.xml');
}

describe('a file is judged by its content', () => {
  function fileFrom2020() {
    const path = folderWith({ 'a.xml': SMALL }).path('a.xml');
    utimesSync(path, 1.6e9, 1.6e9);
    return { path, known: knownFile(path) };
  }

  test('a touch changes nothing', async () => {
    const { path, known } = fileFrom2020();
    utimesSync(path, 1.7e9, 1.7e9);
    expect([known.poll(), await known.compare()]).toEqual(['same', 'same']);
  });

  test('a rewrite of the same size and date is a change, until it is undone', async () => {
    const { path, known } = fileFrom2020();
    writeFileSync(path, rewritten(SMALL));
    utimesSync(path, 1.6e9, 1.6e9);
    expect(await known.compare()).toBe('changed');
    rmSync(path);
    expect(known.poll()).toBe('missing');
    writeFileSync(path, SMALL);
    await expect.poll(() => known.poll()).toBe('same');
  });
});

describe('edits can be saved', () => {
  test('after a small file is overwritten at once, even without a temporary folder', () => {
    const document = edited(SMALL, { hasRoom: false });
    writeFileSync(document.path, '<b/>');
    expect(savedText(document)).toBe(withEdit(SMALL));
  });

  test('after an append during the copy, and whatever follows', async () => {
    const document = edited(LARGE);
    appendFileSync(document.path, '<!-- more -->');
    expect(document.draft.original.state).toBe('copying');
    expect(savedText(document) === withEdit(LARGE)).toBe(true);
    await document.draft.original.idle;
    writeFileSync(document.path, '<b/>');
    expect(document.draft.original.state).toBe('safe');
    expect(savedText(document) === withEdit(LARGE)).toBe(true);
  });

  test('after an append without room for a copy', async () => {
    const document = edited(LARGE, { hasRoom: false });
    await document.draft.original.idle;
    appendFileSync(document.path, '<!-- more -->');
    document.draft.original.poll();
    await document.draft.original.idle;
    expect([document.draft.original.state, document.draft.disk]).toEqual(['exposed', 'changed']);
    expect(savedText(document) === withEdit(LARGE)).toBe(true);
  });
});

describe('where a file without a copy is overwritten', () => {
  test('no blend is saved, the edits are listed, and they fit again when it is back', async () => {
    const document = edited(LARGE, { hasRoom: false });
    const { draft, path, folder } = document;
    await draft.original.idle;
    writeFileSync(path, rewritten(LARGE));
    expect(() => savedText(document)).toThrow('changed by another program');
    expect([draft.original.state, folder.list()]).toEqual(['lost', ['a.xml']]);
    expect(Buffer.from(listEdits(draft.unsavedEdits())).toString()).toContain(
      '<edit offset="3" bytesRemoved="0"><![CDATA[mine ]]></edit>',
    );
    writeFileSync(path, LARGE);
    draft.original.poll();
    await draft.original.idle;
    expect(savedText(document) === withEdit(LARGE)).toBe(true);
  });

  test('the record keeps the edits, and no blend', async () => {
    const { draft, path, backup, record } = edited(LARGE, { hasRoom: false });
    await backup.flush();
    writeFileSync(path, `${rewritten(LARGE)}\n`);
    await backup.flush();
    expect([backup.hasFailed, draft.original.state]).toEqual([true, 'lost']);
    expect(record()).toMatchObject({ whole: undefined, edits: [{ insert: Buffer.from('mine ') }] });
    writeFileSync(path, LARGE);
    expect(finish(fateOfFile(record()))).toBe('same');
  });

  test('a record with the whole text is not replaced by one without', async () => {
    const { path, backup, type, record } = edited(LARGE, { hasRoom: false });
    appendFileSync(path, '\n');
    await backup.flush();
    writeFileSync(path, '<b/>');
    type('later ');
    await backup.flush();
    expect(backup.hasFailed).toBe(true);
    expect(Buffer.from(record().whole!).toString() === withEdit(LARGE)).toBe(true);
  });
});

test.each([
  ['same', (path: string) => utimesSync(path, 1.7e9, 1.7e9)],
  ['grown', (path: string) => appendFileSync(path, '\n')],
  ['changed', (path: string) => writeFileSync(path, rewritten(SMALL))],
  ['missing', (path: string) => rmSync(path)],
])('after a crash, a file is found to be %s', async (fate, change) => {
  const { path, backup, record } = edited(SMALL);
  await backup.flush();
  change(path);
  if (fate === 'changed') utimesSync(path, 0, record().base!.mtimeMs / 1000);
  expect(finish(fateOfFile(record()))).toBe(fate);
});

test('at shutdown the last key is kept at once, for whichever process comes next', () => {
  const { folder, draft, backup, type, record } = edited(SMALL);
  backup.schedule();
  type('last ');
  expect(backup.flushForShutdown()).toBe(true);
  expect(Buffer.from(record().whole!).toString()).toBe(textOf(draft.source));
  expect(readFileSync(folder.path(`recovered/${backup.key}.edits`), 'utf8')).toContain('"pid":0,');
});
